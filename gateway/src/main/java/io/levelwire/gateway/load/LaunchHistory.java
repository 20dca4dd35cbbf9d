package io.levelwire.gateway.load;

import com.github.luben.zstd.Zstd;
import io.levelwire.codecs.sbe.LaunchHistoryDecoder;
import io.levelwire.codecs.sbe.LaunchHistoryEncoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.TickFields;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The inputs from which a launch was calculated. They go into the journal with it, compressed and in parts, so that a
 * restatement can calculate the launch again.
 */
public final class LaunchHistory {
    /** A longer one is not journaled, so that its load stays within the size of a command. */
    public static final int MAX_BYTES = OperatorCommand.MAX_TOTAL_BYTES / 2;

    /** A part ends with the message that takes it to this size before compression. */
    private static final int PART_BYTES = 1024 * 1024;

    private final List<byte[]> parts = new ArrayList<>();
    private final MessageFrames pending = new MessageFrames();
    private long bytes;

    /** Returns the histories in a load, of which each partition has its own. */
    public static List<LaunchHistory> in(List<byte[]> load) {
        List<LaunchHistory> histories = new ArrayList<>();
        for (byte[] input : load) {
            if (isPart(input)) {
                LaunchHistoryDecoder in = new LaunchHistoryDecoder()
                        .wrapAndApplyHeader(new UnsafeBuffer(input), 0, new MessageHeaderDecoder());
                if (in.part() == 0 || histories.isEmpty()) {
                    histories.add(new LaunchHistory());
                }
                byte[] part = new byte[in.compressedLength()];
                in.getCompressed(part, 0, part.length);
                histories.get(histories.size() - 1).parts.add(part);
            }
        }
        return histories;
    }

    /** Tells whether an input of a load is a part of a history. */
    public static boolean isPart(byte[] input) {
        return new MessageCopy(EntryKind.CONTROL, input).templateId() == LaunchHistoryDecoder.TEMPLATE_ID;
    }

    /** Appends an input. */
    public void add(DirectBuffer buffer, int offset, int length) {
        pending.add(buffer, offset, length);
        if (pending.length() >= PART_BYTES) {
            endPart();
        }
    }

    /** Passes each input to a consumer, in order. */
    public void forEach(Consumer<JournalEntry> consumer) {
        for (byte[] part : parts) {
            byte[] frames = Zstd.decompress(part, Math.toIntExact(Zstd.getFrameContentSize(part)));
            for (byte[] input : MessageFrames.split(new UnsafeBuffer(frames), 0, frames.length)) {
                MessageCopy tick = new MessageCopy(EntryKind.MARKET, input);
                consumer.accept(TickFields.isTick(tick) ? tick : new MessageCopy(EntryKind.CONTROL, input));
            }
        }
    }

    /** Returns it as inputs of a load, or none if it is too long. */
    public List<Input> toInputs() {
        endPart();
        return IntStream.range(0, parts.size())
                .<Input>mapToObj(number -> buffer -> new LaunchHistoryEncoder()
                        .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                        .part(number)
                        .putCompressed(parts.get(number), 0, parts.get(number).length)
                        .limit())
                .toList();
    }

    private void endPart() {
        if (pending.length() > 0 && bytes <= MAX_BYTES) {
            byte[] part = Zstd.compress(pending.toBytes());
            bytes += part.length;
            parts.add(part);
        }
        if (bytes > MAX_BYTES) {
            parts.clear();
        }
        pending.clear();
    }
}
