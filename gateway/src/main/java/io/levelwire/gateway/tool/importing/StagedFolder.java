package io.levelwire.gateway.tool.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.FolderVocabulary;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.folder.FolderFiles;
import io.levelwire.gateway.file.folder.IndexFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder as it would be with some more files. It is a temporary directory of links, so it can be read and checked
 * like any folder while the real one stays unchanged.
 */
final class StagedFolder implements AutoCloseable {
    /** The kinds that an {@link IndexFolder} only lists. */
    private static final Set<String> PRICE_KINDS = Set.of("closes", "ticks", "volumes", "gdp");

    private final Path target;
    private final Path directory;
    private final Consumer<String> report;
    private final Map<String, Path> added = new LinkedHashMap<>();
    private @Nullable FileConventions conventions;
    private @Nullable IndexFolder read;

    StagedFolder(Path target, Consumer<String> report) throws IOException {
        if (Files.exists(target) && !Files.isDirectory(target)) {
            throw new BadInputException(target, "this is not a folder", "name a folder, or a new one");
        }
        this.target = target;
        this.report = report;
        List<Path> present = Files.exists(target) ? list(target) : List.of();
        directory = Files.createTempDirectory("levelwire-");
        for (Path file : present) {
            Files.createSymbolicLink(directory.resolve(file.getFileName()), file.toAbsolutePath());
        }
    }

    Path resolve(String name) {
        return directory.resolve(name);
    }

    /** Returns a free name for a file that is no part of the folder until it is {@link #add added}. */
    Path scratch() throws IOException {
        return Files.createTempFile(directory, ".scratch-", "");
    }

    /** Returns the files of one kind, such as {@code closes}. */
    List<Path> files(String kind) {
        return new FolderFiles(directory).of(kind);
    }

    /** Returns the settings for reading the folder's files, without reading those. */
    FileConventions conventions() {
        if (conventions == null) {
            ProblemReport problems = problems(false);
            problems.attempt(() -> conventions = IndicesFile.conventionsBeside(resolve(IndicesFile.FILE)));
            problems.stopOnErrors();
        }
        return requireNonNull(conventions);
    }

    /** Reads the staged folder, or reports its errors and stops. It is read again only after its reference data has changed. */
    IndexFolder folder() {
        if (read == null) {
            ProblemReport problems = problems(false);
            problems.attempt(() -> read = IndexFolder.readPart(directory, FolderVocabulary.USUAL, problems));
            problems.stopOnErrors();
        }
        IndexFolder known = requireNonNull(read);
        return new IndexFolder(directory, known.definitions(), known.references(), files("closes"), files("ticks"));
    }

    private void note(String name, Path origin) {
        added.put(name, origin);
        if (name.equals(IndicesFile.FILE)) {
            conventions = null;
        }
        if (FolderFiles.kindOf(resolve(name)).filter(PRICE_KINDS::contains).isEmpty()) {
            read = null;
        }
    }

    /** Returns a collector whose messages name the user's files, not the staged links. */
    ProblemReport problems(boolean warns) {
        return problems(line -> warns);
    }

    /** The same, with only the warnings that name an added file. */
    ProblemReport problemsOfAdded() {
        return problems(line -> added.keySet().stream().anyMatch(line::contains));
    }

    private ProblemReport problems(Predicate<String> isWanted) {
        return new ProblemReport(line -> {
            if (!line.startsWith("warning") || isWanted.test(line)) {
                for (Map.Entry<String, Path> file : added.entrySet()) {
                    line = line.replace(resolve(file.getKey()) + ":", file.getValue() + ":");
                }
                report.accept(line.replace(directory.toString(), target.toString()));
            }
        });
    }

    /** Tells whether closes were added, or the keys by which they are read may have changed. */
    boolean affectsCloses() {
        return added.keySet().stream()
                .anyMatch(name -> name.equals(IndicesFile.FILE)
                        || FolderFiles.kindOf(resolve(name)).equals(Optional.of("closes")));
    }

    void write(String name, String text) throws IOException {
        Path file = resolve(name);
        if (!Files.exists(file) || !Arrays.equals(Files.readAllBytes(file), text.getBytes(UTF_8))) {
            Files.deleteIfExists(file);
            Files.writeString(file, text);
            note(name, target.resolve(name));
        }
    }

    /** Adds a file under a free name, unless the folder has the same bytes already. */
    void add(String stem, String extension, Path content, Path origin) throws IOException {
        for (Path file : list(directory)) {
            if (FolderFiles.kindOf(file).isPresent()
                    && Files.isRegularFile(file)
                    && Files.mismatch(file, content) < 0) {
                return;
            }
        }
        // A folder does not read a workbook or archive that has the stem of a CSV file.
        Set<String> taken = list(directory).stream()
                .map(file -> FolderFiles.stemOf(file).toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        String free = stem;
        for (int n = 2; taken.contains(free.toLowerCase(Locale.ROOT)); n++) {
            free = stem + "-" + n;
        }
        String name = free + extension;
        Files.createSymbolicLink(resolve(name), content.toAbsolutePath());
        note(name, origin);
    }

    /** Copies the new files into the folder, and returns them. All are copied before any is renamed into place. */
    List<Path> commit() throws IOException {
        if (added.isEmpty()) {
            return List.of();
        }
        boolean isNew = !Files.exists(target);
        Path parts = Files.createTempDirectory(Files.createDirectories(target), ".import-");
        try {
            for (String name : added.keySet()) {
                try (InputStream content = Files.newInputStream(resolve(name))) {
                    Files.copy(content, parts.resolve(name));
                }
            }
            for (String name : added.keySet()) {
                Files.move(parts.resolve(name), target.resolve(name), StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            delete(parts);
            if (isNew && list(target).isEmpty()) {
                Files.delete(target);
            }
        }
        return added.keySet().stream().map(target::resolve).toList();
    }

    @Override
    public void close() throws IOException {
        delete(directory);
    }

    /** Removes a flat directory. Links are not followed. */
    private static void delete(Path directory) throws IOException {
        for (Path file : list(directory)) {
            Files.delete(file);
        }
        Files.delete(directory);
    }

    private static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.sorted().toList();
        }
    }
}
