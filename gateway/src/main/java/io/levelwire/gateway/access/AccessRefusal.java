package io.levelwire.gateway.access;

import io.levelwire.codecs.sbe.AcknowledgementEncoder;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import java.util.Arrays;
import java.util.Locale;
import org.agrona.ExpandableArrayBuffer;

/** Why a message or a client was turned away. */
public enum AccessRefusal {
    NO_KEY("the appliance takes only those who have a key; give yours with --key"),
    WRONG_KEY("the key is not one of the appliance's, or the message was altered"),
    REPLAYED("the message has been sent before, or is out of date"),
    NOT_PERMITTED("the key's role does not permit this; only an operator's key can send commands");

    private final String text;

    AccessRefusal(String text) {
        this.text = text;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the label of its counter in the media driver. */
    public String counterLabel() {
        return "access refusals " + word();
    }

    /** Returns the answer for a client. It is no output of the engine, and so has no number. */
    byte[] acknowledgement(long request, int partition, int partitions) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        AcknowledgementEncoder answer =
                new AcknowledgementEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        answer.stamp().partition((short) partition).partitions((short) partitions);
        int length =
                answer.request(request).accepted(Bool.FALSE).item(-1).text(text).limit();
        return Arrays.copyOf(buffer.byteArray(), length);
    }
}
