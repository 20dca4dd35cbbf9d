package io.levelwire.gateway.cli;

import io.levelwire.gateway.access.AccessSettings;
import io.levelwire.gateway.access.KeyFile;
import io.levelwire.gateway.access.KeyRole;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that talks to a running appliance. */
final class ClientOptions {
    @Mixin
    ChannelOptions channelOptions = new ChannelOptions();

    @Option(
            names = "--own-driver",
            description = "Start a media driver for this command, to reach an appliance on another machine over UDP.")
    boolean ownDriver;

    @Option(names = "--wait", paramLabel = "N", description = "Seconds to wait for the appliance. Default: 10.")
    int waitSeconds = 10;

    @Option(
            names = "--key",
            paramLabel = "FILE",
            description = "The file of your key, for ctl and for a cluster's feed. Default: the profile's key_file.")
    @Nullable
    Path keyFile;

    /** The name that an operator goes by, or null for any other client. */
    @Nullable
    String operator;

    Duration timeout() {
        return Duration.ofSeconds(waitSeconds);
    }

    void withConnection(ProblemReport problems, Consumer<DriverConnection> work) {
        withChannels(problems, channels -> {
            try (DriverConnection connection = DriverConnection.connect(channels, timeout())) {
                work.accept(connection);
            }
        });
    }

    /** Runs work that connects by itself, with this command's own driver if it needs one. */
    void withChannels(ProblemReport problems, Consumer<ChannelConfig> work) {
        Profile profile = channelOptions.resolve(problems);
        // A cluster is always reached over UDP.
        boolean own = ownDriver || !profile.channels().nodes().isNone();
        ChannelConfig channels =
                own && channelOptions.directory == null ? profile.channels().withPrivateDriver() : profile.channels();
        AccessSettings access =
                channels.access().forClient(operator == null ? KeyRole.FEED : KeyRole.OPERATOR, keyFile, operator);
        Optional.ofNullable(operator == null ? keyFile : access.keyFile())
                .flatMap(KeyFile::exposure)
                .ifPresent(problems::warning);
        EmbeddedDriver driver = own ? EmbeddedDriver.launch(channels.directory(), profile.driver()) : null;
        try (driver) {
            work.accept(channels.withAccess(access));
        }
    }
}
