package io.levelwire.engine.control;

import io.levelwire.codecs.sbe.CorrectionDecoder;
import io.levelwire.codecs.sbe.CorrectionEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.Crc32c;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agrona.MutableDirectBuffer;

/**
 * The difference that corrected inputs make to an engine's state.
 *
 * @param basis a checksum of the state that it is to be applied to
 * @param dropped the inputs that were left out, for the record
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Correction(long basis, List<Long> dropped, byte[] changes) implements Input {
    /** The most inputs that one correction can drop. */
    public static final int MAX_DROPPED = CorrectionEncoder.DroppedEncoder.countMaxValue();

    public Correction {
        if (changes.length > OperatorCommand.MAX_TOTAL_BYTES || dropped.size() > MAX_DROPPED) {
            throw new RefusalException(
                    RefusalReason.LIMIT,
                    "a correction takes no more than " + OperatorCommand.MAX_TOTAL_BYTES
                            + " bytes, and drops no more than " + MAX_DROPPED + " inputs");
        }
    }

    public static Correction decode(InputMessage message) {
        return message.read(new CorrectionDecoder(), in -> {
            List<Long> dropped = new ArrayList<>();
            in.dropped().forEach(entry -> dropped.add(entry.input()));
            Objects.checkFromIndexSize(0, in.changesLength(), in.buffer().capacity());
            byte[] changes = new byte[in.changesLength()];
            in.getChanges(changes, 0, changes.length);
            if (in.checksum() != Crc32c.of(changes, changes.length)) {
                throw new RefusalException(RefusalReason.MALFORMED, "the correction is damaged");
            }
            return new Correction(in.basis(), dropped, changes);
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        CorrectionEncoder out = new CorrectionEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        CorrectionEncoder.DroppedEncoder entries =
                out.basis(basis).checksum(Crc32c.of(changes, changes.length)).droppedCount(dropped.size());
        dropped.forEach(input -> entries.next().input(input));
        return out.putChanges(changes, 0, changes.length).limit();
    }
}
