package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.QueueLayout.FIRST_RECORD_OFFSET;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import net.openhft.chronicle.wire.Wires;

/**
 * How a queue file ends.
 *
 * @param firstRecord the number of its first record, or {@link QueueFile#UNKNOWN} if it has none
 * @param lastRecord the number of its last valid record, likewise
 * @param lastRecordStart where that record starts, or 0
 * @param end where the valid documents end
 * @param damaged whether a reader finds damage there
 */
record FileEnd(
        long firstRecord,
        long lastRecord,
        long lastRecordStart,
        long end,
        boolean sealed,
        boolean damaged,
        TornTail tornTail) {

    /**
     * Finds the end, and changes nothing.
     *
     * @param unfinished whether Chronicle was still creating the file, so that it may have any size
     * @throws DamagedJournalException if the file is truncated, or has a valid record after damage
     */
    static FileEnd of(Path path, boolean unfinished) throws IOException {
        try (QueueFile file = new QueueFile(path, QueueFile.UNKNOWN)) {
            if (!unfinished) {
                file.skipToEnd();
            }
            return at(file, false);
        } catch (DamagedJournalException e) {
            if (unfinished) {
                throw e;
            }
            return scan(path);
        }
    }

    Path path() {
        return tornTail.file();
    }

    boolean hasRecord() {
        return lastRecord != QueueFile.UNKNOWN;
    }

    /** Tells whether Chronicle's header and first index pages are there. */
    boolean isUsable() {
        return end >= FIRST_RECORD_OFFSET;
    }

    boolean isTorn() {
        return damaged || tornTail.bytes() > 0;
    }

    DamagedJournalException endsEarly() {
        return new DamagedJournalException(
                Math.max(lastRecord, 0) + 1, path(), "the file ends early, yet a later one exists");
    }

    /** Rewinds the index and zeroes the torn tail, since Chronicle expects only zeros after the end. */
    void cutTornTail() throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path().toFile(), "rw")) {
            QueueIndex.rewind(file, lastRecordStart, end);
            tornTail.zero(file);
            if (isTorn()) {
                file.getFD().sync();
            }
        }
    }

    /** Writes Chronicle's EOF marker. */
    void seal() throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path().toFile(), "rw")) {
            file.seek(end);
            file.writeInt(Integer.reverseBytes(Wires.END_OF_DATA));
            file.getFD().sync();
        }
    }

    /** Reads every record up to the first damage. */
    private static FileEnd scan(Path path) throws IOException {
        try (QueueFile file = new QueueFile(path, QueueFile.UNKNOWN)) {

            try {
                file.readToEnd();
            } catch (DamagedJournalException e) {
                if (file.isTruncated()) {
                    throw e;
                }
                return at(file, true);
            }
            return at(file, false);
        }
    }

    private static FileEnd at(QueueFile file, boolean damaged) throws IOException {
        long start = Math.max(file.position(), FIRST_RECORD_OFFSET);
        TornTail tornTail =
                file.sealed() ? new TornTail(file.path(), start, 0) : TornTail.find(file.path(), start, damaged);
        if (tornTail.hasValidRecordAfter(file.record())) {
            throw file.damaged("it cannot be read at byte " + file.position() + ", yet a valid record follows");
        }
        return new FileEnd(
                file.firstRecord(),
                file.record(),
                file.recordStart(),
                file.position(),
                file.sealed(),
                damaged,
                tornTail);
    }
}
