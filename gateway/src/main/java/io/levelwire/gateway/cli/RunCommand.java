package io.levelwire.gateway.cli;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.gateway.appliance.Appliance;
import io.levelwire.gateway.appliance.Launch;
import io.levelwire.gateway.appliance.Pinning;
import io.levelwire.gateway.appliance.Profile;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.Problems;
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
    private static final long REPORT_EVERY_NS = TimeUnit.SECONDS.toNanos(1);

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
        Launch launch = new Launch(
                directory, journal, time == null ? null : TimeSource.valueOf(time.name()), problems, err()::println);
        Lifetime lifetime = new Lifetime(seconds);
        try (Appliance appliance = Appliance.start(launch, profile)) {
            lifetime.begin();
            Wiring where = profile.wiring();
            err().println("Core thread " + appliance.pinning() + ".");
            err().println("Ready: market data on " + where.marketChannel() + ", levels on " + where.levelsChannel()
                    + ", driver in " + where.directory() + ".");
            supervise(appliance, lifetime);
            err().println("Stopping after " + appliance.counters().summary() + ".");
        }
    }

    private Profile profile(Problems problems) {
        Profile profile = wiring.resolve(problems);
        if (cpu != null && (cpu < 0 || cpu > Pinning.MAX_CPU)) {
            throw new BadInputException("there is no CPU " + cpu, "give --cpu a number that lscpu lists");
        }
        return profile.onCpu(cpu == null ? profile.cpu() : cpu)
                .with(externalDriver || profile.externalDriver(), profile.wiring());
    }

    /** The core thread never logs. This thread does it for it, from the counters. */
    private void supervise(Appliance appliance, Lifetime lifetime) {
        long reported = appliance.counters().refusals();
        long reportDueNs = 0;
        while (!lifetime.isOver()) {
            appliance.check();
            long refusals = appliance.counters().refusals();
            if (refusals > reported && lifetime.elapsedNs() >= reportDueNs) {
                err().println("warning: " + (refusals - reported)
                        + " more inputs refused; the journal and `levelwire watch` give the reasons");
                reported = refusals;
                reportDueNs = lifetime.elapsedNs() + REPORT_EVERY_NS;
            }
            LockSupport.parkNanos(SUPERVISE_EVERY_NS);
        }
        appliance.check();
    }
}
