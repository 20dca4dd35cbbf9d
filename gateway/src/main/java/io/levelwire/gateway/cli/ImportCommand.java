package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.tool.importing.FileImport;
import io.levelwire.gateway.venue.protocol.ProtocolDetection;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description =
                "Add a file to an index folder: B3's daily portfolio, B3's COTAHIST, an exchange's capture, or one of the folder's own kinds.",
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

    @Mixin
    VenueOptions venue = new VenueOptions();

    @Override
    protected void run() {
        Consumer<String> report = line -> err().println(TerminalInfo.eraseLine() + line);
        List<Path> written = venue.isGiven() || ProtocolDetection.isCapture(file)
                ? FileImport.runCapture(
                        file,
                        venue.request(file),
                        directory,
                        report,
                        replay -> new CaptureProgress(out(), err(), replay))
                : FileImport.run(file, directory, report);
        written.forEach(path -> out().println("Wrote " + SafeText.of(path.toString()) + "."));
        if (written.isEmpty()) {
            out().println("The folder has this already; nothing changed.");
        }
    }
}
