package io.levelwire.gateway.cli;

import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** A command whose first argument is a journal. */
@SuppressWarnings("NullAway.Init")
abstract class JournalCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "J", description = "The journal's directory.")
    Path journal;
}
