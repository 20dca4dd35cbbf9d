package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.tool.importing.StarterFolder;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "init",
        description = "Write a small index folder for a methodology, with simulated prices.",
        footer = {"", "Example: levelwire init my-index --methodology b3-bdrx"})
@SuppressWarnings("NullAway.Init")
final class InitCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The new folder.")
    Path directory;

    @Option(
            names = "--methodology",
            paramLabel = "NAME",
            required = true,
            description = "A preset, such as sp-500-futures.")
    String methodology;

    @Override
    protected void run() {
        StarterFolder.write(directory, methodology, err()::println)
                .forEach(path -> out().println("Wrote " + SafeText.of(path.toString()) + "."));
    }
}
