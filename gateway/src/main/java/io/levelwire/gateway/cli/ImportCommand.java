package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.tool.importing.FileImport;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description =
                "Add a file to an index folder: B3's daily portfolio, B3's COTAHIST, or one of the folder's own kinds.",
        footer = {"", "Example: levelwire import IBOVDia_07-07-25.csv --into ibovespa"})
@SuppressWarnings("NullAway.Init")
final class ImportCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", description = "The file, as it was downloaded or saved.")
    Path file;

    @Option(
            names = "--into",
            paramLabel = "DIR",
            required = true,
            description = "The index folder. It is made if need be.")
    Path directory;

    @Override
    protected void run() {
        List<Path> written = FileImport.run(file, directory, err()::println);
        written.forEach(path -> out().println("Wrote " + SafeText.of(path.toString()) + "."));
        if (written.isEmpty()) {
            out().println("The folder has this already; nothing changed.");
        }
    }
}
