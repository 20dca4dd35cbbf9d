package io.levelwire.engine.launch;

import io.levelwire.codecs.sbe.IndexLaunchDecoder;
import io.levelwire.codecs.sbe.IndexLaunchEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.Crc32c;
import java.time.LocalDate;
import java.util.Objects;
import org.agrona.MutableDirectBuffer;

/**
 * What an index's past has left, for an engine that has not run that past. In a load it precedes the definition.
 *
 * @param state a {@link LaunchState}
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record IndexLaunch(byte[] state) implements Input {
    public static IndexLaunch decode(InputMessage message) {
        return message.read(new IndexLaunchDecoder(), in -> {
            Objects.checkFromIndexSize(0, in.stateLength(), in.buffer().capacity());
            byte[] state = new byte[in.stateLength()];
            in.getState(state, 0, state.length);
            if (in.checksum() != Crc32c.of(state, state.length)) {
                throw damaged();
            }
            return new IndexLaunch(state);
        });
    }

    /** Returns the day whose close comes next, of a launch that an engine has taken. */
    public LocalDate dueDay() {
        return LaunchState.dueDayOf(state);
    }

    static RefusalException damaged() {
        return new RefusalException(
                RefusalReason.MALFORMED, "the state of a new index is damaged: load the folder again");
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        return new IndexLaunchEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .checksum(Crc32c.of(state, state.length))
                .putState(state, 0, state.length)
                .limit();
    }
}
