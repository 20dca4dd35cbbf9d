package io.levelwire.gateway.folder;

import io.levelwire.gateway.definition.Definitions;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.fault.Location;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.table.Printable;
import io.levelwire.gateway.table.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a folder's CSV files by kind: {@code ticks.csv}, {@code ticks-2025-07-07.csv.gz} and so on. */
final class FolderFiles {
    private static final List<String> KINDS =
            List.of("instruments", "compositions", "closes", "ticks", "actions", "disruptions", "volumes", "gdp");
    private static final Pattern TABLE = Pattern.compile("([a-z]+).*\\.(csv|tsv|txt|xls.?|ods|zip)(\\.[a-z0-9]+)?");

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
        Pattern name = Pattern.compile(Pattern.quote(kind) + "(-.*)?\\.csv(\\.gz)?", Pattern.CASE_INSENSITIVE);
        return files.stream()
                .filter(file -> name.matcher(file.getFileName().toString()).matches())
                .toList();
    }

    /** Warns of files such as {@code close.csv} or {@code closes.xlsx}, which look meant for the folder but are not read. */
    void warnOfStrays(Problems problems) {
        Set<Path> read = KINDS.stream().flatMap(kind -> of(kind).stream()).collect(Collectors.toSet());
        for (Path file : files) {
            Matcher name = TABLE.matcher(file.getFileName().toString().toLowerCase(Locale.ROOT));
            if (!read.contains(file) && name.matches()) {
                Spelling.nearest(name.group(1), KINDS)
                        .ifPresent(kind -> problems.warning(
                                Printable.of(file.toString()) + ": this file is not read; if it should be, save it as "
                                        + kind + ".csv or " + kind + "-SUFFIX.csv"));
            }
        }
    }
}
