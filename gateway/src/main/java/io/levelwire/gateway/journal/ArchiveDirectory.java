package io.levelwire.gateway.journal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A directory of archived queue files. Its manifest lists them, since nothing else would show that the oldest or the newest
 * has gone missing. An archive of the first release has no manifest, and its files are not compressed.
 */
public record ArchiveDirectory(Path path) {
    static final String MANIFEST = "levelwire.archive";

    /** In a journal, the directories that it has been archived to. */
    private static final String LOCATIONS = "archives";

    /** Tells whether a directory is an archive. */
    public static boolean exists(Path path) {
        try {
            return Files.isDirectory(path)
                    && !JournalReader.exists(path)
                    && (Files.exists(path.resolve(MANIFEST))
                            || (!Files.exists(path.resolve(JournalDirectory.LOCK))
                                    && !JournalFiles.in(path).isEmpty()));
        } catch (IOException e) {
            throw new JournalDirectory(path).failure("read", e);
        }
    }

    /** Returns the directories that a journal has been archived to. */
    public static List<Path> of(Path journal) {
        Path file = journal.resolve(LOCATIONS);
        try {
            return Files.isRegularFile(file)
                    ? new String(Files.readAllBytes(file), UTF_8)
                            .lines()
                            .filter(line -> !line.isBlank() && line.indexOf(0) < 0)
                            .map(journal::resolve)
                            .toList()
                    : List.of();
        } catch (IOException e) {
            throw new JournalDirectory(journal).failure("read", e);
        }
    }

    /** Renames the archive, and tells a journal that has been archived here. */
    public void moveTo(Path target, Path journal) throws IOException {
        Path here = path.toAbsolutePath().normalize();
        List<Path> locations = of(journal);
        Files.move(path, target);
        if (locations.contains(here)) {
            writeLines(
                    journal.resolve(LOCATIONS),
                    locations.stream()
                            .map(each ->
                                    each.equals(here) ? target.toAbsolutePath().normalize() : each));
        }
    }

    /** Notes in a journal that it is archived here. */
    void recordIn(Path journal) throws IOException {
        Set<Path> locations = new LinkedHashSet<>(of(journal));
        if (locations.add(path.toAbsolutePath().normalize())) {
            writeLines(journal.resolve(LOCATIONS), locations.stream());
        }
    }

    /** Returns the files that the manifest lists, by their names in positions. */
    NavigableMap<String, Path> listed() throws IOException {
        NavigableMap<String, Path> files = new TreeMap<>();
        if (Files.exists(path.resolve(MANIFEST))) {
            for (String line : Files.readAllLines(path.resolve(MANIFEST), ISO_8859_1)) {
                String name = line.replace(ZstdFile.SUFFIX, "");
                if (QueueLayout.isQueueFile(name)) {
                    files.put(name, path.resolve(line));
                }
            }
        }
        return files;
    }

    /** Lists the files that are here or were listed, from a name on. */
    void updateManifest(String firstName) throws IOException {
        NavigableMap<String, Path> files = listed();
        files.putAll(JournalFiles.in(path));
        writeLines(
                path.resolve(MANIFEST),
                files.tailMap(firstName).values().stream().map(Path::getFileName));
    }

    private static void writeLines(Path file, Stream<Path> lines) throws IOException {
        VerifiedCopy.replace(
                file,
                lines.map(line -> line + "\n").collect(Collectors.joining()).getBytes(UTF_8));
    }
}
