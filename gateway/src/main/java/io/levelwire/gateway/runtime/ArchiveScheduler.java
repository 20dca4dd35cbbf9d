package io.levelwire.gateway.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.gateway.sequencer.JournalRetention;
import io.levelwire.gateway.sequencer.RetentionRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Applies the profile's retention rule in a child process, so that neither its work nor a slow archive holds up this one. */
final class ArchiveScheduler implements AutoCloseable {
    private static final long CHECK_INTERVAL_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long RETRY_INTERVAL_NS = TimeUnit.MINUTES.toNanos(1);
    private static final int MAX_REPORTED_LINES = 5;

    private final Path journal;
    private final RetentionRule rule;
    private final JournalRetention retention;
    private final ApplianceLog log;
    private final Path output;
    private @Nullable Process process;
    private long nextCheckNs = System.nanoTime();

    ArchiveScheduler(Path journal, RetentionRule rule, ApplianceLog log) {
        this.journal = journal;
        this.rule = rule;
        this.log = log;
        retention = new JournalRetention(journal, rule);
        // A pipe would fill, since it is read only at the end.
        output = journal.resolve("archive.log");
    }

    void poll(long nowNs) {
        if ((rule.target() == null && rule.deleteAfterNs() == null) || nowNs - nextCheckNs < 0) {
            return;
        }
        nextCheckNs = nowNs + CHECK_INTERVAL_NS;
        Process running = process;
        try {
            if (running == null && retention.isDue(System.currentTimeMillis())) {
                process = ChildProcess.lowPriority(arguments())
                        .redirectErrorStream(true)
                        .redirectOutput(output.toFile())
                        .start();
            } else if (running != null && !running.isAlive()) {
                process = null;
                report(running.exitValue(), nowNs);
            }
        } catch (IOException e) {
            fail(e.toString(), nowNs);
        }
    }

    /** A file that is under way stays in the journal, and the next run does it again. */
    @Override
    public void close() {
        if (process != null) {
            process.destroy();
        }
    }

    private List<String> arguments() {
        List<String> arguments =
                new ArrayList<>(List.of("archive", journal.toAbsolutePath().toString()));
        Path target = rule.target();
        if (target != null) {
            arguments.addAll(List.of("--to", target.toAbsolutePath().toString()));
            if (rule.archiveAfterNs() > 0) {
                arguments.addAll(List.of("--after", duration(rule.archiveAfterNs())));
            }
        }
        Long deleteAfterNs = rule.deleteAfterNs();
        if (deleteAfterNs != null) {
            arguments.addAll(List.of("--delete-after", duration(deleteAfterNs)));
        }
        return arguments;
    }

    private static String duration(long ns) {
        return ns % TimeUnit.SECONDS.toNanos(1) == 0
                ? TimeUnit.NANOSECONDS.toSeconds(ns) + "s"
                : TimeUnit.NANOSECONDS.toMillis(ns) + "ms";
    }

    private void report(int exitCode, long nowNs) throws IOException {
        List<String> lines =
                new String(Files.readAllBytes(output), UTF_8).lines().toList();
        String text = String.join(" ", lines.subList(Math.max(0, lines.size() - MAX_REPORTED_LINES), lines.size()));
        Optional<String> warning =
                lines.stream().filter(line -> line.startsWith("warning: ")).findFirst();
        if (exitCode != 0) {
            fail("exit " + exitCode + ": " + text, nowNs);
        } else if (warning.isPresent()) {
            fail(warning.get(), nowNs);
        } else {
            log.accept("Archive: " + text);
        }
    }

    private void fail(String text, long nowNs) {
        nextCheckNs = nowNs + RETRY_INTERVAL_NS;
        log.raise(ApplianceAlarm.ARCHIVE_FAILED, text);
    }
}
