package io.levelwire.gateway.cli;

import picocli.CommandLine.Parameters;
import java.nio.file.Path;
/** A command whose first argument is a journal. */
@SuppressWarnings("NullAway.Init")
abstract class JournalCommand extends Subcommand {
@Parameters(index = "0", paramLabel = "J", description = "The journal's directory.")
Path journal;
}
