package io.levelwire.gateway.cli;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.gateway.aeron.DriverLostException;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.tool.calc.CompositeLevelListener;
import io.levelwire.gateway.tool.calc.ConstituentFiles;
import io.levelwire.gateway.tool.watch.CsvDisplay;
import io.levelwire.gateway.tool.watch.HeartbeatMonitor;
import io.levelwire.gateway.tool.watch.JsonDisplay;
import io.levelwire.gateway.tool.watch.LevelDisplay;
import io.levelwire.gateway.tool.watch.ResumePoint;
import io.levelwire.gateway.tool.watch.TableDisplay;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "watch",
        description = "Subscribe to a running appliance's levels, as a live table, as CSV or as JSON.",
        footer = {"", "Example: levelwire watch --csv > levels.csv"})
final class WatchCommand extends Subcommand {
    @Parameters(paramLabel = "INDEX", description = "The indices to show. Default: all.")
    List<String> ids = new ArrayList<>();

    @Option(names = "--csv", description = "Print every intraday level as time,index,level,status.")
    boolean csv;

    @Option(names = "--json", description = "Print every output as a line of JSON, with its sequence number.")
    boolean json;

    @Option(
            names = "--from",
            paramLabel = "N",
            split = ",",
            description = "Begin after the output with this number; with partitions, one for each. Default: now.")
    List<Long> from = new ArrayList<>();

    @Option(
            names = "--run",
            paramLabel = "R",
            split = ",",
            description = "With --from, the run that the number belongs to. Another is refused.")
    List<Integer> runs = new ArrayList<>();

    @Option(names = "--closes", description = "With --csv, print the preliminary and official closes too.")
    boolean closes;

    @Option(
            names = "--constituents",
            paramLabel = "OUT",
            description = "Write each closing and opening basket into this folder as it is published.")
    @Nullable
    Path constituents;

    @Option(names = "--seconds", paramLabel = "N", description = "Stop after this long. Default: at SIGINT or SIGTERM.")
    @Nullable
    Double seconds;

    @Mixin
    ClientOptions client = new ClientOptions();

    /** When the driver was lost, unless an appliance has been found since. */
    private @Nullable Long lostNs;

    private boolean joined;

    @Override
    protected void run() {
        if (csv && json) {
            throw new BadInputException("--csv and --json exclude each other", "give one of them");
        }
        RunDuration duration = new RunDuration(seconds);
        ResumePoint resume = new ResumePoint(from, runs);
        LevelDisplay display = display();
        HeartbeatMonitor heartbeats = new HeartbeatMonitor();
        LevelView view = new LevelView(ConstituentFiles.beside(
                new CompositeLevelListener(List.of(resume, display, heartbeats)), constituents));
        heartbeats.follow(view);
        display.follow(view);
        // A driver that dies with its appliance comes back with it. The view lasts, and asks for what it has missed.
        while (goesOn(duration, heartbeats)) {
            try {
                client.withConnection(
                        problems(),
                        connection ->
                                watch(new LevelSubscriber(connection, view), resume, display, heartbeats, duration));
            } catch (DriverLostException lost) {
                lostNs = System.nanoTime();
                display.update(view, false, System.nanoTime());
            } catch (EnvironmentException failure) {
                // The next driver may die too, while it is being connected to.
                if (lostNs == null
                        || System.nanoTime() - lostNs > client.timeout().toNanos()) {
                    sayHowToResume(view);
                    throw failure;
                }
            }
        }
        sayHowToResume(view);
        if (heartbeats.hasStopped()) {
            err().println("The appliance has stopped.");
        }
    }

    private LevelDisplay display() {
        if (json) {
            return new JsonDisplay(out(), ids, err()::println);
        }
        return csv
                ? new CsvDisplay(out(), ids, closes, err()::println)
                : new TableDisplay(out(), ids, TerminalInfo.screen());
    }

    private void watch(
            LevelSubscriber subscriber,
            ResumePoint resume,
            LevelDisplay display,
            HeartbeatMonitor heartbeats,
            RunDuration duration) {
        subscriber.join(client.timeout());
        display.checkSelection(subscriber.view());
        resume.applyTo(subscriber, client.timeout());
        lostNs = null;
        joined = true;
        duration.begin();
        heartbeats.reset();
        err().println("Watching " + (ids.isEmpty() ? subscriber.view().indices().size() : ids.size()) + " of "
                + subscriber.view().indices().size() + " indices.");
        IdleStrategy idle = IdleMode.BACKOFF.strategy();
        while (goesOn(duration, heartbeats)) {
            int work = subscriber.poll();
            display.update(
                    subscriber.view(),
                    heartbeats.isHeard() || ((csv || json) && heartbeats.hasStopped()),
                    System.nanoTime());
            idle.idle(work);
        }
    }

    /** A closed pipe, as after {@code | head}, ends the command too. */
    private boolean goesOn(RunDuration duration, HeartbeatMonitor heartbeats) {
        return !duration.isOver() && !heartbeats.hasStopped() && !out().checkError();
    }

    /** After a failed write, the view is ahead of what was printed. */
    private void sayHowToResume(LevelView view) {
        if (joined && (csv || json) && !out().checkError()) {
            err().println("To go on from here: " + ResumePoint.optionsFor(view));
        }
    }
}
