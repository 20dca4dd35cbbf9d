package io.levelwire.gateway.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** Walks a journal's records from file to file, and notices when a file is missing. */
final class RecordCursor implements AutoCloseable {
    private final JournalFiles files;
    private @Nullable QueueFile file;
    /** Whether a later file was there before this one was opened, which proves that this one was sealed. */
    private boolean superseded;

    /** Starts before record 1. */
    RecordCursor(JournalDirectory directory) {
        files = new JournalFiles(directory);
    }

    /** Starts at the given file, whatever the number of its first record. */
    RecordCursor(JournalDirectory directory, Path first) throws IOException {
        this(directory);
        file = files.open(first, QueueFile.UNKNOWN);
    }

    /** Moves a new cursor to before the given record. Tells whether that is the end, just after an end mark. */
    boolean seek(JournalPosition target) throws IOException {
        if (!QueueLayout.isQueueFile(target.file()) || target.record() < 1) {
            throw new DamagedJournalException(target.record(), files.path(), "no journal has " + target);
        }
        NavigableMap<String, Path> listed = files.list();
        Path path = listed.getOrDefault(target.file(), files.path().resolve(target.file()));
        if (!Files.isRegularFile(path)) {
            throw new DamagedJournalException(target.record(), path, "the file is missing");
        }
        superseded = listed.higherKey(target.file()) != null;
        QueueFile found = files.open(path, QueueFile.UNKNOWN);
        file = found;
        try {
            boolean afterEndMark = verify(found, target);
            found.seek(target.offset(), target.record());
            return afterEndMark;
        } catch (DamagedJournalException e) {
            throw new DamagedJournalException(target.record(), path, e.detail());
        }
    }

    /** Returns the file, moved to the next record, or null at the present end of the journal. */
    @Nullable
    QueueFile next() throws IOException {
        while (file == null || !file.next()) {
            if (file != null && !file.sealed()) {
                if (superseded) {
                    throw file.damaged("the file ends early at byte " + file.position() + ", yet a later one exists");
                }
                return null;
            }
            if (!openNextFile()) {
                return null;
            }
        }
        return file;
    }

    /** Returns the number of the last record read, or 0. */
    long record() {
        return file == null ? 0 : Math.max(file.record(), 0);
    }

    @Override
    public void close() {
        // The file is only read, so a failed close loses nothing.
        CloseHelper.quietClose(file);
    }

    private static boolean verify(QueueFile file, JournalPosition target) throws IOException {
        boolean inFile = target.offset() >= QueueLayout.FIRST_RECORD_OFFSET && target.offset() < file.fileBytes();
        if (inFile && file.next()) {
            if (startsAt(file, target)) {
                return false;
            }
            // Zeros prove nothing, so the record before has to end at this very place.
            try (QueueFile end = new QueueFile(file.path(), QueueFile.UNKNOWN)) {
                end.skipToEnd();
                if (end.record() == target.record() - 1 && end.recordEnd() == target.offset()) {
                    return end.isEndMark();
                }
            }
            // A live writer may have appended it meanwhile.
            if (startsAt(file, target)) {
                return false;
            }
        }
        throw file.damaged("the journal does not reach it at byte " + target.offset());
    }

    private static boolean startsAt(QueueFile file, JournalPosition target) throws IOException {
        file.seek(target.offset(), target.record());
        return file.next();
    }

    private boolean openNextFile() throws IOException {
        String present = file == null ? "" : file.name();
        // The marker is read first: a live writer creates a file before it marks it.
        Optional<String> marked = files.marked().filter(name -> name.compareTo(present) > 0);
        List<Path> later = List.copyOf(files.list().tailMap(present, false).values());
        if (later.isEmpty()) {
            if (marked.isPresent()) {
                throw new DamagedJournalException(
                        record() + 1, files.path().resolve(marked.get()), "the file is missing");
            }
            return false;
        }
        if (marked.isEmpty()
                && later.size() == 1
                && JournalReader.exists(files.path())
                && !QueueFile.isCreated(later.get(0))) {
            return false;
        }
        QueueFile next = files.open(later.get(0), file == null ? 0 : file.record());
        close();
        file = next;
        superseded = later.size() > 1
                || marked.filter(name -> name.compareTo(next.name()) > 0).isPresent();
        return true;
    }
}
