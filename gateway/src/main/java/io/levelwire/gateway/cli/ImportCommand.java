package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.tool.importing.DownloadName;
import io.levelwire.gateway.tool.importing.FileImport;
import io.levelwire.gateway.tool.importing.ImportRequest;
import io.levelwire.gateway.tool.importing.ImportResult;
import io.levelwire.gateway.venue.protocol.ProtocolDetection;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description =
                "Add files to an index folder: price downloads, a fund's holdings, B3's daily portfolio or COTAHIST, an exchange's capture, or the folder's own kinds.",
        footer = {
            "",
            "Examples: levelwire import AAA.csv BBB.csv --into my-index",
            "          levelwire import download.csv --symbol AAA --into my-index",
            "          levelwire import holdings.csv --basket MY-INDEX --into my-index"
        })
@SuppressWarnings("NullAway.Init")
final class ImportCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "The files, as they were downloaded or saved.")
    List<Path> files;

    @Option(
            names = "--into",
            paramLabel = "DIR",
            required = true,
            description = "The index folder. It is made if need be.")
    Path directory;

    @Option(
            names = "--symbol",
            paramLabel = "S",
            description = "The file is this symbol's price history. Default: the symbol in its header or its name.")
    @Nullable
    String symbol;

    @Option(
            names = "--basket",
            paramLabel = "B",
            description =
                    "The file is a fund's holdings, which become a composition of this basket. --date replaces the file's own date.")
    @Nullable
    String basket;

    @Mixin
    VenueOptions venue = new VenueOptions();

    @Override
    protected void run() {
        Consumer<String> report = line -> err().println(TerminalInfo.eraseLine() + line);
        ImportResult result = symbol == null
                        && basket == null
                        && (venue.isGiven() || files.stream().anyMatch(ProtocolDetection::isCapture))
                ? FileImport.runCapture(
                        files, venue::request, directory, report, replay -> new CaptureProgress(out(), err(), replay))
                : FileImport.run(request(), directory, report);
        err().flush();
        result.written().forEach(path -> out().println("Wrote " + SafeText.of(path.toString()) + "."));
        if (result.written().isEmpty()) {
            out().println("The folder has this already; nothing changed.");
        }
        out().flush();
        if (!result.nextStep().isEmpty()) {
            err().println(result.nextStep());
        }
    }

    private ImportRequest request() {
        if (basket != null && (symbol != null || venue.isGivenBesideDate())) {
            throw new BadInputException(
                    "--basket is for a fund's holdings, and goes with no other option than --date",
                    "leave out the others");
        }
        if (symbol != null && venue.isGiven()) {
            throw new BadInputException(
                    "--symbol is for a price history, and the other options are for a capture",
                    "leave out one or the other");
        }
        if (symbol != null
                && files.stream()
                                .flatMap(file -> DownloadName.symbolOf(file).stream())
                                .distinct()
                                .count()
                        > 1) {
            throw new BadInputException(
                    "--symbol names one symbol, but the files are named after several",
                    "leave it out, or import one file at a time");
        }
        return new ImportRequest(files, symbol, basket, venue.tradingDate());
    }
}
