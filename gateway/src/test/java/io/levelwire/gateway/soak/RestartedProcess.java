package io.levelwire.gateway.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Child;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** A command that is killed, paused and started again. It signals only processes that it has started. */
final class RestartedProcess implements AutoCloseable {
    private final String name;
    private final Path scratch;
    private final Function<String, List<Object>> command;
    private final StringBuilder earlierOut = new StringBuilder();

    private Child child;
    private Long resumeNs;

    /** The command's arguments may depend on what it has printed so far. */
    RestartedProcess(String name, Path scratch, Function<String, List<Object>> command) {
        this.name = name;
        this.scratch = scratch;
        this.command = command;
    }

    void start() throws IOException {
        close();
        child = new Child(scratch, command.apply(out()).toArray());
    }

    void pause(Duration length) throws IOException {
        signal("STOP");
        resumeNs = System.nanoTime() + length.toNanos();
    }

    void resumeIfDue() throws IOException {
        if (resumeNs != null && System.nanoTime() - resumeNs >= 0) {
            signal("CONT");
            resumeNs = null;
        }
    }

    boolean isPaused() {
        return resumeNs != null;
    }

    boolean isAlive() {
        return child != null && child.isAlive();
    }

    /** Tells whether it has ended by itself, which must have been with success. */
    boolean hasFinished() {
        if (child == null || child.isAlive()) {
            return false;
        }
        assertThat(child.finish().code()).as("the exit code of " + name).isZero();
        return true;
    }

    Child child() {
        return child;
    }

    /** Returns the whole lines that all its processes have printed. */
    String out() {
        String latest = child == null ? "" : child.out();
        return earlierOut + latest.substring(0, latest.lastIndexOf('\n') + 1);
    }

    long printedChars() {
        return (long) earlierOut.length() + (child == null ? 0 : child.out().length());
    }

    /** Sends SIGKILL, to its own children too. */
    @Override
    public void close() {
        if (child != null) {
            List<ProcessHandle> descendants = isAlive()
                    ? ProcessHandle.of(child.pid()).stream()
                            .flatMap(ProcessHandle::descendants)
                            .toList()
                    : List.of();
            child.close();
            descendants.forEach(ProcessHandle::destroyForcibly);
            earlierOut.replace(0, earlierOut.length(), out());

            child = null;
            resumeNs = null;
        }
    }

    @Override
    public String toString() {
        return name;
    }

    private void signal(String signal) throws IOException {
        if (isAlive()) {
            int code = new ProcessBuilder("bash", "-c", "kill -" + signal + " " + child.pid())
                    .start()
                    .onExit()
                    .join()
                    .exitValue();
            assertThat(code == 0 || !ProcessHandle.of(child.pid()).isPresent())
                    .as("SIG%s to %s", signal, name)
                    .isTrue();
        }
    }
}
