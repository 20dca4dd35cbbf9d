package io.levelwire.gateway.cli;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.demo.ClusterDemo;
import io.levelwire.gateway.demo.SimulatedMarket;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.tool.console.ConsoleProcess;
import io.levelwire.gateway.tool.watch.LevelDisplay;
import io.levelwire.gateway.tool.watch.TableDisplay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.agrona.IoUtil;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = "Run a driver, the appliance, a simulated market and a live table; then replay the journal.",
        footer = {"", "Example: levelwire demo --seconds 10"})
final class DemoCommand extends Subcommand {
    private static final double SECONDS_WITHOUT_TERMINAL = 20;
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "Stop after this long. Default: at Ctrl-C on a terminal, else after 20.")
    @Nullable
    Double seconds;

    @Option(
            names = "--journal",
            paramLabel = "J",
            description = "Keep the journal here, or go on with the one that is here.")
    @Nullable
    Path journal;

    @Option(
            names = "--cluster",
            paramLabel = "3|5",
            description = "Run this many node processes on loopback, with journals J/node-0 and so on.")
    @Nullable
    Integer nodes;

    @Option(
            names = "--fail-over",
            description = "With --cluster, kill the leader half-way, and count what a subscriber misses.")
    boolean failOver;

    @Override
    protected void run() throws IOException {
        if (failOver && nodes == null) {
            throw new BadInputException("--fail-over needs a cluster", "add --cluster 3");
        }
        RunDuration duration = new RunDuration(
                seconds == null && (failOver || TerminalInfo.screen() == null)
                        ? Double.valueOf(SECONDS_WITHOUT_TERMINAL)
                        : seconds);
        Path scratch = Files.createTempDirectory("levelwire-demo");
        try {
            Path folder = scratch.resolve("folder");
            Path journalDirectory = journal == null ? scratch.resolve("journal") : journal;
            SimulatedMarket.writeFolder(folder);
            LevelDisplay display = new TableDisplay(out(), List.of(), TerminalInfo.screen());
            if (nodes == null) {
                runStandalone(folder, journalDirectory, display, duration);
            } else {
                new ClusterDemo(out(), err(), display, duration, failOver)
                        .run(nodes, folder, journalDirectory, scratch);
            }
        } finally {
            IoUtil.delete(scratch.toFile(), true);
        }
    }

    private void runStandalone(Path folder, Path journalDirectory, LevelDisplay display, RunDuration duration) {
        ProblemReport problems = problems();
        Profile defaults = Profile.read(Profile.DEFAULT, problems);
        Profile profile =
                defaults.with(false, defaults.channels().withPrivateDriver()).withoutWarmUp();
        Startup startup =
                new Startup(folder, journalDirectory, TimeLimits.of(TimeSource.FEED), problems, err()::println);
        try (Appliance appliance = Appliance.start(startup, profile);
                ConsoleProcess console = new ConsoleProcess(OptionalInt.of(0), startup, profile.channels());
                DriverConnection connection = DriverConnection.connect(profile.channels(), TIMEOUT)) {
            err().println("A simulated market, over Aeron and into a journal. Ctrl-C stops.");
            err().println("Core thread " + appliance.pinning() + ".");
            console.awaitAddress();
            SimulatedMarket market = new SimulatedMarket(folder, appliance.startTimeNs());
            LevelSubscriber subscriber = new LevelSubscriber(connection, display);
            MarketDataPublisher publisher = new MarketDataPublisher(connection, TIMEOUT);
            subscriber.join(TIMEOUT);
            duration.begin();
            IdleStrategy idle = IdleMode.SLEEP.strategy();
            while (!duration.isOver() && !out().checkError()) {
                appliance.check();
                int work = market.sendDue(duration.elapsedNs(), publisher) + subscriber.poll();
                display.update(subscriber.view(), true, System.nanoTime());
                idle.idle(work);
            }
        }
        out().println("Replay: " + Replay.of(journalDirectory).summary());
    }
}
