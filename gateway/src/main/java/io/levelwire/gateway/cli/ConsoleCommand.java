package io.levelwire.gateway.cli;

import io.aeron.CommonContext;
import io.levelwire.gateway.console.Console;
import io.levelwire.gateway.console.Vitals;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.incident.Moment;
import io.levelwire.gateway.incident.Span;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.transport.Wiring;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "console",
        description = "Serve the read-only web console for a journal, on loopback. run and demo do this by themselves.",
        footer = {"", "Example: levelwire console J --at 2025-06-03T20:00Z"})
@SuppressWarnings("NullAway.Init")
final class ConsoleCommand extends Subcommand {
    @Parameters(paramLabel = "J", description = "The journal's directory.")
    Path journal;

    @Option(names = "--port", paramLabel = "PORT", description = "Default: a free one.")
    int port;

    @Option(
            names = "--at",
            paramLabel = "T",
            description = "Show this time, in UTC unless it has an offset. Default: the journal's end, as it grows.")
    @Nullable
    String at;

    @Option(
            names = "--aeron-dir",
            paramLabel = "DIR",
            description = "The driver of the appliance that is writing it, for its counters.")
    @Nullable
    Path directory;

    @Option(
            names = "--levels-channel",
            paramLabel = "URI",
            description = "With --aeron-dir, that appliance's. Default: aeron:ipc.")
    String levelsChannel = CommonContext.IPC_CHANNEL;

    @Option(names = "--partition", paramLabel = "K/N", description = "With --aeron-dir, that appliance's.")
    @Nullable
    String partition;

    @Override
    protected void run() {
        if (at != null && directory != null) {
            throw new BadInputException("--at shows the past, and --aeron-dir the present", "give one of them");
        }
        JournalReader.open(journal).close();
        Vitals vitals = directory == null
                ? null
                : new Vitals(
                        new Wiring(directory, CommonContext.IPC_CHANNEL, levelsChannel, CommonContext.IPC_CHANNEL),
                        PartitionOption.parse(partition));
        try (Console console =
                new Console(port, journal, Span.between(null, Moment.parse(at)).last(), vitals)) {
            Lifetime lifetime = new Lifetime(null);
            lifetime.begin();
            out().println("Console: " + console.address());
            out().flush();
            lifetime.await();
        }
    }
}
