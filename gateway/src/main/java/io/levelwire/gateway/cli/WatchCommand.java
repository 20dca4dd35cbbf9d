package io.levelwire.gateway.cli;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.gateway.aeron.DriverLostException;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.tool.calc.CompositeLevelListener;
import io.levelwire.gateway.tool.calc.ConstituentFiles;
import io.levelwire.gateway.tool.watch.CsvDisplay;
import io.levelwire.gateway.tool.watch.HeartbeatMonitor;
import io.levelwire.gateway.tool.watch.LevelDisplay;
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
        description = "Subscribe to a running appliance's levels, as a live table or as CSV.",
        footer = {"", "Example: levelwire watch --csv > levels.csv"})
final class WatchCommand extends Subcommand {
    @Parameters(paramLabel = "INDEX", description = "The indices to show. Default: all.")
    List<String> ids = new ArrayList<>();

    @Option(names = "--csv", description = "Print every intraday level as time,index,level,status.")
    boolean csv;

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

    @Override
    protected void run() {
        RunDuration duration = new RunDuration(seconds);

        LevelDisplay display = csv
                ? new CsvDisplay(out(), ids, closes, err()::println)
                : new TableDisplay(out(), ids, TerminalInfo.screen());
        HeartbeatMonitor heartbeats = new HeartbeatMonitor();
        LevelView view = new LevelView(
                ConstituentFiles.beside(new CompositeLevelListener(List.of(display, heartbeats)), constituents));
        heartbeats.follow(view);
        // A driver that dies with its appliance comes back with it. The view lasts, so what was missed shows as a gap.
        while (!duration.isOver() && !heartbeats.hasStopped() && !out().checkError()) {
            try {
                client.withConnection(
                        problems(),
                        connection -> watch(new LevelSubscriber(connection, view), display, heartbeats, duration));
            } catch (DriverLostException lost) {
                display.update(view, false, System.nanoTime());
            }
        }
        if (heartbeats.hasStopped()) {
            err().println("The appliance has stopped.");
        }
    }

    private void watch(
            LevelSubscriber subscriber, LevelDisplay display, HeartbeatMonitor heartbeats, RunDuration duration) {

        subscriber.join(client.timeout());
        display.checkSelection(subscriber.view());
        duration.begin();
        heartbeats.reset();
        err().println("Watching " + (ids.isEmpty() ? subscriber.view().indices().size() : ids.size()) + " of "
                + subscriber.view().indices().size() + " indices.");
        IdleStrategy idle = IdleMode.BACKOFF.strategy();
        // A closed pipe, as after `| head`, ends the command too.
        while (!duration.isOver() && !heartbeats.hasStopped() && !out().checkError()) {
            int work = subscriber.poll();
            display.update(
                    subscriber.view(), heartbeats.isHeard() || (csv && heartbeats.hasStopped()), System.nanoTime());
            idle.idle(work);
        }
    }
}
