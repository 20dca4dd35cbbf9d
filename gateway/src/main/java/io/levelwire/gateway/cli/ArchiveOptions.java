package io.levelwire.gateway.cli;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.journal.ArchiveDirectory;
import io.levelwire.gateway.journal.ArchiveScope;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** Which archives a tool reads together with its journal. */
final class ArchiveOptions {
    @Option(
            names = "--archive",
            paramLabel = "DIR",
            description = "Read this archive too. Default: those that J was archived to. J may itself be an archive.")
    List<Path> archives = new ArrayList<>();

    @Option(names = "--no-archive", description = "Read only what is in J.")
    boolean none;

    /** Does a tool's work with the archives in scope. */
    void reading(Path journal, Consumer<String> log, Runnable work) {
        if (none && !archives.isEmpty()) {
            throw new BadInputException("--archive and --no-archive contradict each other", "give one of them");
        }
        ArchiveScope scope =
                ArchiveScope.open(journal, none || !archives.isEmpty() ? archives : recorded(journal, log));
        try (scope) {
            work.run();
        }
    }

    private static List<Path> recorded(Path journal, Consumer<String> log) {
        List<Path> found = new ArrayList<>();
        for (Path archive : ArchiveDirectory.of(journal)) {
            if (ArchiveDirectory.exists(archive)) {
                found.add(archive);
            } else {
                log.accept("warning: the archive " + archive
                        + " is not there, so its files are not read; if it has moved, give --archive DIR");
            }
        }
        return found;
    }
}
