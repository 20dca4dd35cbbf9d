package io.levelwire.gateway.journal;

import io.levelwire.gateway.error.EnvironmentException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import net.openhft.chronicle.bytes.MappedBytes;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import org.agrona.CloseHelper;

/** Appends to Chronicle's queue, and only where the disk has granted space. For the committing thread. */
final class QueueAppender implements AutoCloseable {
    static final long DAY_MS = TimeUnit.DAYS.toMillis(1);

    /** The table store's key for the cycle before which every file is sealed. Without it, Chronicle opens them all. */
    static final String NORMALISED_EOFS_KEY = "normalisedEOFsTo";

    private final JournalDirectory directory;
    private final SyncPolicy sync;
    private final RecordSyncer syncer;
    private final PreallocationThread preallocator;
    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;
    private final MappedAppender direct = new MappedAppender();
    /** The epoch day that Chronicle takes as its roll cycle. It never goes back, since Chronicle would follow it into an older file. */
    private long day;

    private ActiveFile file;
    /** Whether this writer has appended to the file, which is the preallocator's to close from then on. */
    private boolean fileAttached;

    private boolean markerPending;

    QueueAppender(
            JournalDirectory directory,
            JournalTail tail,
            long firstDay,
            long nowMs,
            SyncPolicy sync,
            FreeSpaceMonitor freeSpace)
            throws IOException {
        this.directory = directory;
        this.sync = sync;
        day = firstDay;
        syncer = new RecordSyncer(directory, tail.lastRecord() == 0 ? "" : QueueLayout.fileName(tail.lastRecordDay()));
        preallocator = new PreallocationThread(freeSpace, syncer, sync);
        file = precreate(firstDay, tail.end(), nowMs);
        SingleChronicleQueue opened = null;
        try {
            opened = QueueLayout.open(directory.path(), () -> day * DAY_MS);
            if (tail.lastRecord() > 0) {
                opened.tableStorePut(NORMALISED_EOFS_KEY, opened.lastCycle());
            }
            appender = opened.createAppender();
            appender.singleThreadedCheckDisabled(true);
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(opened, file);
            throw e;
        }
        queue = opened;
        preallocator.start();
    }

    /** Returns where the present file's records end. */
    long fileBytes() {
        return file.writePosition();
    }

    /**
     * Sends the next record to a new file, if there is room for one. Tells whether it will. Chronicle has one name for each
     * day, so a day's further files take the names of the days that follow.
     */
    boolean roll(long nowMs) {
        long next = Math.max(day + 1, nowMs / DAY_MS);
        try {
            file = precreate(next, 0, nowMs);
        } catch (IOException e) {
            // The present file goes on, and may still have room for a clean stop.
            return false;
        }
        direct.detach();
        day = next;
        fileAttached = false;
        return true;
    }

    /** Preallocates this many more bytes. If it throws, the journal is as it was. */
    void reserve(long bytes) {
        syncer.throwIfFailed();
        long end = file.writePosition() + bytes + ActiveFile.SLACK_BYTES;
        if (end > file.allocatedLimit()) {
            preallocator.wake();
            try {
                file.allocateTo(end);
            } catch (IOException e) {
                throw new EnvironmentException(
                        "cannot extend the journal " + directory.path() + " (" + e.getMessage() + ")",
                        "free some space on its disk, or archive old journal files",
                        e);
            }
        }
    }

    /** Appends a finished record whose space is reserved. */
    void append(RecordBuilder record, int length) {
        if (direct.canAppend()) {
            file.advanceTo(direct.append(record.buffer(), length));
            return;
        }
        direct.pause();
        appender.writeBytes(record.document(length));
        file.advanceTo(mapped().writePosition());
    }

    /** Follows each append, with the steps that can fail although the record is in the journal. */
    void afterAppend() {
        if (!direct.isFollowing()) {
            attachFile();
        }
        if (sync == SyncPolicy.EVERY_COMMIT) {
            syncer.sync(file, file.writePosition());
            syncer.throwIfFailed();
        }
    }

    void avoidCallersCpus() {
        preallocator.avoidCallersCpus();
    }

    /** Throws if any sync has failed. */
    void requireSynced() {
        syncer.throwIfFailed();
    }

    @Override
    public void close() {
        direct.detach();
        CloseHelper.closeAll(preallocator, syncer, fileAttached ? null : file, appender, queue);
    }

    /** Preallocates all the space that the first record of a file needs, the marker's too. */
    private ActiveFile precreate(long epochDay, long end, long nowMs) throws IOException {
        String name = QueueLayout.fileName(epochDay);
        Path path = directory.path().resolve(name);
        boolean unmarked = !directory.markedFile().equals(Optional.of(path));
        if (unmarked) {
            directory.writeMarkerDraft(name);
            directory.dateMarkerDraft(nowMs);
        }
        ActiveFile prepared = ActiveFile.open(path, end);
        markerPending = unmarked;
        return prepared;
    }

    /** Follows an append by Chronicle. */
    private void attachFile() {
        try {
            if (markerPending) {
                directory.publishMarker();
                markerPending = false;
            }
            if (!fileAttached) {
                file.attach(mapped().mappedFile());
                preallocator.switchTo(file);
                fileAttached = true;
            }
            direct.follow(
                    file.headerAddress(), mapped(), queue.rollCycle().toSequenceNumber(appender.lastIndexAppended()));
        } catch (IOException e) {
            throw directory.failure("write", e);
        }
    }

    private MappedBytes mapped() {
        return (MappedBytes) Objects.requireNonNull(appender.wire()).bytes();
    }
}
