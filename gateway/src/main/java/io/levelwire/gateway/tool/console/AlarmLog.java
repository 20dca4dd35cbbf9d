package io.levelwire.gateway.tool.console;

import io.levelwire.codecs.sbe.AlarmDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.gateway.decode.JsonWriter;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
import org.agrona.DirectBuffer;

/** The latest alarms, refusals, corrections and commands, from a day before the console was first opened. */
final class AlarmLog extends OutputTailer {
    private static final int KEPT = 50;

    private final Deque<Map<String, Object>> newestFirst = new ArrayDeque<>();
    private final LongFunction<String> ids;

    AlarmLog(Path journal, long nowNs, LongFunction<String> ids) {
        super(journal, nowNs - TimeUnit.DAYS.toNanos(1), Long.MAX_VALUE);
        this.ids = ids;
    }

    List<Map<String, Object>> through(long sequence) {
        readThrough(sequence);
        return List.copyOf(newestFirst);
    }

    @Override
    void onOutput(JournalCursor output) {
        DirectBuffer buffer = output.buffer();
        int offset = output.offset();
        String text =
                switch (output.templateId()) {
                    case AlarmDecoder.TEMPLATE_ID ->
                        NoticeText.of(new AlarmDecoder().wrapAndApplyHeader(buffer, offset, header));
                    case RefusalDecoder.TEMPLATE_ID ->
                        NoticeText.of(new RefusalDecoder().wrapAndApplyHeader(buffer, offset, header));
                    case IndexCloseDecoder.TEMPLATE_ID ->
                        correction(new IndexCloseDecoder().wrapAndApplyHeader(buffer, offset, header));
                    default -> "";
                };
        add(output, text);
    }

    /** No output says who sent a command or why, so that is taken from the command itself. */
    @Override
    void onCommand(JournalCursor entry) {
        OperatorCommand command = JournalCursor.command(entry);
        if (command != null && command.kind() != CommandKind.STATUS && !command.dryRun()) {
            add(
                    entry,
                    NoticeText.of(
                            new OperatorCommandDecoder().wrapAndApplyHeader(entry.buffer(), entry.offset(), header)));
        }
    }

    private void add(JournalCursor entry, String text) {
        if (!text.isEmpty()) {
            newestFirst.addFirst(JsonWriter.object(
                    "time", Instant.ofEpochSecond(0, entry.timeNs()).truncatedTo(ChronoUnit.SECONDS), "text", text));
        }
        if (newestFirst.size() > KEPT) {
            newestFirst.removeLast();
        }
    }

    private String correction(IndexCloseDecoder close) {
        return close.status() == Status.CORRECTED ? NoticeText.ofCorrection(ids.apply(close.index()), close) : "";
    }
}
