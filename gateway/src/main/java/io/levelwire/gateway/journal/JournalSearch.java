package io.levelwire.gateway.journal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds a place in a journal by bisecting Chronicle's index, and reading on to the next {@link SeekMarker} at each step. */
public final class JournalSearch {
    private record Found(JournalPosition position, SeekMarker marker) {}

    private JournalSearch() {}

    /**
     * Returns where to start reading for something that comes after the seek markers that pass a test, and before the others.
     * If none passes, that is the first place that the journal still has.
     */
    public static JournalPosition find(Path journal, Predicate<SeekMarker> isBefore) {
        if (!JournalReader.exists(journal)) {
            return JournalPosition.START;
        }
        JournalDirectory directory = new JournalDirectory(journal);
        try {
            List<Path> files = directory.queueFiles();
            JournalPosition earliest = JournalPosition.START;
            for (int i = files.size() - 1; i >= 0; i--) {
                Found first = probe(files.get(i), 0);
                if (first != null && isBefore.test(first.marker())) {
                    return bisect(files.get(i), first, isBefore);
                }
                earliest = first == null ? earliest : first.position();
            }
            return JournalReader.hasStart(journal) ? JournalPosition.START : earliest;
        } catch (IOException e) {
            throw directory.failure("read", e);
        }
    }

    private static JournalPosition bisect(Path file, Found first, Predicate<SeekMarker> isBefore) throws IOException {
        long[] offsets = QueueIndex.positions(file);
        Found best = first;
        for (int low = 0, high = offsets.length - 1; low <= high; ) {
            int middle = (low + high) >>> 1;
            Found found = probe(file, offsets[middle]);
            if (found != null && isBefore.test(found.marker())) {
                best = found;
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return best.position();
    }

    /** Damage only makes the search start earlier. If it lies in what is then read, the reader names it. */
    private static @Nullable Found probe(Path path, long offset) throws IOException {
        try (QueueFile file = new QueueFile(path, QueueFile.UNKNOWN)) {
            boolean more = file.next();
            if (more && offset > file.recordStart()) {
                file.seek(offset, QueueFile.UNKNOWN + 1);
                more = file.next();
            }
            for (; more; more = file.next()) {
                int start = file.entriesStart();
                if (start < file.entriesEnd() && RecordFormat.kind(file.buffer(), start) == RecordFormat.SEEK_MARKER) {
                    return new Found(
                            new JournalPosition(path.getFileName().toString(), file.recordStart(), file.record()),
                            SeekMarker.get(file.buffer(), start + RecordFormat.tagBytes(file.buffer(), start)));
                }
            }
            return null;
        } catch (DamagedJournalException e) {
            return null;
        }
    }
}
