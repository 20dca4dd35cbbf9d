package io.levelwire.engine.input;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.StartDecoder;
import io.levelwire.codecs.sbe.StartEncoder;
import io.levelwire.codecs.sbe.TimeSource;
import org.agrona.MutableDirectBuffer;

/**
 * The first input of a run.
 *
 * @param run tells subscribers this journal's sequence numbers from another's
 */
public record Start(int run, TimeSource timeSource) implements Input {
    public Start {
        Fields.known(timeSource);
    }

    public static Start decode(Message message) {
        return message.read(new StartDecoder(), in -> new Start(in.run(), in.timeSource()));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new StartEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .run(run)
                .timeSource(timeSource)
                .limit();
    }
}
