package io.levelwire.gateway.cli;

import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.tool.incident.InclusiveRange;
import io.levelwire.gateway.tool.incident.JournalDump;
import io.levelwire.gateway.tool.incident.TimeArgument;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "dump",
        description = "Print a journal's inputs and outputs, decoded.",
        footer = {"", "Example: levelwire dump J --instrument ALDER --index FIRST --from 2025-06-03T14:00Z"})
final class DumpCommand extends JournalCommand {
    private static final long FOLLOW_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int LINES_PER_FLUSH = 1024;

    enum Format {
        TEXT,
        JSONL
    }

    @Option(names = "--from", paramLabel = "T", description = "From this time or date. UTC, unless it has an offset.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "T", description = "Up to this time, or the end of this date.")
    @Nullable
    String to;

    @Option(names = "--sequence", paramLabel = "N[-M]", description = "These inputs, and the outputs that they caused.")
    @Nullable
    String inputs;

    @Option(
            names = "--outputs",
            paramLabel = "N[-M]",
            description = "These outputs, by the numbers that subscribers see.")
    @Nullable
    String outputs;

    @Option(
            names = {"--index", "--instrument"},
            paramLabel = "NAME",
            description = "What mentions this index or instrument, or any of several.")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            split = ",",
            description = "Such as trade, levels, index-close or operator-command.")
    List<String> kinds = new ArrayList<>();

    @Option(names = "--format", paramLabel = "text|jsonl", description = "Default: text.")
    Format format = Format.TEXT;

    @Option(names = "--follow", description = "Wait for more, until SIGINT, SIGTERM or the end of the range.")
    boolean follow;

    @Mixin
    ArchiveOptions archiveOptions = new ArchiveOptions();

    @Override
    protected void run() {
        archiveOptions.reading(journal, err()::println, this::dump);
    }

    private void dump() {
        JournalDump.Filter filter = new JournalDump.Filter(
                InclusiveRange.between(TimeArgument.parse(from), TimeArgument.parse(to)),
                InclusiveRange.parse(inputs),
                InclusiveRange.parse(outputs),
                names,
                kinds);
        RunDuration duration = new RunDuration(null);
        try (JournalDump dump = new JournalDump(journal, filter, format == Format.JSONL, err()::println)) {
            print(dump);
            if (follow) {
                duration.begin();
            }
            while (follow && !dump.isPast() && !duration.isOver() && !out().checkError()) {
                LockSupport.parkNanos(FOLLOW_INTERVAL_NS);
                print(dump);
            }
        }
    }

    /** A closed pipe, as after {@code | head}, ends it early. */
    private void print(JournalDump dump) {
        long lines = 0;
        for (String line = dump.next(); line != null; line = dump.next()) {
            out().println(line);
            if (++lines % LINES_PER_FLUSH == 0 && out().checkError()) {
                return;
            }
        }
    }
}
