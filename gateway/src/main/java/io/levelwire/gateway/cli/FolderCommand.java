package io.levelwire.gateway.cli;

import picocli.CommandLine.Parameters;
import java.nio.file.Path;
/** A command whose first argument is an index folder. */
@SuppressWarnings("NullAway.Init")
abstract class FolderCommand extends Subcommand {
@Parameters(index = "0", paramLabel = "DIR", description = "The index folder.")
Path directory;
}
