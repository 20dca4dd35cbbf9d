package io.levelwire.gateway.cli;

import io.levelwire.gateway.core.Replay;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = "Recompute a journal from its inputs, and compare every byte of its outputs.",
        footer = {"", "Example: levelwire replay /var/lib/levelwire/journal"})
@SuppressWarnings("NullAway.Init")
final class ReplayCommand extends Subcommand {
    @Parameters(paramLabel = "J", description = "The journal's directory.")
    Path journal;

    @Override
    protected void run() {
        out().println("ok: " + Replay.of(journal).summary());
    }
}
