package io.levelwire.gateway.rig;

import static org.awaitility.Awaitility.await;

import io.levelwire.gateway.cli.Levelwire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.awaitility.core.ConditionTimeoutException;

/** A command in a process of its own. */
public final class Child implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private static final int SHOWN_CHARS = 4000;

    private final Process process;
    private final Path out;
    private final Path err;

    public Child(Path scratch, Object... arguments) throws IOException {
        this(System.getProperty("java.class.path"), Levelwire.class.getName(), scratch, arguments);
    }

    /** Runs any main class, or a source file, on a class path. */
    public Child(String classPath, String main, Path scratch, Object... arguments) throws IOException {
        this(List.of(), classPath, main, scratch, arguments);
    }

    /** Runs a command by way of another program, such as one that lowers its privileges. */
    public static Child under(List<String> launcher, Path scratch, Object... arguments) throws IOException {
        return new Child(
                launcher, System.getProperty("java.class.path"), Levelwire.class.getName(), scratch, arguments);
    }

    private Child(List<String> launcher, String classPath, String main, Path scratch, Object[] arguments)
            throws IOException {
        out = Files.createTempFile(scratch, "out", ".txt");
        err = Files.createTempFile(scratch, "err", ".txt");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + Places.HOME.resolve("perf-configs/common.options"),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dlevelwire.home=" + Places.HOME,
                "-cp",
                classPath,
                main));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        command.addAll(0, launcher);
        process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public long pid() {
        return process.pid();
    }

    public String out() {
        return Places.read(out);
    }

    public String err() {
        return Places.read(err);
    }

    /** Waits until it has said something on standard error. */
    public Child awaitErr(String text) {
        awaitUntil(() -> err().contains(text));
        return this;
    }

    /** Waits for a condition, and fails at once if the process ends first. */
    public void awaitUntil(BooleanSupplier condition) {
        awaitOrShowOutput(() -> !process.isAlive() || condition.getAsBoolean());
        if (!condition.getAsBoolean()) {
            throw new AssertionError("The process ended with " + process.exitValue() + output());
        }
    }

    /** Waits for it to end by itself. */
    public Outcome finish() {
        awaitOrShowOutput(() -> !process.isAlive());
        return new Outcome(process.exitValue(), out(), err());
    }

    /** Sends SIGTERM and waits. */
    public Outcome stop() {
        process.destroy();
        return finish();
    }

    /** Sends SIGKILL and waits. */
    @Override
    public void close() {
        process.destroyForcibly();
        finish();
    }

    private void awaitOrShowOutput(BooleanSupplier condition) {
        try {
            await().atMost(PATIENCE)
                    .pollInterval(Duration.ofMillis(20))
                    .pollDelay(Duration.ZERO)
                    .until(condition::getAsBoolean);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("Still waiting after " + PATIENCE.toSeconds() + " s" + output(), e);
        }
    }

    private String output() {
        return "\nStandard error:\n" + tail(err()) + "\nStandard output:\n" + tail(out());
    }

    private static String tail(String text) {
        return text.substring(Math.max(0, text.length() - SHOWN_CHARS));
    }
}
