package io.levelwire.engine.control;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.OperatorCommandEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.input.RefusalException;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An operator's command to a running appliance. Each kind uses some of the fields.
 *
 * @param request the correlation id, which the acknowledgement repeats
 * @param subject an index, a symbol or a calendar
 * @param number a price, a source or an input
 * @param dryRun whether it is only to be checked
 * @param onlyIfPlausible whether an implausible override is refused, and not only warned of
 * @param inputs the messages of a load
 */
public record OperatorCommand(
        long request,
        CommandKind kind,
        String sender,
        String reason,
        String subject,
        @Nullable LocalDate date,
        long number,
        boolean dryRun,
        boolean onlyIfPlausible,
        List<byte[]> inputs)
        implements Input {
    /** The most bytes that the inputs of one message can take. */
    public static final int MAX_LOAD_BYTES = 8_000_000;

    /** The same for a command that is sent in {@link CommandPieces pieces}. */
    public static final int MAX_TOTAL_BYTES = 512_000_000;

    public OperatorCommand {
        InputFields.known(kind);
        InputFields.text(
                "the sender", InputFields.required("the sender", sender), OperatorCommandEncoder.senderLength());
        InputFields.text("the reason", reason, OperatorCommandEncoder.reasonLength());
        InputFields.text("the subject", subject, OperatorCommandEncoder.subjectLength());
        inputs = List.copyOf(inputs);
        if (inputs.stream()
                        .mapToLong(input -> Integer.BYTES + (long) input.length)
                        .sum()
                > MAX_TOTAL_BYTES) {
            throw new RefusalException(RefusalReason.LIMIT, "a load takes no more than " + MAX_TOTAL_BYTES + " bytes");
        }
    }

    public OperatorCommand with(List<byte[]> otherInputs) {
        return new OperatorCommand(
                request, kind, sender, reason, subject, date, number, dryRun, onlyIfPlausible, otherInputs);
    }

    /** Returns the same command, to be refused if it is implausible. */
    public OperatorCommand ifPlausible() {
        return new OperatorCommand(request, kind, sender, reason, subject, date, number, dryRun, true, inputs);
    }

    LocalDate requiredDate() {
        if (date == null) {
            throw new RefusalException(RefusalReason.MALFORMED, "the command needs a date");
        }
        return date;
    }

    public static OperatorCommand decode(InputMessage message) {
        return message.read(new OperatorCommandDecoder(), in -> {
            int length = in.inputsLength();
            Objects.checkFromIndexSize(0, length, in.buffer().capacity());
            byte[] frames = new byte[length];
            in.getInputs(frames, 0, length);
            List<byte[]> inputs = MessageFrames.split(new UnsafeBuffer(frames), 0, length);
            return new OperatorCommand(
                    in.request(),
                    in.kind(),
                    in.sender(),
                    in.reason(),
                    in.subject(),
                    InputFields.optionalDate(in.date()),
                    in.number(),
                    InputFields.flag(in.dryRun()),
                    InputFields.optionalFlag(in.onlyIfPlausible()),
                    inputs);
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        MessageFrames frames = new MessageFrames();
        inputs.forEach(input -> frames.add(new UnsafeBuffer(input), 0, input.length));
        return new OperatorCommandEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .request(request)
                .kind(kind)
                .sender(sender)
                .reason(reason)
                .subject(subject)
                .date(InputFields.epochDay(date))
                .number(number)
                .dryRun(InputFields.flag(dryRun))
                .onlyIfPlausible(InputFields.flag(onlyIfPlausible))
                .putInputs(frames.buffer(), 0, frames.length())
                .limit();
    }
}
