package io.levelwire.gateway.cli;

import io.levelwire.gateway.appliance.Profile;
import io.levelwire.gateway.transport.Driver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "driver",
        description = "Run a media driver by itself, for appliances that share one and must outlast each other.",
        footer = {"", "Example: levelwire driver --profile colocated"})
final class DriverCommand extends Subcommand {
    @Mixin
    WiringOptions wiring = new WiringOptions();

    @Override
    protected void run() {
        Profile profile = wiring.resolve(problems());
        Driver driver = Driver.launch(profile.wiring().directory(), profile.driver());
        try (driver) {
            Lifetime lifetime = new Lifetime(null);
            lifetime.begin();
            err().println("Ready: driver in " + profile.wiring().directory() + ".");
            lifetime.await();
        }
    }
}
