package io.levelwire.gateway.journal;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a journal's entries in order, also while it is being written. It changes nothing in the directory and
 * allocates nothing per entry. For one thread at a time.
 */
public class JournalReader implements JournalEntry, AutoCloseable {
    private final JournalDirectory directory;
    private final RecordCursor records;
    private final JournalPosition start;
    private DirectBuffer buffer = new UnsafeBuffer();
    private EntryKind kind = EntryKind.CONTROL;
    private int offset;
    private int length;
    private int nextEntry;
    private int entriesEnd;
    private boolean endedCleanly;
    private boolean atEntry;
    private @Nullable SeekMarker seekMarker;

    /** The file of the last record read. */
    private @Nullable QueueFile file;

    /** See {@link #open(Path, JournalPosition)}. */
    protected JournalReader(Path path, JournalPosition position) {
        if (!isReadable(path)) {
            throw new BadInputException(
                    FileLocation.of(path),
                    "there is no journal here",
                    "give a directory that holds " + JournalDirectory.MARKER + ", or an archive");
        }
        directory = new JournalDirectory(path);
        records = new RecordCursor(directory);
        start = position;
        try {
            endedCleanly = !position.equals(JournalPosition.START) && records.seek(position);
        } catch (IOException e) {
            records.close();
            throw directory.failure("read", e);
        } catch (RuntimeException e) {
            records.close();
            throw e;
        }
    }

    /** Tells whether the directory holds a journal, damaged or not. */
    public static boolean exists(Path directory) {
        return new JournalDirectory(directory).isJournal();
    }

    /** Tells whether the directory holds a journal or an archive. */
    public static boolean isReadable(Path directory) {
        return exists(directory) || ArchiveDirectory.exists(directory);
    }

    /**
     * Tells whether the directory holds a journal that can be read from record 1, and not one whose first files are
     * archived. Damage does not make it false: that is for a reader to name.
     */
    public static boolean hasStart(Path path) {
        JournalDirectory directory = new JournalDirectory(path);
        if (!isReadable(path)) {
            return false;
        }
        try {
            JournalFiles all = new JournalFiles(directory);
            List<Path> files = List.copyOf(all.list().values());
            if (files.isEmpty()) {
                return all.marked().isEmpty();
            }
            try (RecordCursor records = new RecordCursor(directory, files.get(0))) {
                return records.next() == null || records.record() == 1;
            }
        } catch (DamagedJournalException e) {
            return true;
        } catch (IOException e) {
            throw directory.failure("read", e);
        }
    }

    /**
     * Opens a journal before its first entry.
     *
     * @throws BadInputException if the directory holds no journal
     */
    public static JournalReader open(Path directory) {
        return open(directory, JournalPosition.START);
    }

    /**
     * Opens a journal before the first entry of a record, in constant time and without any earlier file.
     *
     * @throws BadInputException if the directory holds no journal
     * @throws DamagedJournalException if the journal does not reach or match the position
     */
    public static JournalReader open(Path directory, JournalPosition position) {
        return new JournalReader(directory, position);
    }

    /**
     * Moves to the next entry. Returns false at the present end; a later call sees what has been committed since.
     *
     * @throws DamagedJournalException at a damaged or missing record, before any entry of it is shown
     * @throws BadInputException if the journal has a newer format
     */
    public boolean next() {
        atEntry = false;
        seekMarker = null;
        while (true) {
            if (nextEntry < entriesEnd && buffer.getByte(nextEntry) != RecordFormat.PADDING) {
                int code = RecordFormat.kind(buffer, nextEntry);
                offset = nextEntry + RecordFormat.tagBytes(buffer, nextEntry);
                length = RecordFormat.messageBytes(buffer, nextEntry);
                nextEntry = offset + length;
                endedCleanly = code == RecordFormat.END_MARK;
                if (code == RecordFormat.SEEK_MARKER) {
                    seekMarker = SeekMarker.get(buffer, offset);
                } else if (!endedCleanly) {
                    kind = Objects.requireNonNull(EntryKind.of(code));
                    atEntry = true;
                    return true;
                }
            } else if (!nextRecord()) {
                return false;
            }
        }
    }

    /** Returns the seek marker just before the present entry, if there is one. */
    public @Nullable SeekMarker seekMarker() {
        return seekMarker;
    }

    @Override
    public EntryKind kind() {
        return kind;
    }

    @Override
    public DirectBuffer buffer() {
        return buffer;
    }

    @Override
    public int offset() {
        return offset;
    }

    @Override
    public int length() {
        return length;
    }

    /** Returns the number of the present entry's record; at the end, that of the journal's last record. */
    public long record() {
        return records.record();
    }

    /** Returns the position of the present entry's record; without one, that of the next record to come. Allocates. */
    public JournalPosition position() {
        if (file == null) {
            return start;
        }
        String name = file.name();
        return atEntry
                ? new JournalPosition(name, file.recordStart(), file.record())
                : new JournalPosition(name, file.recordEnd(), file.record() + 1);
    }

    /** Tells, once {@link #next} has returned false, whether the last record is the end mark of a clean close. */
    public boolean endedCleanly() {
        return endedCleanly;
    }

    @Override
    public void close() {
        records.close();
    }

    private boolean nextRecord() {
        // Looking for a record overwrites the buffer, even when none is found.
        entriesEnd = 0;
        try {
            QueueFile found = records.next();
            if (found == null) {
                return false;
            }
            file = found;
            buffer = file.buffer();
            nextEntry = file.entriesStart();
            entriesEnd = file.entriesEnd();
            return true;
        } catch (IOException e) {
            throw directory.failure("read", e);
        }
    }
}
