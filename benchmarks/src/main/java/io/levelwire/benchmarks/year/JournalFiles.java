package io.levelwire.benchmarks.year;

import io.levelwire.gateway.journal.JournalWriter;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Measures and copies a journal's directory. Its queue files are sparse, so pages of zeros do not count. */
final class JournalFiles {
    private static final int PAGE_BYTES = 4096;
    private static final byte[] ZEROS = new byte[PAGE_BYTES];

    private JournalFiles() {}

    /** Returns the size of the pages that hold data, in all its files. */
    static long usedBytes(Path journal) throws IOException {
        long used = 0;
        byte[] page = new byte[PAGE_BYTES];
        for (Path file : files(journal)) {
            try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 18)) {
                for (int length = in.readNBytes(page, 0, PAGE_BYTES);
                        length > 0;
                        length = in.readNBytes(page, 0, PAGE_BYTES)) {
                    used += Arrays.equals(page, 0, length, ZEROS, 0, length) ? 0 : PAGE_BYTES;
                }
            } catch (NoSuchFileException renamedByTheWriter) {
                // The next queue file has no records until it gets its name.
            }
        }
        return used;
    }

    /** Copies a journal that has no writer. */
    static void copy(Path journal, Path target) throws IOException {
        for (Path file : files(journal)) {
            Path copy = target.resolve(journal.relativize(file));
            Files.createDirectories(copy.getParent());
            Files.copy(file, copy);
        }
        JournalWriter.syncFiles(target);
    }

    /** Opening the writer's lock in its own process would release it. */
    private static List<Path> files(Path journal) throws IOException {
        try (Stream<Path> all = Files.walk(journal)) {
            return all.filter(file -> Files.isRegularFile(file) && !file.endsWith("writer.lock"))
                    .toList();
        }
    }
}
