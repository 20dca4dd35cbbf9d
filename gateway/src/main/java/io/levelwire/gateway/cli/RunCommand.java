package io.levelwire.gateway.cli;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.gateway.aeron.AccessWarnings;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverLostException;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.ApplianceAlarm;
import io.levelwire.gateway.runtime.ApplianceLog;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.SupervisedAppliance;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.cluster.ClusterNode;
import io.levelwire.gateway.runtime.cluster.RejoinException;
import io.levelwire.gateway.runtime.cluster.StuckElectionException;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.tool.console.ConsoleProcess;
import java.nio.file.Path;
import java.util.OptionalInt;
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
    private static final long SUPERVISION_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(50);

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

    @Option(
            names = "--keep-rules",
            description =
                    "Do not upgrade the journal's rules and schema, so that the earlier release can still run it.")
    boolean keepRules;

    @Option(names = "--cpu", paramLabel = "N", description = "The CPU for the core thread. Default: the last one.")
    @Nullable
    Integer cpu;

    @Option(names = "--external-driver", description = "Use the media driver that is running in --aeron-dir.")
    boolean externalDriver;

    @Option(
            names = "--partition",
            paramLabel = "K/N",
            description = "Calculate only the Kth of N parts of the indices.")
    @Nullable
    String partition;

    @Option(names = "--node", paramLabel = "K", description = "With --cluster, which of its nodes this is, from 0.")
    @Nullable
    Integer node;

    @Option(
            names = "--console",
            paramLabel = "PORT|off",
            description = "The console's port on loopback; 0 for a free one. Default: 7652, if that is free.")
    @Nullable
    String console;

    @Option(names = "--seconds", paramLabel = "N", description = "Stop after this long. Default: at SIGINT or SIGTERM.")
    @Nullable
    Double seconds;

    @Mixin
    ChannelOptions channelOptions = new ChannelOptions();

    @Override
    protected void run() {
        ProblemReport problems = problems();
        Profile profile = profile(problems);
        TimeLimits timeLimits = new TimeLimits(
                time == null ? null : TimeSource.valueOf(time.name()),
                OptionValues.durationNs(maxJump),
                OptionValues.durationNs(maxLag));
        Startup startup = new Startup(
                directory,
                journal,
                timeLimits,
                OptionValues.partition(partition),
                problems,
                new ApplianceLog(err()::println),
                keepRules);
        AccessWarnings.of(profile.channels()).forEach(text -> err().println("warning: " + text));
        OptionalInt port = ConsoleProcess.port(console, profile.console(), err()::println);
        RunDuration duration = new RunDuration(seconds);
        while (!duration.isOver()) {
            try {
                serve(startup, profile, port, duration);
            } catch (StuckElectionException stuck) {
                profile = profile.withoutWarmUp();
                startup.log().raise(ApplianceAlarm.NO_LEADER, String.valueOf(stuck.getMessage()));
            } catch (RejoinException rejoin) {
                profile = profile.withoutWarmUp();
                err().println(rejoin.getMessage());
            } catch (DriverLostException lost) {
                profile = profile.withoutWarmUp();
                startup.log()
                        .raise(
                                ApplianceAlarm.DRIVER_LOST,
                                "the journal is closed, and the appliance starts again from it once there is a driver");
                while (profile.externalDriver()
                        && !duration.isOver()
                        && !EmbeddedDriver.isActive(profile.channels().directory())) {
                    LockSupport.parkNanos(SUPERVISION_INTERVAL_NS);
                }
            }
        }
    }

    private void serve(Startup startup, Profile profile, OptionalInt port, RunDuration duration) {
        ChannelConfig channels =
                node == null ? profile.channels() : profile.channels().ofNode(node);
        try (SupervisedAppliance appliance = node == null
                        ? Appliance.start(startup, profile)
                        : ClusterNode.start(node, startup, profile, TimeLimits.wallClock());
                ConsoleProcess consoleProcess = new ConsoleProcess(port, startup, channels)) {
            duration.begin();
            // A node logs that it is ready later, once it has joined the cluster.
            if (appliance instanceof Appliance standalone) {
                err().println("Core thread " + standalone.pinning() + ".");
                err().println("Ready: market data on " + channels.marketChannel() + ", levels on "
                        + channels.levelsChannel() + ", driver in " + channels.directory() + ".");
            }
            for (appliance.check(); !duration.isOver(); appliance.check()) {
                consoleProcess.poll();
                LockSupport.parkNanos(SUPERVISION_INTERVAL_NS);
            }
            err().println("Stopping after " + appliance.counters().summary() + ".");
        }
    }

    private Profile profile(ProblemReport problems) {
        Profile profile = channelOptions.resolve(problems);
        if (cpu != null && (cpu < 0 || cpu > CpuPinning.MAX_CPU)) {
            throw new BadInputException("there is no CPU " + cpu, "give --cpu a number that lscpu lists");
        }
        int nodes = profile.channels().nodes().count();
        if (node == null ? nodes > 0 : node < 0 || node >= nodes) {
            throw new BadInputException(
                    nodes == 0 ? "--node is for a cluster" : "this does not say which node to run",
                    nodes == 0 ? "add --cluster" : "give --node a number from 0 to " + (nodes - 1));
        }
        if (nodes > 0 && (externalDriver || profile.externalDriver())) {
            throw new BadInputException("a node runs its own media driver", "leave out --external-driver");
        }
        return profile.onCpu(cpu == null ? profile.cpu() : cpu)
                .with(externalDriver || profile.externalDriver(), profile.channels());
    }
}
