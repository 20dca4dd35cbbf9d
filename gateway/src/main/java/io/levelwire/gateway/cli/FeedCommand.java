package io.levelwire.gateway.cli;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.gateway.client.FileFeed;
import io.levelwire.gateway.client.IngressConnection;
import io.levelwire.gateway.client.MarketDataIngress;
import io.levelwire.gateway.client.VenueTicks;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.tool.feed.LiveFeed;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.live.LiveConfig;
import io.levelwire.gateway.venue.protocol.CaptureReplay;
import io.levelwire.gateway.venue.protocol.ReplaySummary;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongBiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "feed",
        description = "Publish tick and close files, or an exchange's packets, to a running appliance.",
        footer = {
            "",
            "Example: levelwire feed examples/first/ticks.csv --speed max",
            "Example: levelwire feed --protocol cme-mdp3 --config cme.toml"
        })
@SuppressWarnings("NullAway.Init")
final class FeedCommand extends Subcommand {
    @Parameters(
            paramLabel = "FILE",
            arity = "0..*",
            description =
                    "Files in the form of ticks.csv or closes.csv, or captures with --protocol. They are merged in time order.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--speed",
            paramLabel = "X|max",
            description = "A multiple of real time, or as fast as the appliance goes. Default: 1.")
    @Nullable
    String speed;

    @Option(
            names = "--finish",
            description = "At the end, run feed time on until the last day has closed, as calc does.")
    boolean finish;

    @Option(
            names = "--source",
            paramLabel = "N",
            description =
                    "Number the ticks as this source, 1 to 255. A second feed of the same files then goes on where the journal ends, or is a B line. With --protocol the default is 1.")
    @Nullable
    Integer source;

