package io.levelwire.gateway.cli;

import io.levelwire.gateway.appliance.Profile;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.transport.Driver;
import io.levelwire.gateway.transport.Link;
import io.levelwire.gateway.transport.Wiring;
import java.time.Duration;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that talks to a running appliance. */
final class ClientOptions {
    @Mixin
    WiringOptions wiring = new WiringOptions();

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
    void withLink(Problems problems, Consumer<Link> work) {
        Profile profile = wiring.resolve(problems);
        // A cluster is always reached over UDP.
        boolean own = ownDriver || !profile.wiring().nodes().isNone();
        Wiring where = own && wiring.directory == null ? profile.wiring().inPrivate() : profile.wiring();
        Driver driver = own ? Driver.launch(where.directory(), profile.driver()) : null;
        try (driver;
                Link link = Link.connect(where, patience())) {
            work.accept(link);
        }
    }
}
