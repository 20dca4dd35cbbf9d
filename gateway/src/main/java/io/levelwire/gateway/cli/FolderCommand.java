package io.levelwire.gateway.cli;

import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** A command whose first argument is an index folder. */
@SuppressWarnings("NullAway.Init")
abstract class FolderCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "The index folder.")
    Path directory;
}
