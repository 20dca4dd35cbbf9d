package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.BookStatusDecoder;
import io.levelwire.codecs.sbe.BustDecoder;
import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.EndOfDayDecoder;
import io.levelwire.codecs.sbe.FxRateDecoder;
import io.levelwire.codecs.sbe.HaltDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.QuoteDecoder;
import io.levelwire.codecs.sbe.TradeDecoder;
import java.util.function.IntToLongFunction;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/**
 * The messages that a feed has been given and that are not known to be journaled, oldest first. Allocates only to grow.
 *
 * <pre>
 * entry  [ the publication's position after it : 8 bytes | length : 4 | message ]
 * </pre>
 */
final class ResendQueue {
    private static final int LENGTH = Long.BYTES;
    private static final int MESSAGE = LENGTH + Integer.BYTES;
    private static final int HEADER = MessageHeaderDecoder.ENCODED_LENGTH;

    private final ExpandableArrayBuffer bytes = new ExpandableArrayBuffer();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private int head;
    /** The first entry that has not been offered. */
    private int next;

    private int tail;

    void add(DirectBuffer message, int length) {
        if (head > tail - head) {
            bytes.putBytes(0, bytes, head, tail - head);
            next -= head;
            tail -= head;
            head = 0;
        }
        bytes.putInt(tail + LENGTH, length);
        bytes.putBytes(tail + MESSAGE, message, 0, length);
        tail += MESSAGE + length;
    }

    int size() {
        return tail - head;
    }

    boolean isOffered() {
        return next == tail;
    }

    /** Offers the entries that are waiting, for as long as the publication takes them. */
    void offerTo(FeedConnection connection, long startedMs) {
        for (; next < tail; next = after(next)) {
            long position = connection.offer(bytes, next + MESSAGE, bytes.getInt(next + LENGTH), startedMs);
            if (position < 0) {
                return;
            }
            bytes.putLong(next, position);
        }
    }

    /** Drops the entries that were offered up to a position, and tells whether there were any. */
    boolean acknowledge(long position) {
        int before = head;
        while (head < next && bytes.getLong(head) <= position) {
            head = after(head);
        }
        return head != before;
    }

    /** Has all offered again but the ticks that are journaled, and the steps in time which those have passed. */
    void rewind(IntToLongFunction journaledOfSource) {
        int passed = head;
        for (int at = head; at < tail; at = after(at)) {
            passed = isJournaledTick(at, journaledOfSource) ? at : passed;
        }
        int kept = head;
        for (int at = head, end; at < tail; at = end) {
            end = after(at);
            boolean isStep = template(at) == ClockDecoder.TEMPLATE_ID || template(at) == EndOfDayDecoder.TEMPLATE_ID;
            if (!isJournaledTick(at, journaledOfSource) && !(isStep && at < passed)) {
                bytes.putBytes(kept, bytes, at, end - at);
                kept += end - at;
            }
        }
        next = head;
        tail = kept;
    }

    /** Every kind of tick has its source just after its number. */
    private boolean isJournaledTick(int at, IntToLongFunction journaledOfSource) {
        int field =
                switch (template(at)) {
                    case TradeDecoder.TEMPLATE_ID -> TradeDecoder.sequenceEncodingOffset();
                    case QuoteDecoder.TEMPLATE_ID -> QuoteDecoder.sequenceEncodingOffset();
                    case FxRateDecoder.TEMPLATE_ID -> FxRateDecoder.sequenceEncodingOffset();
                    case HaltDecoder.TEMPLATE_ID -> HaltDecoder.sequenceEncodingOffset();
                    case BookStatusDecoder.TEMPLATE_ID -> BookStatusDecoder.sequenceEncodingOffset();
                    case BustDecoder.TEMPLATE_ID -> BustDecoder.sequenceEncodingOffset();
                    default -> -1;
                };
        int number = at + MESSAGE + HEADER + field;
        if (field < 0 || number + Long.BYTES >= after(at)) {
            return false;
        }
        long sequence = bytes.getLong(number, TradeDecoder.BYTE_ORDER);
        return sequence > 0
                && sequence <= journaledOfSource.applyAsLong(Byte.toUnsignedInt(bytes.getByte(number + Long.BYTES)));
    }

    private int template(int at) {
        return bytes.getInt(at + LENGTH) < HEADER
                ? -1
                : header.wrap(bytes, at + MESSAGE).templateId();
    }

    private int after(int at) {
        return at + MESSAGE + bytes.getInt(at + LENGTH);
    }
}
