package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.tool.importing.BasketStarter;
import io.levelwire.gateway.tool.importing.NextStep;
import io.levelwire.gateway.tool.importing.StarterFolder;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        description = "Start an index folder: for a basket of your own, or for a methodology with simulated prices.",
        footer = {"", "Examples: levelwire init my-index", "          levelwire init bdrx --methodology b3-bdrx"})
@SuppressWarnings("NullAway.Init")
final class InitCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The new folder.")
    Path directory;

    @Option(
            names = "--methodology",
            paramLabel = "NAME",
            description = "A preset, such as sp-500-futures. Default: an equity basket that you fill in.")
    @Nullable
    String methodology;

    @Override
    protected void run() {
        List<Path> written = methodology == null
                ? BasketStarter.write(directory, err()::println)
                : StarterFolder.write(directory, methodology, err()::println);
        written.forEach(path -> out().println("Wrote " + SafeText.of(path.toString()) + "."));
        out().flush();
        err().println(methodology == null ? NextStep.importPrices(directory) : NextStep.calculate(directory));
    }
}
