package io.levelwire.gateway.cli;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.gateway.history.ConstituentFiles;
import io.levelwire.gateway.history.Listeners;
import io.levelwire.gateway.transport.DriverLostException;
import io.levelwire.gateway.transport.Idling;
import io.levelwire.gateway.transport.LevelStreams;
import io.levelwire.gateway.watch.CsvDisplay;
import io.levelwire.gateway.watch.Display;
import io.levelwire.gateway.watch.Selection;
import io.levelwire.gateway.watch.Signal;
import io.levelwire.gateway.watch.TableDisplay;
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
        Lifetime lifetime = new Lifetime(seconds);
        Selection selection = new Selection(ids);
        Display display = csv
                ? new CsvDisplay(out(), selection, closes, err()::println)
                : new TableDisplay(out(), selection, Terminal.screen());
        Signal signal = new Signal();
        LevelView view = new LevelView(ConstituentFiles.beside(new Listeners(List.of(display, signal)), constituents));
        signal.follow(view);
        // A driver that dies with its appliance comes back with it. The view lasts, so what was missed shows as a gap.
        while (!lifetime.isOver() && !signal.hasStopped() && !out().checkError()) {
            try {
                client.withLink(
                        problems(), link -> watch(new LevelStreams(link, view), selection, display, signal, lifetime));
            } catch (DriverLostException lost) {
                display.update(view, false, System.nanoTime());
            }
        }
        if (signal.hasStopped()) {
            err().println("The appliance has stopped.");
        }
    }

    private void watch(LevelStreams streams, Selection selection, Display display, Signal signal, Lifetime lifetime) {
        streams.join(client.patience());
        selection.check(streams.view());
        lifetime.begin();
        signal.reset();
        err().println("Watching " + (ids.isEmpty() ? streams.view().indices().size() : ids.size()) + " of "
                + streams.view().indices().size() + " indices.");
        IdleStrategy idle = Idling.BACKOFF.strategy();
        // A closed pipe, as after `| head`, ends the command too.
        while (!lifetime.isOver() && !signal.hasStopped() && !out().checkError()) {
            int work = streams.poll();
            display.update(streams.view(), signal.isHeard() || (csv && signal.hasStopped()), System.nanoTime());
            idle.idle(work);
        }
    }
}
