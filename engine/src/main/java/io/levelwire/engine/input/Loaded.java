package io.levelwire.engine.input;

import io.levelwire.codecs.sbe.LoadedDecoder;
import io.levelwire.codecs.sbe.LoadedEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import org.agrona.MutableDirectBuffer;

/** Ends the loading of a folder. A journal without it never went live, and lacks some of its reference data. */
public record Loaded() implements Input {
    public static Loaded decode(InputMessage message) {
        return message.read(new LoadedDecoder(), in -> new Loaded());
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new LoadedEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .limit();
    }
}
