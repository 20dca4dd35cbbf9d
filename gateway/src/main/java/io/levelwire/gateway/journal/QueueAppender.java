package io.levelwire.gateway.journal;

import io.levelwire.gateway.error.EnvironmentException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.MappedBytes;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import org.agrona.CloseHelper;

/** Appends through Chronicle, and only where the disk has granted space. For the committing thread. */
final class QueueAppender implements AutoCloseable {
    static final long DAY_MS = TimeUnit.DAYS.toMillis(1);

    /** Chronicle's note of the day before which every file is sealed. Without it, it opens them all to see. */
    private static final String SEALED_BEFORE_KEY = "normalisedEOFsTo";

    private final JournalDirectory directory;
    private final SyncPolicy sync;
    private final RecordSyncer syncer;
    private final PreallocationThread housekeeper;
    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;
    /** Chronicle's time. It never goes back, since Chronicle would follow it into an older file. */
    private long day;

    private ActiveFile file;
    /** Whether this writer has appended to the file, which is the housekeeper's to close from then on. */
    private boolean entered;

    private boolean markPending;

    QueueAppender(JournalDirectory directory, JournalTail tail, long firstDay, SyncPolicy sync, FreeSpaceMonitor gauge)
            throws IOException {
        this.directory = directory;
        this.sync = sync;
        day = firstDay;
        syncer = new RecordSyncer(directory, tail.lastRecord() == 0 ? "" : QueueLayout.fileName(tail.lastRecordDay()));
        housekeeper = new PreallocationThread(gauge, syncer, sync);
        file = prepare(firstDay, tail.end());
        SingleChronicleQueue opened = null;
        try {
            opened = QueueLayout.open(directory.path(), () -> day * DAY_MS);
            if (tail.lastRecord() > 0) {
                opened.tableStorePut(SEALED_BEFORE_KEY, opened.lastCycle());
            }
            appender = opened.createAppender();
            appender.singleThreadedCheckDisabled(true);
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(opened, file);
            throw e;
        }
        queue = opened;
        housekeeper.start();
    }

    /** Sends the next record to a new file if this day is later and there is room for one. Tells whether it will. */
    boolean rollTo(long today) {
        if (today <= day) {
            return false;
        }
        try {
            file = prepare(today, 0);
        } catch (IOException e) {
            // The present file goes on, and may still have room for a clean stop.
            return false;
        }
        day = today;
        entered = false;
        return true;
    }

    /** Makes sure of the space for so many more bytes. If it throws, the journal is as it was. */
    void reserve(long bytes) {
        syncer.requireSound();
        long end = file.written() + bytes + ActiveFile.SLACK_BYTES;
        if (end > file.frontier()) {
            housekeeper.wake();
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

    /** Appends a record whose space is reserved. */
    void append(Bytes<?> record) {
        appender.writeBytes(record);
        file.advanceTo(mapped().writePosition());
    }

    /** Follows each append, with the steps that can fail although the record is in the journal. */
    void settle() {
        if (!entered || markPending) {
            enter();
        }
        if (sync == SyncPolicy.EVERY_COMMIT) {
            syncer.sync(file);
            syncer.requireSound();
        }
    }

    /** Throws if any sync has failed. */
    void requireSynced() {
        syncer.requireSound();
    }

    @Override
    public void close() {
        CloseHelper.closeAll(housekeeper, syncer, entered ? null : file, appender, queue);
    }

    /** Claims all the space that the first record of a file needs, the marker's too. */
    private ActiveFile prepare(long epochDay, long end) throws IOException {
        String name = QueueLayout.fileName(epochDay);
        Path path = directory.path().resolve(name);
        boolean unmarked = !directory.markedFile().equals(Optional.of(path));
        if (unmarked) {
            directory.draftMark(name);
        }
        ActiveFile prepared = ActiveFile.open(path, end);
        markPending = unmarked;
        return prepared;
    }

    private void enter() {
        try {
            if (markPending) {
                directory.publishMark();
                markPending = false;
            }
            if (!entered) {
                file.attach(mapped().mappedFile());
                housekeeper.follow(file);
                entered = true;
            }
        } catch (IOException e) {
            throw directory.failure("write", e);
        }
    }

    private MappedBytes mapped() {
        return (MappedBytes) Objects.requireNonNull(appender.wire()).bytes();
    }
}
