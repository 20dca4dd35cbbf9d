package io.levelwire.gateway.runtime.cluster;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.runtime.ChildProcess;
import io.levelwire.gateway.sequencer.Replay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Saves the engine as it was after a number of a journal's inputs. It runs in a child process, as a journal's snapshots do. */
public final class EngineExport {
    private static final long POLL_MS = 50;

    private EngineExport() {}

    /** Takes the journal, the number of inputs and the file to write, which must exist. */
    public static void main(String[] arguments) throws IOException {
        long inputs = Long.parseLong(arguments[1]);
        Engine engine = Replay.upTo(Path.of(arguments[0]), inputs).engine();
        if (engine.inputCount() != inputs) {
            throw new IOException("the journal does not have input " + inputs);
        }
        Files.write(Path.of(arguments[2]), engine.snapshot(), StandardOpenOption.WRITE);
    }

    /** Runs that process, and waits for it while a condition holds. */
    static void run(Path journal, long inputs, Path target, BooleanSupplier keepWaiting) throws IOException {
        Files.write(target, new byte[0]);
        Path output = target.resolveSibling(target.getFileName() + ".log");
        Process process = ChildProcess.lowPriority(
                        EngineExport.class, List.of(journal.toString(), Long.toString(inputs), target.toString()))
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            while (process.isAlive()) {
                if (!keepWaiting.getAsBoolean()) {
                    throw new IOException("the node no longer waits for it");
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MS));
            }
            if (process.exitValue() != 0) {
                throw new IOException(
                        "saving the engine failed with exit code " + process.exitValue() + "; see " + output);
            }
            Files.delete(output);
        } finally {
            process.destroyForcibly();
        }
    }
}