    @Option(names = "--first-sequence", paramLabel = "N", description = "With --source, the first number. Default: 1.")
    long firstSequence = 1;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "With --protocol, receive live on the UDP addresses in this TOML file.")
    @Nullable
    Path config;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "With --config, stop after this long. Default: at SIGINT or SIGTERM.")
    @Nullable
    Double seconds;

    @Mixin
    VenueOptions venue = new VenueOptions();

    @Mixin
    ClientOptions client = new ClientOptions();

    @Override
    protected void run() {
        double speedFactor = speed == null ? 1 : OptionValues.speed(speed);
        if ((source != null && (source < 1 || source > 255)) || firstSequence < 1) {
            throw new BadInputException(
                    "--source or --first-sequence is out of range",
                    "give a source from 1 to 255, and a sequence from 1");
        }
        ProblemReport problems = problems();
        if (config != null) {
            feedLive(config, problems);
        } else if (files.isEmpty()) {
            throw new BadInputException(
                    "there is nothing to feed", "name a FILE, or give --protocol and --config for a live feed");
        } else if (seconds != null) {
            throw new BadInputException(
                    "--seconds is for a live feed", "leave it out, or give --config in place of the files");
        } else if (venue.isGiven()) {
            feedCaptures(speedFactor, problems);
        } else {
            feedFiles(speedFactor, problems);
        }
        problems.stopOnErrors();
    }

    private void feedLive(Path file, ProblemReport problems) {
        if (!files.isEmpty() || speed != null || finish) {
            throw new BadInputException(
                    "a live feed takes no FILE, --speed or --finish", "leave them out, or leave out --config");
        }
        VenueRequest request = venue.request();
        String protocol = request.venue().protocol();
        if (!request.venue().isLive()) {
            throw new BadInputException(protocol + " is not sent over UDP", "name its files in place of --config");
        }
        RunDuration duration = new RunDuration(seconds);
        LiveFeed feed = new LiveFeed(request, LiveConfig.read(file, protocol, problems), venueSource(), firstSequence);
        client.withChannels(
                problems, channels -> feed.run(channels, client.timeout(), duration, problems, err()::println));
    }

    private void feedCaptures(double speedFactor, ProblemReport problems) {
        VenueRequest request = venue.request();
        VenueTicks ticks = new VenueTicks(new TickWriter(venueSource(), firstSequence), problems::warning);
        VenueContext context = request.newContext(ticks, problems);
        try (CaptureReplay replay = request.replay(files, context, problems)) {
            problems.stopOnErrors();
            send(venueSource(), speedFactor, problems, (ingress, feed) -> {
                ticks.sendTo(ingress, feed);
                CaptureProgress progress = new CaptureProgress(out(), err(), replay);
                try {
                    while (progress.getAsBoolean() && replay.step()) {
                        ingress.poll();
                    }
                } catch (BadInputException e) {
                    ingress.flush();
                    throw e;
                }
                ReplaySummary.checkNames(context, problems);
                if (finish) {
                    ingress.send(ticks.end());
                }
                err().print(TerminalInfo.eraseLine());
                ReplaySummary.lines(context).forEach(err()::println);
                return ticks.ticks();
            });
        }
    }

    private int venueSource() {
        return source == null ? 1 : source;
    }

    private void feedFiles(double speedFactor, ProblemReport problems) {
        FileConventions conventions = IndicesFile.conventionsBeside(files.get(0));
        Map<Boolean, List<Path>> isTicks =
                files.stream().collect(Collectors.partitioningBy(file -> hasTimes(file, conventions)));
        try (Timeline timeline = new Timeline(
                requireNonNull(isTicks.get(false)), requireNonNull(isTicks.get(true)), conventions, problems)) {
            problems.stopOnErrors();
            if (source != null) {
                timeline.numberAs(source, firstSequence);
            }
            send(source, speedFactor, problems, (ingress, feed) -> {
                Runnable progress = TerminalInfo.progress(err(), timeline);
                while (!timeline.hasBadRow() && timeline.sendNext(feed)) {
                    progress.run();
                }
                if (finish && !timeline.hasBadRow()) {
                    ingress.send(timeline.end());
                }
                return timeline.tickRows();
            });
        }
    }

    /** Connects, and runs a player that returns how many ticks it had. What the journal has of a source is left out. */
    private void send(
            @Nullable Integer numbered,
            double speedFactor,
            ProblemReport problems,
            ToLongBiFunction<MarketDataIngress, FileFeed> player) {
        client.withChannels(problems, channels -> {
            try (IngressConnection connection = IngressConnection.open(channels, client.timeout())) {
                if (!connection.isReported()) {
                    problems.warning(
                            "the appliance does not report what it has journaled, so nothing is sent again if it restarts; "
                                    + IngressConnection.remedyForNoReports(channels));
                }
                MarketDataIngress ingress = connection.ingress();
                FileFeed feed = new FileFeed(ingress, speedFactor);
                if (numbered != null) {
                    feed.skip(ingress.journaled(numbered) - firstSequence + 1);
                }
                long ticks = player.applyAsLong(ingress, feed);
                ingress.flush();
                err().print(TerminalInfo.eraseLine());
                err().printf(Locale.ROOT, "Sent %,d ticks in %,d messages.%n", ticks, ingress.sent());
                if (feed.skipped() > 0) {
                    err().printf(
                                    Locale.ROOT,
                                    "The journal already had source %d up to number %,d, so those were left out. For other ticks, give --first-sequence.%n",
                                    numbered,
                                    firstSequence + feed.skipped() - 1);
                }
                if (ingress.refusals() > 0) {
                    problems.error("the appliance refused " + ingress.refusals()
                            + " inputs meanwhile; its log gives the reasons");
                }
                if (!connection.hasEveryPartition()) {
                    problems.warning("not every partition was running; the others have missed ticks");
                }
            }
        });
    }

    private static boolean hasTimes(Path file, FileConventions conventions) {
        try (CsvTable table = CsvTable.open(file, conventions, "symbol")) {
            // Ticks may call a trade its price too, but only closes have that beside a date.
            boolean isCloses =
                    table.column("date").isPresent() && table.column("price").isPresent() && !table.hasExactly("last");
            return table.column("time").isPresent() && !isCloses;
        }
    }
}
