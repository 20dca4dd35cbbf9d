package io.levelwire.gateway.journal;

import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Reads a journal's entries in order, also while it is being written. It changes nothing in the directory and
 * allocates nothing per entry. For one thread at a time.
 */
public final class JournalReader implements AutoCloseable {
    private final JournalDirectory directory;
    private final RecordCursor records;
    private DirectBuffer buffer = new UnsafeBuffer();
    private EntryKind kind = EntryKind.CONTROL;
    private int offset;
    private int length;
    private int nextEntry;
    private int entriesEnd;
    private boolean endedCleanly;

    private JournalReader(JournalDirectory directory) {
        this.directory = directory;
        this.records = new RecordCursor(directory);
    }

    /** Tells whether the directory holds a journal, sound or not. */
    public static boolean exists(Path directory) {
        return new JournalDirectory(directory).isJournal();
    }

    /**
     * Opens a journal before its first entry.
     *
     * @throws BadInputException if the directory holds no journal
     */
    public static JournalReader open(Path directory) {
        if (!exists(directory)) {
            throw new BadInputException(
                    Location.of(directory),
                    "there is no journal here",
                    "give a directory that holds " + JournalDirectory.MARKER);
        }
        return new JournalReader(new JournalDirectory(directory));
    }

    /**
     * Moves to the next entry. Returns false at the present end; a later call sees what has been committed since.
     *
     * @throws DamagedJournalException at a damaged or missing record, before any entry of it is shown
     * @throws BadInputException if the journal has a newer format
     */
    public boolean next() {
        while (true) {
            if (nextEntry < entriesEnd && buffer.getByte(nextEntry) != RecordFormat.PADDING) {
                int code = RecordFormat.kind(buffer, nextEntry);
                offset = nextEntry + RecordFormat.tagBytes(buffer, nextEntry);
                length = RecordFormat.messageBytes(buffer, nextEntry);
                nextEntry = offset + length;
                endedCleanly = code == RecordFormat.END_MARK;
                if (!endedCleanly) {
                    kind = Objects.requireNonNull(EntryKind.of(code));
                    return true;
                }
            } else if (!nextRecord()) {
                return false;
            }
        }
    }

    /** Returns the kind of the present entry. */
    public EntryKind kind() {
        return kind;
    }

    /** Returns the buffer that holds the present message, valid until the next call of {@link #next}. */
    public DirectBuffer buffer() {
        return buffer;
    }

    /** Returns where the present message starts in the buffer. */
    public int offset() {
        return offset;
    }

    /** Returns the length of the present message in bytes. */
    public int length() {
        return length;
    }

    /** Returns the number of the present entry's record; at the end, that of the journal's last record. */
    public long record() {
        return records.record();
    }

    /** Tells, once {@link #next} has returned false, whether the last record is the end mark of a clean close. */
    public boolean endedCleanly() {
        return endedCleanly;
    }

    @Override
    public void close() {
        try {
            records.close();
        } catch (IOException e) {
            throw directory.failure("close", e);
        }
    }

    private boolean nextRecord() {
        // Looking for a record overwrites the buffer, even when none is found.
        entriesEnd = 0;
        try {
            QueueFile file = records.next();
            if (file == null) {
                return false;
            }
            buffer = file.buffer();
            nextEntry = file.entriesStart();
            entriesEnd = file.entriesEnd();
            return true;
        } catch (IOException e) {
            throw directory.failure("read", e);
        }
    }
}
