package io.levelwire.gateway.tool.fix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.paritytrading.philadelphia.FIXMessage;
import com.paritytrading.philadelphia.FIXMessageOverflowException;
import com.paritytrading.philadelphia.FIXValueOverflowException;
import com.paritytrading.philadelphia.fix44.FIX44Enumerations.SessionRejectReasonValues;
import com.paritytrading.philadelphia.fix44.FIX44Tags;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Reads one message at a time, and gives its fields. Philadelphia's own parser passes over a garbled message in silence,
 * so the framing is checked here, where the reason can be told.
 */
final class MessageReader {
    static final int MAX_VALUE_BYTES = 500;
    private static final int MAX_FIELDS = 10_100;
    private static final byte[] PREFIX = "8=FIX.4.4\0019=".getBytes(ISO_8859_1);
    private static final byte SOH = 1;
    private static final int TRAILER_BYTES = 7;
    private static final int MAX_DIGITS = 9;
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}");

    private final FIXMessage message = new FIXMessage(MAX_FIELDS, MAX_VALUE_BYTES + 2);

    /** Takes the next message from a buffer whose capacity is the limit on its size. Returns false if it is incomplete. */
    boolean next(ByteBuffer in) throws MalformedMessageException {
        int start = in.position();
        int at = start;
        for (byte expected : PREFIX) {
            if (at == in.limit()) {
                return false;
            }
            if (in.get(at++) != expected) {
                throw new MalformedMessageException(
                        "a message must begin with BeginString(8) FIX.4.4 and BodyLength(9)");
            }
        }
        int length = 0;
        for (int digits = 0; at < in.limit() && in.get(at) != SOH; at++) {
            if (!isDigit(in.get(at)) || ++digits > MAX_DIGITS) {
                throw new MalformedMessageException("BodyLength(9) is not a number of up to nine digits");
            }
            length = 10 * length + in.get(at) - '0';
        }
        if (at++ == in.limit()) {
            return false;
        }
        int end = at + length;
        if (end + TRAILER_BYTES - start > in.capacity()) {
            throw new MalformedMessageException("the message is longer than the limit of " + in.capacity() + " bytes");
        }
        if (end + TRAILER_BYTES > in.limit()) {
            return false;
        }
        checkTrailer(in, start, end);
        checkTags(in, at, end);
        try {
            message.reset();
            if (!message.get(in.slice(at, length))) {
                throw new MalformedMessageException("a field is not of the form tag=value");
            }
        } catch (FIXMessageOverflowException e) {
            throw new MalformedMessageException("the message has more than " + MAX_FIELDS + " fields");
        } catch (FIXValueOverflowException e) {
            throw new MalformedMessageException("a value is longer than " + MAX_VALUE_BYTES + " bytes");
        }
        if (message.getFieldCount() == 0
                || message.tagAt(0) != FIX44Tags.MsgType
                || message.valueAt(0).length() == 0) {
            throw new MalformedMessageException("MsgType(35) must be the third field");
        }
        in.position(end + TRAILER_BYTES);
        return true;
    }

    String type() {
        return message.valueAt(0).toString();
    }

    /** Throws if any field has no value. */
    void checkValues() throws MalformedMessageException {
        for (int i = 0; i < message.getFieldCount(); i++) {
            if (message.valueAt(i).length() == 0) {
                throw new MalformedMessageException(
                        message.tagAt(i),
                        SessionRejectReasonValues.TagSpecifiedWithoutAValue,
                        "tag " + message.tagAt(i) + " has no value");
            }
        }
    }

    /** Returns every value of a tag, with one character for each byte. */
    List<String> all(int tag) {
        List<String> values = new ArrayList<>();
        for (int i = 0; i < message.getFieldCount(); i++) {
            if (message.tagAt(i) == tag) {
                byte[] bytes = new byte[message.valueAt(i).length()];
                message.valueAt(i).copyTo(bytes);
                values.add(new String(bytes, ISO_8859_1));
            }
        }
        return values;
    }

    /** Returns the value of a field that may come once, or an empty string. */
    String optional(int tag) throws MalformedMessageException {
        List<String> values = all(tag);
        if (values.size() > 1) {
            throw new MalformedMessageException(
                    tag, SessionRejectReasonValues.TagAppearsMoreThanOnce, "tag " + tag + " appears more than once");
        }
        return values.isEmpty() ? "" : values.get(0);
    }

    String required(int tag) throws MalformedMessageException {
        String value = optional(tag);
        if (value.isEmpty()) {
            throw new MalformedMessageException(
                    tag, SessionRejectReasonValues.RequiredTagMissing, "required tag " + tag + " is missing");
        }
        return value;
    }

    long number(int tag) throws MalformedMessageException {
        String value = required(tag);
        if (!NUMBER.matcher(value).matches()) {
            throw new MalformedMessageException(
                    tag,
                    SessionRejectReasonValues.IncorrectDataFormatForValue,
                    "tag " + tag + " is not a whole number from 0");
        }
        return Long.parseLong(value);
    }

    boolean isSet(int tag) throws MalformedMessageException {
        return optional(tag).equals("Y");
    }

    /** Returns the first field of each entry of a repeating group. */
    List<String> group(int countTag, int tag) throws MalformedMessageException {
        List<String> values = all(tag);
        if (number(countTag) != values.size()) {
            throw new MalformedMessageException(
                    countTag,
                    SessionRejectReasonValues.IncorrectNumInGroupCountForRepeatingGroup,
                    "tag " + countTag + " does not count the " + values.size() + " values of tag " + tag);
        }
        return values;
    }

    private static void checkTrailer(ByteBuffer in, int start, int end) throws MalformedMessageException {
        byte[] bytes = new byte[TRAILER_BYTES + 1];
        in.get(end - 1, bytes);
        String trailer = new String(bytes, ISO_8859_1);
        if (!trailer.startsWith("\00110=") || bytes[TRAILER_BYTES] != SOH) {
            throw new MalformedMessageException("BodyLength(9) does not end at CheckSum(10)");
        }
        int sum = 0;
        for (int i = start; i < end; i++) {
            sum += in.get(i);
        }
        if (!trailer.startsWith(String.format(Locale.ROOT, "%03d", sum & 0xff), 4)) {
            throw new MalformedMessageException("CheckSum(10) is wrong");
        }
    }

    /** The body ends with a delimiter, which ends each of these loops. */
    private static void checkTags(ByteBuffer in, int start, int end) throws MalformedMessageException {
        for (int at = start; at < end; at++) {
            int tag = at;
            while (isDigit(in.get(at))) {
                at++;
            }
            if (at == tag || at - tag > MAX_DIGITS || in.get(tag) == '0' || in.get(at) != '=') {
                throw new MalformedMessageException("a field is not of the form tag=value");
            }
            int equals = at;
            while (in.get(at) != SOH) {
                at++;
            }
            if (at - equals - 1 > MAX_VALUE_BYTES) {
                throw new MalformedMessageException("a value is longer than " + MAX_VALUE_BYTES + " bytes");
            }
        }
    }

    private static boolean isDigit(byte b) {
        return b >= '0' && b <= '9';
    }
}
