package io.levelwire.gateway.cli;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.DriverLostException;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.client.BasketSubscriber;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.tool.calc.CompositeLevelListener;
import io.levelwire.gateway.tool.calc.ConstituentFiles;
import io.levelwire.gateway.tool.watch.CsvDisplay;
import io.levelwire.gateway.tool.watch.CurrentBasketFiles;
import io.levelwire.gateway.tool.watch.HeartbeatMonitor;
import io.levelwire.gateway.tool.watch.JsonDisplay;
import io.levelwire.gateway.tool.watch.JsonLinesDisplay;
import io.levelwire.gateway.tool.watch.LevelDisplay;
import io.levelwire.gateway.tool.watch.ResumePoint;
import io.levelwire.gateway.tool.watch.TableDisplay;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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

    @Option(
            names = "--format",
            paramLabel = "F",
            description = "table (the default), csv, json, or jsonl: each level and close as one flat line of JSON.")
    @Nullable
    String format;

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
            description = "Write the current baskets into this folder at once, then each closing and opening basket.")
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
    private String chosen = "table";

    @Override
    protected void run() {
        chooseFormat();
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
                        problems(), connection -> watch(connection, view, resume, display, heartbeats, duration));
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

    private void chooseFormat() {
        if (csv && json) {
            throw new BadInputException("--csv and --json exclude each other", "give one of them");
        }
        String implied = csv ? "csv" : json ? "json" : "table";
        chosen = format == null ? implied : format.toLowerCase(Locale.ROOT);
        if (!List.of("table", "csv", "json", "jsonl").contains(chosen)) {
            throw new BadInputException(
                    "--format " + SafeText.of(chosen) + " is no format", "give table, csv, json or jsonl");
        }
        if ((csv || json) && !chosen.equals(implied)) {
            throw new BadInputException(
                    "--" + implied + " and --format " + chosen + " exclude each other", "give one of them");
        }
    }

    /** Tells whether a failed write means only that a script has read enough. One to a file is still an error. */
    boolean endsWithItsReader() {
        return chosen.equals("jsonl") && !Files.isRegularFile(Path.of("/dev/stdout"));
    }

    private boolean isForPrograms() {
        return !chosen.equals("table");
    }

    private LevelDisplay display() {
        return switch (chosen) {
            case "csv" -> new CsvDisplay(out(), ids, closes, err()::println);
            case "json" -> new JsonDisplay(out(), ids, err()::println);
            case "jsonl" -> new JsonLinesDisplay(out(), ids, err()::println);
            default -> new TableDisplay(out(), ids, TerminalInfo.screen());
        };
    }

    private void watch(
            DriverConnection connection,
            LevelView view,
            ResumePoint resume,
            LevelDisplay display,
            HeartbeatMonitor heartbeats,
            RunDuration duration) {
        LevelSubscriber subscriber = new LevelSubscriber(connection, view);
        subscriber.join(client.timeout());
        display.checkSelection(subscriber.view());
        resume.applyTo(subscriber, client.timeout());
        if (!joined && from.isEmpty()) {
            display.onJoin(view);
        }
        BasketSubscriber baskets = fetchBaskets(connection, display.selected(view));
        lostNs = null;
        joined = true;
        duration.begin();
        heartbeats.reset();
        err().println("Watching " + (ids.isEmpty() ? subscriber.view().indices().size() : ids.size()) + " of "
                + subscriber.view().indices().size() + " indices.");
        IdleStrategy idle = IdleMode.BACKOFF.strategy();
        // The baskets are worth a wait beyond --seconds.
        while (goesOn(duration, heartbeats)
                || (baskets != null && baskets.remaining() > 0 && !duration.isSignalled() && canGoOn(heartbeats))) {
            int work = subscriber.poll() + (baskets == null ? 0 : baskets.poll());
            display.update(
                    subscriber.view(),
                    heartbeats.isHeard() || (isForPrograms() && heartbeats.hasStopped()),
                    System.nanoTime());
            idle.idle(work);
        }
        if (baskets != null && baskets.remaining() > 0 && !out().checkError()) {
            err().println("Current baskets that had not come yet: " + baskets.remaining() + ".");
        }
    }

    private @Nullable BasketSubscriber fetchBaskets(DriverConnection connection, List<IndexLevel> indices) {
        if (constituents == null) {
            return null;
        }
        BasketSubscriber baskets = new BasketSubscriber(
                connection, client.timeout(), new CurrentBasketFiles(constituents, err()::println)::write);
        baskets.fetch(indices);
        return baskets;
    }

    private boolean goesOn(RunDuration duration, HeartbeatMonitor heartbeats) {
        return !duration.isOver() && canGoOn(heartbeats);
    }

    /** A closed pipe, as after {@code | head}, ends the command too. */
    private boolean canGoOn(HeartbeatMonitor heartbeats) {
        return !heartbeats.hasStopped() && !out().checkError();
    }

    /** After a failed write, the view is ahead of what was printed. */
    private void sayHowToResume(LevelView view) {
        if (joined && isForPrograms() && !out().checkError()) {
            err().println("To go on from here: " + ResumePoint.optionsFor(view));
        }
    }
}
