package io.levelwire.gateway.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.gateway.sequencer.SnapshotStore;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Starts each snapshot when it is due, in a child process so that its garbage cannot pause the core thread. */
final class SnapshotScheduler implements AutoCloseable {
    private final Path journal;
    private final Profile.JournalSettings settings;

    private final ApplianceLog log;
    private @Nullable Process process;
    private long lastInputs;
    private long lastNs = System.nanoTime();
    private boolean requested;

    SnapshotScheduler(Startup startup, Profile.JournalSettings settings) {
        this.settings = settings;
        journal = startup.journal();
        log = startup.log();
        lastInputs = new SnapshotStore(journal).newestInput();
    }

    /** Asks for one as soon as there is a new input. */
    void request() {
        requested = true;
    }

    void poll(long inputs, Runnable onSnapshot) {
        if (process != null && !process.isAlive()) {
            report(process);
            process = null;
        }
        boolean due = requested
                || inputs - lastInputs >= settings.snapshotInputs()
                || System.nanoTime() - lastNs >= settings.snapshotIntervalNs();
        if (process == null && due && inputs > lastInputs) {
            requested = false;
            lastInputs = inputs;
            lastNs = System.nanoTime();
            onSnapshot.run();
            start(inputs);
        }
    }

    /** A snapshot that is under way is abandoned: recovery ignores a partial file. */
    @Override
    public void close() {
        if (process != null) {
            process.destroy();
        }
    }

    private void start(long inputs) {
        try {
            process = ChildProcess.lowPriority(
                            List.of("snapshot", journal.toAbsolutePath().toString(), "--inputs", Long.toString(inputs)))
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            log.raise(ApplianceAlarm.SNAPSHOT_FAILED, String.valueOf(e.getMessage()));
        }
    }

    private void report(Process ended) {
        try (InputStream in = ended.getInputStream()) {
            String output = new String(in.readAllBytes(), UTF_8).strip();
            if (ended.exitValue() == 0) {
                log.accept("Snapshot: " + output);
            } else {
                log.raise(ApplianceAlarm.SNAPSHOT_FAILED, output);
            }
        } catch (IOException e) {
            log.raise(ApplianceAlarm.SNAPSHOT_FAILED, String.valueOf(e.getMessage()));
        }
    }
}
