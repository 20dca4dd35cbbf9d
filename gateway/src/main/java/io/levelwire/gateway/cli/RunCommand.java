package io.levelwire.gateway.cli;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.gateway.appliance.Appliance;
import io.levelwire.gateway.appliance.Launch;
import io.levelwire.gateway.appliance.Pinning;
import io.levelwire.gateway.appliance.Profile;
import io.levelwire.gateway.appliance.Timing;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.settings.Durations;
import io.levelwire.gateway.table.Printable;
import io.levelwire.gateway.transport.DriverLostException;
import io.levelwire.gateway.transport.Link;
import io.levelwire.gateway.transport.Wiring;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = "Run the appliance. With an existing journal it recovers and goes on.",
        footer = {"", "Example: levelwire run examples/first --journal /tmp/journal --clock feed"})
@SuppressWarnings("NullAway.Init")
final class RunCommand extends Subcommand {
    private static final long SUPERVISE_EVERY_NS = TimeUnit.MILLISECONDS.toNanos(50);

    enum Time {
        WALL,
        FEED
    }

    @Parameters(paramLabel = "DIR", description = "The index folder. Its ticks are not read: they come over Aeron.")
    Path directory;

    @Option(names = "--journal", paramLabel = "J", required = true, description = "The journal's directory.")
    Path journal;

    @Option(
            names = "--clock",
            paramLabel = "wall|feed",
            description = "Where time comes from. Default: wall, or what the journal says.")
    @Nullable
    Time time;

    @Option(
            names = "--max-jump",
            paramLabel = "T",
            description = "How far time may move at once, such as 30d; 0s trusts the feed. Default: 10d.")
    @Nullable
    String maxJump;

    @Option(
            names = "--max-lag",
            paramLabel = "T",
            description =
                    "For a new journal: how old a tick may be; 0s for any. Default: 1h in feed time, any in wall time.")
    @Nullable
    String maxLag;

    @Option(names = "--cpu", paramLabel = "N", description = "The CPU for the core thread. Default: the last one.")
    @Nullable
    Integer cpu;

    @Option(names = "--external-driver", description = "Use the media driver that is running in --aeron-dir.")
    boolean externalDriver;

    @Option(names = "--seconds", paramLabel = "N", description = "Stop after this long. Default: at SIGINT or SIGTERM.")
    @Nullable
    Double seconds;

    @Mixin
    WiringOptions wiring = new WiringOptions();

    @Override
    protected void run() {
        Problems problems = problems();
        Profile profile = profile(problems);
        Timing timing = new Timing(
                time == null ? null : TimeSource.valueOf(time.name()), durationNs(maxJump), durationNs(maxLag));
        Launch launch = new Launch(directory, journal, timing, problems, err()::println);
        Lifetime lifetime = new Lifetime(seconds);
        while (!lifetime.isOver()) {
            try {
                serve(launch, profile, lifetime);
            } catch (DriverLostException lost) {
                profile = profile.withoutWarmUp();
                err().println(
                                "alarm driver-lost: the journal is closed, and the appliance starts again from it once there is a driver");
                while (profile.externalDriver() && !lifetime.isOver() && !Link.hasDriver(profile.wiring())) {
                    LockSupport.parkNanos(SUPERVISE_EVERY_NS);
                }
            }
        }
    }

    private void serve(Launch launch, Profile profile, Lifetime lifetime) {
        try (Appliance appliance = Appliance.start(launch, profile)) {
            lifetime.begin();
            Wiring where = profile.wiring();
            err().println("Core thread " + appliance.pinning() + ".");
            err().println("Ready: market data on " + where.marketChannel() + ", levels on " + where.levelsChannel()
                    + ", driver in " + where.directory() + ".");
            for (appliance.check(); !lifetime.isOver(); appliance.check()) {
                LockSupport.parkNanos(SUPERVISE_EVERY_NS);
            }
            err().println("Stopping after " + appliance.counters().summary() + ".");
        }
    }

    private static @Nullable Long durationNs(@Nullable String text) {
        return text == null
                ? null
                : Durations.parseNs(text)
                        .orElseThrow(() -> new BadInputException(
                                Printable.quoted(text) + " is no duration", "write " + Durations.FORM));
    }

    private Profile profile(Problems problems) {
        Profile profile = wiring.resolve(problems);
        if (cpu != null && (cpu < 0 || cpu > Pinning.MAX_CPU)) {
            throw new BadInputException("there is no CPU " + cpu, "give --cpu a number that lscpu lists");
        }
        return profile.onCpu(cpu == null ? profile.cpu() : cpu)
                .with(externalDriver || profile.externalDriver(), profile.wiring());
    }
}
