package io.levelwire.gateway.cli;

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
    ChannelOptions wiring = new ChannelOptions();

    @Override
    protected void run() {
        Profile profile = wiring.resolve(problems());
        EmbeddedDriver driver = EmbeddedDriver.launch(profile.wiring().directory(), profile.driver());
        try (driver) {
            RunDuration lifetime = new RunDuration(null);
            lifetime.begin();
            err().println("Ready: driver in " + profile.wiring().directory() + ".");
            lifetime.await();
        }
    }
}
