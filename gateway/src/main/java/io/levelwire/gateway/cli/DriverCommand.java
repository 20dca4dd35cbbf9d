package io.levelwire.gateway.cli;

import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.RunDuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "driver",
        description = "Run a media driver by itself, for appliances that share one and must outlast each other.",
        footer = {"", "Example: levelwire driver --profile colocated"})
final class DriverCommand extends Subcommand {
    @Mixin
    ChannelOptions channelOptions = new ChannelOptions();

    @Override
    protected void run() {
        Profile profile = channelOptions.resolve(problems());
        String group = profile.channels().access().group();
        FileAccess.restrictNewFiles(group);
        EmbeddedDriver driver = EmbeddedDriver.launch(profile.channels().directory(), profile.driver())
                .sharedWith(group);
        try (driver) {
            RunDuration duration = new RunDuration(null);
            duration.begin();
            err().println("Ready: driver in " + profile.channels().directory() + ".");
            duration.await();
        }
    }
}
