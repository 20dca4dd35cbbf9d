package io.levelwire.gateway.tool.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.runtime.ApplianceAlarm;
import io.levelwire.gateway.runtime.ApplianceLog;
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
    private static final int DEFAULT_PORT = 7652;
    private static final int START_SECONDS = 3;

    private final ApplianceLog log;
    private final CountDownLatch firstLine = new CountDownLatch(1);
    private @Nullable Process process;

    /** Starts one if there is a port for it. It logs its address when it is ready. */
    public ConsoleProcess(OptionalInt port, Startup startup, ChannelConfig channels) {
        log = startup.log();
        port.ifPresent(number -> start(List.of(
                "console",
                startup.journal().toAbsolutePath().toString(),
                "--port=" + number,
                "--aeron-dir=" + channels.directory(),
                "--levels-channel=" + channels.levelsChannel(),
                "--partition=" + startup.partition())));
    }

    /** Returns the port to use, if any. One that was asked for must be free; the usual one is not worth stopping a feed for. */
    public static OptionalInt port(@Nullable String asked, boolean byDefault, Consumer<String> log) {
        if (asked == null ? !byDefault : asked.equalsIgnoreCase("off")) {
            return OptionalInt.empty();
        }
        if (asked != null && !asked.matches("[0-9]{1,5}")) {
            throw new BadInputException("--console cannot be " + SafeText.quoted(asked), "give a port, or off");
        }
        int port = asked == null ? DEFAULT_PORT : Integer.parseInt(asked);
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

    /** Waits briefly for it to log its address, and tells whether it has. On a busy machine the address comes later. */
    public boolean awaitAddress() {
        try {
            return firstLine.await(START_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** Logs an alarm, once, if the process has ended. */
    public void poll() {
        if (process != null && !process.isAlive()) {
            log.raise(
                    ApplianceAlarm.CONSOLE_ENDED,
                    "with exit code " + process.exitValue() + "; `levelwire console` starts another");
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
                firstLine.countDown();
            }
        } catch (IOException killed) {
            // The process has ended, and its output with it.
        }
        firstLine.countDown();
    }
}
