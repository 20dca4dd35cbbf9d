package io.levelwire.engine.input;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.OutageDecoder;
import io.levelwire.codecs.sbe.OutageEncoder;
import org.agrona.MutableDirectBuffer;

/** Says that the appliance was down before this input, so that ticks may have been lost. */
public record Outage() implements Input {
    public static Outage decode(InputMessage message) {
        return message.read(new OutageDecoder(), in -> new Outage());
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new OutageEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .limit();
    }
}
