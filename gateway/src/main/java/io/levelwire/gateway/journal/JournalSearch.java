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
        if (!JournalReader.isReadable(journal)) {
            return JournalPosition.START;
        }
        JournalDirectory directory = new JournalDirectory(journal);
        try {
            List<Path> files = List.copyOf(new JournalFiles(directory).list().values());
            Found best = null;
            Path bestFile = journal;
            for (int low = 0, high = files.size() - 1; low <= high; ) {
                int middle = (low + high) >>> 1;
                int probed = middle;
                Found first = probe(files.get(probed), 0);
                while (first == null && probed > low) {
                    first = probe(files.get(--probed), 0);
                }
                if (first != null && !isBefore.test(first.marker())) {
                    high = probed - 1;
                    continue;
                }
                if (first != null) {
                    best = first;
                    bestFile = files.get(probed);
                }
                low = middle + 1;
            }
            if (best != null) {
                return bisect(bestFile, best, isBefore);
            }
            return JournalReader.hasStart(journal) ? JournalPosition.START : earliest(files);
        } catch (IOException e) {
            throw directory.failure("read", e);
        }
    }

    private static JournalPosition earliest(List<Path> files) throws IOException {
        for (Path file : files) {
            Found first = probe(file, 0);
            if (first != null) {
                return first.position();
            }
        }
        return JournalPosition.START;
    }

    private static JournalPosition bisect(Path file, Found first, Predicate<SeekMarker> isBefore) throws IOException {
        long[] offsets;
        try {
            offsets = QueueIndex.positions(file);
        } catch (DamagedJournalException e) {
            return first.position();
        }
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
                            new JournalPosition(file.name(), file.recordStart(), file.record()),
                            SeekMarker.get(file.buffer(), start + RecordFormat.tagBytes(file.buffer(), start)));
                }
            }
            return null;
        } catch (DamagedJournalException e) {
            return null;
        }
    }
}
