package io.levelwire.gateway.cli;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options by which an appliance and its clients find each other. Each overrides the profile. */
final class ChannelOptions {
    @Option(
            names = "--profile",
            paramLabel = "P",
            description = "A profile in perf-configs by name, or the path of a .toml file. Default: laptop.")
    @Nullable
    String profile;

    @Option(
            names = "--cluster",
            description = "The appliance is a cluster: that of --profile, or else of the profile cluster.")
    boolean cluster;

    @Option(names = "--aeron-dir", paramLabel = "DIR", description = "The media driver's directory.")
    @Nullable
    Path directory;

    @Option(
            names = "--market-channel",
            paramLabel = "URI",
            description = "The Aeron channel of market data. Default: aeron:ipc.")
    @Nullable
    String marketChannel;

    @Option(
            names = "--levels-channel",
            paramLabel = "URI",
            description = "The Aeron channel of levels. Default: aeron:ipc.")
    @Nullable
    String levelsChannel;

    @Option(
            names = "--request-channel",
            paramLabel = "URI",
            description = "The Aeron channel of requests for retransmission. Default: aeron:ipc.")
    @Nullable
    String requestChannel;

    Profile resolve(ProblemReport problems) {
        Profile read = Profile.read(profile != null ? profile : cluster ? "cluster" : Profile.DEFAULT, problems);
        ChannelConfig defaults = read.channels();
        if (cluster && defaults.nodes().isNone()) {
            throw new BadInputException(
                    "the profile has no cluster_nodes", "list them as perf-configs/cluster.toml does");
        }
        return read.with(
                read.externalDriver(),
                new ChannelConfig(
                        Objects.requireNonNullElse(directory, defaults.directory()),
                        Objects.requireNonNullElse(marketChannel, defaults.marketChannel()),
                        Objects.requireNonNullElse(levelsChannel, defaults.levelsChannel()),
                        defaults.controlChannel(),
                        Objects.requireNonNullElse(requestChannel, defaults.requestChannel()),
                        defaults.nodes(),
                        defaults.access()));
    }
}
