package io.levelwire.gateway.journal;

import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.fault.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochClock;
import org.agrona.concurrent.SystemEpochClock;

/**
 * Appends records to a journal. {@link #add} and {@link #commit} allocate nothing, except on moving into a new block or
 * file. For one thread at a time, which need not be the one that opened it and must not be interrupted.
 */
public final class JournalWriter implements AutoCloseable {
    /** Reading the clock is a good part of a commit's cost, so only one record in this many looks for a new day. */
    static final int RECORDS_PER_CLOCK_READ = 64;

    private static final long DAY_MS = TimeUnit.DAYS.toMillis(1);
    /** Chronicle's note of the day before which every file is sealed. Without it, it opens them all to see. */
    private static final String SEALED_BEFORE_KEY = "normalisedEOFsTo";

    private final JournalDirectory directory;
    private final WriterLock lock;
    private final EpochClock clock;
    private final OpenRecord record = new OpenRecord();
    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;
    /** Chronicle's time. It never goes back, since Chronicle would follow it into an older file. */
    private long day;

    private boolean fileMarked;
    private long lastRecord;
    private boolean closed;

    private JournalWriter(JournalDirectory directory, WriterLock lock, EpochClock clock) throws IOException {
        this.directory = directory;
        this.lock = lock;
        this.clock = clock;
        JournalTail tail = JournalTail.recover(directory);
        lastRecord = tail.lastRecord();
        day = Math.max(tail.earliestDay(), clock.time() / DAY_MS);
        queue = QueueLayout.open(directory.path(), () -> day * DAY_MS);
        try {
            if (lastRecord > 0) {
                queue.tableStorePut(SEALED_BEFORE_KEY, queue.lastCycle());
            }
            appender = queue.createAppender();
            appender.singleThreadedCheckDisabled(true);
            if (day != tail.lastRecordDay()) {
                record.addHeader();
            }
            if (lastRecord == 0) {
                append();
            }
        } catch (RuntimeException e) {
            queue.close();
            throw e;
        }
    }

    /**
     * Creates a journal, or continues one after its last whole record.
     *
     * @throws BadInputException if the directory holds something else, or a journal of a newer format
     * @throws EnvironmentException if the journal already has a writer, or cannot be written
     * @throws DamagedJournalException if the journal's end is damaged
     */
    public static JournalWriter open(Path directory) {
        return open(directory, SystemEpochClock.INSTANCE);
    }

    static JournalWriter open(Path path, EpochClock clock) {
        JournalDirectory directory = new JournalDirectory(path);
        WriterLock lock = null;
        try {
            // In this order, a journal that another writer is just creating is not taken for something else.
            if (!directory.isVacant() && !directory.isJournal()) {
                throw new BadInputException(
                        Location.of(path),
                        "this is neither a journal nor an empty directory",
                        "give a journal, or a new directory");
            }
            if (!Files.isDirectory(path)) {
                Files.createDirectories(path);
            }
            lock = WriterLock.acquire(path);
            if (!directory.isJournal()) {
                directory.mark("");
            }
            JournalWriter writer = new JournalWriter(directory, lock, clock);
            lock = null;
            return writer;
        } catch (IOException e) {
            throw directory.failure("open", e);
        } finally {
            CloseHelper.close(lock);
        }
    }

    /** Copies a message of up to 8 MiB into the open record. A record without room for it is committed first. */
    public void add(EntryKind kind, DirectBuffer buffer, int offset, int length) {
        if (closed) {
            throw new IllegalStateException("the journal " + directory.path() + " is closed");
        }
        Objects.checkFromIndexSize(offset, length, buffer.capacity());
        if (length > RecordFormat.MAX_MESSAGE_BYTES) {
            throw new IllegalArgumentException("a message of " + length + " bytes is over the journal's limit of "
                    + RecordFormat.MAX_MESSAGE_BYTES);
        }
        if (!record.hasRoomFor(length)) {
            commit();
        }
        record.add(kind, buffer, offset, length);
    }

    /** Returns the size of the entries in the open record, which is 0 exactly when there are none. */
    public int pendingBytes() {
        return record.pendingBytes();
    }

    /** Appends the open record, unless it is empty. From then on it survives the death of this process. */
    public void commit() {
        if (record.pendingBytes() > 0) {
            append();
        }
    }

    /** Returns the number of the last record appended. The open record will have the next. */
    public long lastRecord() {
        return lastRecord;
    }

    /** Commits, writes the end mark and frees the journal. Does nothing if already closed or abandoned. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        try {
            commit();
            record.addEndMark();
            append();
        } finally {
            abandon();
        }
    }

    /** Frees the journal as a crash would: the open record is dropped, and there is no end mark. */
    public void abandon() {
        if (closed) {
            return;
        }
        closed = true;
        record.clear();
        CloseHelper.closeAll(appender, queue, lock);
    }

    private void append() {
        appender.writeBytes(record.seal(lastRecord + 1));
        lastRecord++;
        record.clear();
        if (!fileMarked) {
            markFile();
        }
        if (lastRecord % RECORDS_PER_CLOCK_READ == 0) {
            rollIfDue();
        }
    }

    private void markFile() {
        try {
            directory.mark(appender.currentFile().getName());
            fileMarked = true;
        } catch (IOException e) {
            throw directory.failure("write", e);
        }
    }

    private void rollIfDue() {
        long today = clock.time() / DAY_MS;
        if (today > day) {
            day = today;
            fileMarked = false;
            record.addHeader();
        }
    }
}
