package io.levelwire.gateway.journal;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochClock;
import org.agrona.concurrent.SystemEpochClock;

/**
 * Appends records to a journal. {@link #add} and {@link #commit} allocate nothing, except on moving into a new block or
 * file. For one thread at a time, which need not be the one that opened it and must not be interrupted.
 */
public final class JournalWriter implements JournalRecorder, AutoCloseable {
    /** Reading the clock is a good part of a commit's cost, so only one record in this many asks whether a new file is due. */
    static final int RECORDS_PER_CLOCK_READ = 64;

    /** A reader that seeks into a file reaches a seek marker within about this many bytes. */
    private static final int SEEK_MARKER_INTERVAL_BYTES = 256 * 1024;

    /** Every commit leaves this much allocated, so that a full disk still takes the end mark. */
    private static final int END_MARK_RESERVE_BYTES = 64;

    private final JournalDirectory directory;
    private final WriterLock lock;
    private final EpochClock clock;
    private final FreeSpaceMonitor freeSpace;
    private final RecordBuilder record = new RecordBuilder();
    private final QueueAppender appender;
    private final Optional<String> repair;
    private final RollPolicy roll;
    private long lastRecord;

    /** The roll interval in which the present file was started, counted from 1970. */
    private long interval;

    private long bytesSinceSeekMarker = SEEK_MARKER_INTERVAL_BYTES;
    /** Whether the last commit failed, which left the record open. */
    private boolean commitFailed;

    private boolean closed;

    private JournalWriter(
            JournalDirectory directory,
            WriterLock lock,
            Durability durability,
            FreeSpaceMonitor freeSpace,
            EpochClock clock)
            throws IOException {
        this.directory = directory;
        this.lock = lock;
        this.clock = clock;
        this.freeSpace = freeSpace;
        JournalTail tail = JournalTail.recover(directory);
        lastRecord = tail.lastRecord();
        repair = tail.repair();
        roll = durability.roll();
        long nowMs = clock.time();
        interval = nowMs / roll.intervalMs();
        boolean rollIsDue =
                lastRecord > 0 && (directory.markedAtMs() / roll.intervalMs() < interval || tail.end() >= roll.bytes());
        long day = Math.max(
                Math.max(tail.earliestDay(), rollIsDue ? tail.lastRecordDay() + 1 : 0), nowMs / QueueAppender.DAY_MS);
        appender = new QueueAppender(directory, tail, day, nowMs, durability.sync(), freeSpace);
        try {
            if (day != tail.lastRecordDay()) {
                record.addHeader();
            }
            if (lastRecord == 0) {
                append(END_MARK_RESERVE_BYTES);
            }
        } catch (RuntimeException e) {
            appender.close();
            throw e;
        }
    }

    /** Opens a journal with {@link Durability#DEFAULT}. */
    public static JournalWriter open(Path directory) {
        return open(directory, Durability.DEFAULT);
    }

    /**
     * Creates a journal, or continues one after its last complete record. A torn tail is cut: see {@link #repair}.
     *
     * @throws BadInputException if the directory holds something else, or a journal of a newer format
     * @throws EnvironmentException if the journal already has a writer, cannot be written, or its disk is exhausted
     * @throws DamagedJournalException if a valid record follows damage at the end, or a last file is short or missing
     */
    public static JournalWriter open(Path directory, Durability durability) {
        return open(directory, durability, SystemEpochClock.INSTANCE);
    }

    /** Opens a journal whose files roll by a clock, which is read now and at every 64th record. */
    public static JournalWriter open(Path path, Durability durability, EpochClock clock) {
        JournalDirectory directory = new JournalDirectory(path);
        WriterLock lock = null;
        try {
            // In this order, a journal that another writer is just creating is not taken for something else.
            if (!directory.isEmpty() && !directory.isJournal()) {
                throw new BadInputException(
                        FileLocation.of(path),
                        "this is neither a journal nor an empty directory",
                        "give a journal, or a new directory");
            }
            JournalDirectory.create(path);
            FreeSpaceMonitor freeSpace = new FreeSpaceMonitor(path, durability.reserveBytes());
            freeSpace.requireRoomToOpen();
            lock = WriterLock.acquire(path);
            if (!directory.isJournal()) {
                directory.writeMarker("");
            }
            JournalWriter writer = new JournalWriter(directory, lock, durability, freeSpace, clock);
            lock = null;
            return writer;
        } catch (IOException e) {
            throw directory.failure("open", e);
        } finally {
            CloseHelper.close(lock);
        }
    }

