package io.levelwire.gateway.cli;

import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.DriverLostException;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.tool.fix.FixAcceptor;
import io.levelwire.gateway.tool.fix.FixSettings;
import io.levelwire.gateway.tool.fix.LevelRelay;
import io.levelwire.gateway.tool.fix.LogonPassword;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "fix",
        description = "Serve a running appliance's levels over FIX 4.4, as the acceptor LEVELWIRE.",
        footer = {"", "Example: levelwire fix --port 9880"})
final class FixCommand extends Subcommand {
    /** Short, so that a signal is noticed between the attempts to find the next driver. */
    private static final Duration RECONNECT_TIMEOUT = Duration.ofSeconds(1);

    @Option(names = "--port", paramLabel = "N", required = true, description = "The TCP port, or 0 for a free one.")
    int port;

    @Option(names = "--bind", paramLabel = "ADDRESS", description = "The address to listen on. Default: 127.0.0.1.")
    String bind = "127.0.0.1";

    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            description = "Require this file's one line as the Password(554) of a Logon.")
    @Nullable
    Path passwordFile;

    @Option(names = "--max-clients", paramLabel = "N", description = "How many may be logged on. Default: 100.")
    int maxClients = 100;

    @Option(
            names = "--max-subscriptions",
            paramLabel = "N",
            description = "How many indices one client may subscribe to. Default: 10000.")
    int maxSubscriptions = 10_000;

    @Option(
            names = "--max-message-bytes",
            paramLabel = "N",
            description = "The longest message from a client. Default: 65536.")
    int maxMessageBytes = 65_536;

    @Option(
            names = "--logon-seconds",
            paramLabel = "N",
            description = "How long a connection has to log on. Default: 5.")
    int logonSeconds = 5;

    @Option(names = "--seconds", paramLabel = "N", description = "Stop after this long. Default: at SIGINT or SIGTERM.")
    @Nullable
    Double seconds;

    @Mixin
    ClientOptions client = new ClientOptions();

    private boolean joined;

    @Override
    protected void run() throws IOException {
        RunDuration duration = new RunDuration(seconds);
        FixSettings settings = settings();
        if (settings.password() == null && !settings.address().getAddress().isLoopbackAddress()) {
            err().println("warning: anybody who can reach this address may log on; give --password-file");
        }
        try (FixAcceptor acceptor = new FixAcceptor(settings, err()::println)) {
            LevelRelay relay = new LevelRelay(acceptor, err()::println);
            // Once it has found an appliance, it keeps its sessions and waits for the next without a limit.
            while (!duration.isOver()) {
                acceptor.check();
                try {
                    client.withChannels(problems(), channels -> {
                        try (DriverConnection connection =
                                DriverConnection.connect(channels, joined ? RECONNECT_TIMEOUT : client.timeout())) {
                            relay.follow(
                                    connection,
                                    client.timeout(),
                                    () -> onJoined(acceptor, duration),
                                    () -> !duration.isOver());
                        }
                    });
                } catch (DriverLostException | EnvironmentException lost) {
                    if (!joined) {
                        throw lost;
                    }
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
                }
            }
        }
    }

    private void onJoined(FixAcceptor acceptor, RunDuration duration) {
        if (!joined) {
            joined = true;
            duration.begin();
            acceptor.start();
            err().println("Ready: FIX 4.4 acceptor LEVELWIRE is listening on "
                    + FixAcceptor.describe(acceptor.address()));
        }
    }

    private FixSettings settings() {
        InetAddress address;
        try {
            address = InetAddress.getByName(bind);
        } catch (UnknownHostException e) {
            throw new BadInputException(
                    "--bind " + SafeText.quoted(bind) + " is not an address",
                    "give one of this machine's, such as 127.0.0.1");
        }
        return new FixSettings(
                new InetSocketAddress(address, within("--port", port, 0, 65_535)),
                passwordFile == null ? null : LogonPassword.read(passwordFile),
                within("--max-clients", maxClients, 1, 10_000),
                within("--max-subscriptions", maxSubscriptions, 1, 1_000_000),
                within("--max-message-bytes", maxMessageBytes, 256, 1 << 20),
                Duration.ofSeconds(within("--logon-seconds", logonSeconds, 1, 3_600)));
    }

    private static int within(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new BadInputException(option + " is " + value, "give a number from " + least + " to " + most);
        }
        return value;
    }
}
