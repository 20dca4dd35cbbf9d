package io.levelwire.gateway.tool.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.runtime.ChildProcess;
import io.levelwire.gateway.runtime.Startup;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An appliance's console. It has a process of its own, so that neither its garbage nor a scrape can pause the core thread. */
public final class ConsoleProcess implements AutoCloseable {
    private static final int USUAL_PORT = 7652;
    private static final int START_SECONDS = 3;

    private final Consumer<String> log;
    private final CountDownLatch spoken = new CountDownLatch(1);
    private @Nullable Process process;

    /** Starts one if there is a port for it. It logs its address when it is ready. */
    public ConsoleProcess(OptionalInt port, Startup launch, ChannelConfig wiring) {
        log = launch.log();
        port.ifPresent(number -> start(List.of(
                "console",
                launch.journal().toAbsolutePath().toString(),
                "--port=" + number,
                "--aeron-dir=" + wiring.directory(),
                "--levels-channel=" + wiring.levelsChannel(),
                "--partition=" + launch.partition())));
    }

    /** Returns the port to use, if any. One that was asked for must be free; the usual one is not worth stopping a feed for. */
    public static OptionalInt port(@Nullable String asked, boolean usually, Consumer<String> log) {
        if (asked == null ? !usually : asked.equalsIgnoreCase("off")) {
            return OptionalInt.empty();
        }
        if (asked != null && !asked.matches("[0-9]{1,5}")) {
            throw new BadInputException("--console cannot be " + SafeText.quoted(asked), "give a port, or off");
        }
        int port = asked == null ? USUAL_PORT : Integer.parseInt(asked);
        try {
            new ServerSocket(ConsoleServer.checked(port), 0, InetAddress.getLoopbackAddress()).close();
            return OptionalInt.of(port);
        } catch (IOException e) {
            if (asked != null) {
                throw ConsoleServer.taken(port, "--console", e);
            }
            log.accept("warning: port " + port + " is taken, so the console takes a free one; --console chooses");
            return OptionalInt.of(0);
        }
    }

    /** Waits a little for it to say where it is, and tells whether it has. On a busy machine it gives way, and says so later. */
    public boolean awaitAddress() {
        try {
            return spoken.await(START_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** Says so, once, if it has ended. */
    public void poll() {
        if (process != null && !process.isAlive()) {
            log.accept("alarm console-ended: with exit code " + process.exitValue()
                    + "; `levelwire console` starts another");
            process = null;
        }
    }

    /** Kills it, which frees its port at once. It has nothing to save. */
    @Override
    public void close() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    private void start(List<String> arguments) {
        try {
            Process started = ChildProcess.lowPriority(arguments)
                    .redirectErrorStream(true)
                    .start();
            process = started;
            Thread relay = new Thread(() -> relay(started), "levelwire-console");
            relay.setDaemon(true);
            relay.start();
        } catch (IOException e) {
            log.accept("warning: the console cannot start: " + e.getMessage());
        }
    }

    private void relay(Process from) {
        try (BufferedReader lines = from.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                log.accept(line);
                spoken.countDown();
            }
        } catch (IOException killed) {
            // It has said all that it will.
        }
        spoken.countDown();
    }
}
