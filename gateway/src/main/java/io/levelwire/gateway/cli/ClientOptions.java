package io.levelwire.gateway.cli;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import java.time.Duration;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that talks to a running appliance. */
final class ClientOptions {
    @Mixin
    ChannelOptions wiring = new ChannelOptions();

    @Option(
            names = "--own-driver",
            description = "Start a media driver for this command, to reach an appliance on another machine over UDP.")
    boolean ownDriver;

    @Option(names = "--wait", paramLabel = "N", description = "Seconds to wait for the appliance. Default: 10.")
    int waitSeconds = 10;

    Duration patience() {
        return Duration.ofSeconds(waitSeconds);
    }

    /** Connects, does the work, and disconnects. */
    void withLink(ProblemReport problems, Consumer<DriverConnection> work) {
        Profile profile = wiring.resolve(problems);
        // A cluster is always reached over UDP.
        boolean own = ownDriver || !profile.wiring().nodes().isNone();
        ChannelConfig where = own && wiring.directory == null ? profile.wiring().inPrivate() : profile.wiring();
        EmbeddedDriver driver = own ? EmbeddedDriver.launch(where.directory(), profile.driver()) : null;
        try (driver;
                DriverConnection link = DriverConnection.connect(where, patience())) {
            work.accept(link);
        }
    }
}
