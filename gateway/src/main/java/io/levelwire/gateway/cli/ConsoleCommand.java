package io.levelwire.gateway.cli;

import static io.aeron.CommonContext.IPC_CHANNEL;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.tool.console.ConsoleServer;
import io.levelwire.gateway.tool.console.HealthReport;
import io.levelwire.gateway.tool.incident.InclusiveRange;
import io.levelwire.gateway.tool.incident.TimeArgument;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "console",
        description = "Serve the read-only web console for a journal, on loopback. run and demo do this by themselves.",
        footer = {"", "Example: levelwire console J --at 2025-06-03T20:00Z"})
final class ConsoleCommand extends JournalCommand {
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
    String levelsChannel = IPC_CHANNEL;

    @Option(names = "--partition", paramLabel = "K/N", description = "With --aeron-dir, that appliance's.")
    @Nullable
    String partition;

    @Override
    protected void run() {
        if (at != null && directory != null) {
            throw new BadInputException("--at shows the past, and --aeron-dir the present", "give one of them");
        }
        JournalReader.open(journal).close();
        HealthReport health = directory == null
                ? null
                : new HealthReport(
                        new ChannelConfig(directory, IPC_CHANNEL, levelsChannel, IPC_CHANNEL),
                        OptionValues.partition(partition));
        long untilNs = InclusiveRange.between(null, TimeArgument.parse(at)).last();
        try (ConsoleServer console = new ConsoleServer(port, journal, untilNs, health)) {
            RunDuration duration = new RunDuration(null);
            duration.begin();
            out().println("Console: " + console.address());
            out().flush();
            duration.await();
        }
    }
}