    /** Forces to disk every record that a reader can see now. Any thread of any process may call it. */
    public static void syncFiles(Path path) {
        JournalDirectory directory = new JournalDirectory(path);
        try {
            directory.syncFrom("");
        } catch (IOException e) {
            throw directory.failure("sync", e);
        }
    }

    /**
     * Copies a message of up to 8 MiB into the open record. A record without room for it is committed first.
     *
     * @throws EnvironmentException if that commit fails; the message is then not added
     */
    @Override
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

    /** Copies the entries as one block, if the open record has room for it. */
    @Override
    public void addAll(EntryBatch entries) {
        if (!closed && entries.bytes() <= RecordFormat.MAX_MESSAGE_BYTES && record.hasRoomFor(entries.bytes())) {
            record.addAll(entries);
        } else {
            JournalRecorder.super.addAll(entries);
        }
    }

    /** Tells whether the next record of inputs should begin with a {@link SeekMarker}. */
    @Override
    public boolean needsSeekMarker() {
        return bytesSinceSeekMarker >= SEEK_MARKER_INTERVAL_BYTES;
    }

    /** Begins the open record, which must be empty, with a {@link SeekMarker}. */
    @Override
    public void addSeekMarker(long inputs, long outputs, long timeNs, boolean feedTime) {
        record.addSeekMarker(inputs, outputs, timeNs, feedTime);
        bytesSinceSeekMarker = 0;
    }

    /** Returns the size of the entries in the open record, which is 0 exactly when there are none. */
    @Override
    public int pendingBytes() {
        return record.pendingBytes();
    }

    /**
     * Appends the open record, unless it is empty. From then on it survives the death of this process.
     *
     * @throws EnvironmentException if the disk is full, which leaves the record open; or if a sync has failed
     */
    @Override
    public void commit() {
        if (record.pendingBytes() > 0) {
            append(END_MARK_RESERVE_BYTES);
        }
    }

    /**
     * Moves the writer's background work off the CPU that the calling thread is pinned to. The scheduler would not: it often
     * wakes a thread on the CPU where it last ran, though another is idle.
     */
    public void avoidCallersCpu() {
        appender.avoidCallersCpus();
    }

    /** Returns the number of the last record appended. The open record will have the next. */
    public long lastRecord() {
        return lastRecord;
    }

    /** Returns a sentence about the torn tail or unfinished append that opening cut off, if there was one. */
    public Optional<String> repair() {
        return repair;
    }

    /** Returns the state of the disk, measured every 100 ms. It is one volatile read, for any thread. */
    public DiskSpace space() {
        return freeSpace.space();
    }

    /** Returns the free space that determines {@link #space}. For any thread. */
    public long freeBytes() {
        return freeSpace.freeBytes();
    }

    /**
     * Commits, writes the end mark, syncs and unlocks the journal. A record that a commit has already failed on is
     * dropped, and there is then no end mark. Does nothing if already closed or abandoned.
     */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        // An interrupt would make the sync fail.
        boolean interrupted = Thread.interrupted();
        try {
            if (!commitFailed) {
                commit();
                record.addEndMark();
                append(0);
            }
        } finally {
            release(true);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Unlocks the journal as a crash would: the open record is dropped, and there is no end mark and no sync. */
    public void abandon() {
        if (!closed) {
            release(false);
        }
    }

    private void release(boolean sync) {
        closed = true;
        record.clear();
        try (lock) {
            appender.close();
            if (sync) {
                syncFiles(directory.path());
                appender.requireSynced();
            }
        }
    }

    private void append(int spareBytes) {
        commitFailed = true;
        appender.reserve((long) record.length() + spareBytes);
        commitFailed = false;
        appender.append(record, record.finish(lastRecord + 1));
        lastRecord++;
        bytesSinceSeekMarker += record.length();
        record.clear();
        appender.afterAppend();
        if (lastRecord % RECORDS_PER_CLOCK_READ == 0 && rollIfDue()) {
            record.addHeader();
            bytesSinceSeekMarker = SEEK_MARKER_INTERVAL_BYTES;
        }
    }

    private boolean rollIfDue() {
        long nowMs = clock.time();
        long present = nowMs / roll.intervalMs();
        if ((present <= interval && appender.fileBytes() < roll.bytes()) || !appender.roll(nowMs)) {
            return false;
        }
        interval = Math.max(interval, present);
        return true;
    }
}
