package io.levelwire.gateway.cli;

import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.client.FileFeed;
import io.levelwire.gateway.client.MarketDataIngress;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.client.ResendingIngress;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.timeline.Timeline;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "feed",
        description = "Publish tick and close files to a running appliance.",
        footer = {"", "Example: levelwire feed examples/first/ticks.csv --speed max"})
@SuppressWarnings("NullAway.Init")
final class FeedCommand extends Subcommand {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Files in the form of ticks.csv or closes.csv. They are merged in time order.")
    List<Path> files;

    @Option(
            names = "--speed",
            paramLabel = "X|max",
            description = "A multiple of real time, or as fast as the appliance goes. Default: 1.")
    String speed = "1";

    @Option(
            names = "--finish",
            description = "At the end, run feed time on until the last day has closed, as calc does.")
    boolean finish;

    @Option(
            names = "--source",
            paramLabel = "N",
            description =
                    "Number the ticks as this source, 1 to 255. A second feed of the same files then goes on where the journal ends, or is a B line.")
    @Nullable
    Integer source;

    @Option(names = "--first-sequence", paramLabel = "N", description = "With --source, the first number. Default: 1.")
    long firstSequence = 1;

    @Mixin
    ClientOptions client = new ClientOptions();

    @Override
    protected void run() {
        double speedFactor = OptionValues.speed(speed);
        if (source != null && (source < 1 || source > 255 || firstSequence < 1)) {
            throw new BadInputException(
                    "--source or --first-sequence is out of range",
                    "give a source from 1 to 255, and a sequence from 1");
        }
        ProblemReport problems = problems();
        FileConventions conventions = IndicesFile.conventionsBeside(files.get(0));
        Map<Boolean, List<Path>> isTicks =
                files.stream().collect(Collectors.partitioningBy(file -> hasTimes(file, conventions)));
        try (Timeline timeline = new Timeline(
                requireNonNull(isTicks.get(false)), requireNonNull(isTicks.get(true)), conventions, problems)) {
            problems.stopOnErrors();
            if (source != null) {
                timeline.numberAs(source, firstSequence);
            }
            client.withChannels(problems, channels -> connectAndSend(timeline, channels, speedFactor, problems));
        }
        problems.stopOnErrors();
    }

    private void connectAndSend(Timeline timeline, ChannelConfig channels, double speedFactor, ProblemReport problems) {
        boolean isCluster = !channels.nodes().isNone();
        boolean expectsReports = !isCluster && channels.feedReportChannel().isPresent();
        try (ResendingIngress publisher = expectsReports ? connectIfReported(channels) : null) {
            if (publisher != null) {
                send(timeline, publisher, speedFactor, problems);
                if (!publisher.hasEveryPartition()) {
                    problems.warning("not every partition was running; the others have missed ticks");
                }
                return;
            }
        }
        try (DriverConnection connection = DriverConnection.connect(channels, client.timeout());
                MarketDataIngress publisher = isCluster
                        ? new ClusterClient(connection, client.timeout())
                        : new MarketDataPublisher(connection, client.timeout())) {
            if (!isCluster) {
                problems.warning(
                        "the appliance does not report what it has journaled, so nothing is sent again if it restarts; "
                                + (expectsReports
                                        ? "upgrade it"
                                        : "give both a --levels-channel that is multicast or has control="));
            }
            send(timeline, publisher, speedFactor, problems);
        }
    }

    /** Returns null if an appliance takes market data and sends no reports, as one of the first release does. */
    private @Nullable ResendingIngress connectIfReported(ChannelConfig channels) {
        try {
            return new ResendingIngress(channels, client.timeout());
        } catch (EnvironmentException noReports) {
            try (DriverConnection connection = DriverConnection.connect(channels, Duration.ZERO);
                    MarketDataPublisher probe = new MarketDataPublisher(connection, Duration.ofSeconds(1))) {
                probe.connect();
                return null;
            } catch (EnvironmentException noAppliance) {
                throw noReports;
            }
        }
    }

    private void send(Timeline timeline, MarketDataIngress publisher, double speedFactor, ProblemReport problems) {
        publisher.connect();
        FileFeed feed = new FileFeed(publisher, speedFactor);
        if (source != null) {
            feed.skip(publisher.journaled(source) - firstSequence + 1);
        }
        Runnable progress = TerminalInfo.progress(err(), timeline);
        while (!timeline.hasBadRow() && timeline.sendNext(feed)) {
            progress.run();
        }
        if (finish && !timeline.hasBadRow()) {
            publisher.send(timeline.end());
        }
        publisher.flush();
        err().print(TerminalInfo.eraseLine());
        err().printf(Locale.ROOT, "Sent %,d ticks in %,d messages.%n", timeline.tickRows(), publisher.sent());
        if (feed.skipped() > 0) {
            err().printf(
                            Locale.ROOT,
                            "The journal already had source %d up to number %,d, so those were left out. For other ticks, give --first-sequence.%n",
                            source,
                            firstSequence + feed.skipped() - 1);
        }
        if (publisher.refusals() > 0) {
            problems.error(
                    "the appliance refused " + publisher.refusals() + " inputs meanwhile; its log gives the reasons");
        }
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
