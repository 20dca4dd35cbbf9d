package io.levelwire.gateway.folder;

import io.levelwire.gateway.definition.Definitions;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.fault.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a folder's CSV files by kind: {@code ticks.csv}, {@code ticks-2025-07-07.csv.gz} and so on. */
final class FolderFiles {
    private final List<Path> files;

    FolderFiles(Path directory) {
        if (!Files.isDirectory(directory)) {
            throw new BadInputException(
                    Location.of(directory), "this is not a folder", "give the folder that holds " + Definitions.FILE);
        }
        try (Stream<Path> listing = Files.list(directory)) {
            files = listing.sorted().toList();
        } catch (IOException e) {
            throw new EnvironmentException("cannot list " + directory, "check its permissions", e);
        }
    }

    /** Returns the files of one kind, in the order of their names. */
    List<Path> of(String kind) {
        Pattern name = Pattern.compile(kind + "(-.*)?\\.csv(\\.gz)?", Pattern.CASE_INSENSITIVE);
        return files.stream()
                .filter(file -> name.matcher(file.getFileName().toString()).matches())
                .toList();
    }
}
