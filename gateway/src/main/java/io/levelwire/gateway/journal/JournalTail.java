package io.levelwire.gateway.journal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;

/**
 * Where a journal goes on.
 *
 * @param lastRecord the number of the last whole record, or 0
 * @param lastRecordDay the epoch day of the file that holds it, or -1
 * @param earliestDay the first epoch day whose file may take the next record
 */
record JournalTail(long lastRecord, long lastRecordDay, long earliestDay) {
    private static final int WIPE_BYTES = 64 << 10;

    /**
     * Finds the end and clears away what a killed writer left there, so that Chronicle has nothing to wait for or to
     * repair. The caller holds the writer's lock. A damaged journal is refused unchanged.
     */
    static JournalTail recover(JournalDirectory directory) throws IOException {
        Optional<Path> marked = directory.markedFile();
        List<Path> files = new ArrayList<>(directory.queueFiles());
        Optional<Path> halfCreated = Optional.empty();
        if (!files.isEmpty()) {
            Path newest = files.get(files.size() - 1);
            if (marked.map(path -> newest.compareTo(path) > 0).orElse(true) && !QueueFile.isCreated(newest)) {
                halfCreated = Optional.of(files.remove(files.size() - 1));
            }
        }
        JournalTail tail;
        try {
            if (marked.isPresent() && !files.contains(marked.get())) {
                throw new DamagedJournalException(1, marked.get(), "the file is missing");
            }
            tail = files.isEmpty() ? new JournalTail(0, -1, 0) : recoverFiles(files);
        } catch (DamagedJournalException e) {
            nameDamage(directory, files);
            throw e;
        }
        if (halfCreated.isPresent()) {
            Files.delete(halfCreated.get());
        }
        // It holds Chronicle's write lock, perhaps for a dead process, and nothing that Chronicle cannot rebuild.
        Files.deleteIfExists(directory.path().resolve(SingleChronicleQueue.QUEUE_METADATA_FILE));
        return tail;
    }

    private static JournalTail recoverFiles(List<Path> files) throws IOException {
        int index = files.size() - 1;
        try (QueueFile newest = new QueueFile(files.get(index), QueueFile.UNKNOWN)) {
            newest.skipToEnd();
            QueueFile holder = newest;
            // Chronicle opens the file before the newest too, so that one is checked even if it is not needed.
            while (--index >= 0 && (index == files.size() - 2 || holder.record() == QueueFile.UNKNOWN)) {
                try (QueueFile older = new QueueFile(files.get(index), QueueFile.UNKNOWN)) {
                    older.skipToEnd();
                    if (!older.sealed()) {
                        throw older.damaged("the file stops short, yet a later one exists");
                    }
                    holder = holder.record() == QueueFile.UNKNOWN ? older : holder;
                }
            }
            if (!newest.sealed()) {
                wipeUnfinishedAppend(newest.path(), newest.position());
            }
            long earliestDay = QueueLayout.epochDay(newest.path()) + (newest.sealed() ? 1 : 0);
            return holder.record() == QueueFile.UNKNOWN
                    ? new JournalTail(0, -1, earliestDay)
                    : new JournalTail(holder.record(), QueueLayout.epochDay(holder.path()), earliestDay);
        }
    }

    /** A jump to the end loses count, so this reads the newest files through and throws at the damaged record. */
    private static void nameDamage(JournalDirectory directory, List<Path> files) throws IOException {
        if (files.isEmpty()) {
            return;
        }
        try (RecordCursor records = new RecordCursor(directory, files.get(Math.max(0, files.size() - 3)))) {
            QueueFile file;
            do {
                file = records.next();
            } while (file != null);
        }
    }

    /** Chronicle lays an index page over whatever is there, and takes it to be zeros. */
    private static void wipeUnfinishedAppend(Path path, long end) throws IOException {
        byte[] zeros = new byte[WIPE_BYTES];
        byte[] bytes = new byte[WIPE_BYTES];
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            long limit =
                    Math.min(file.length(), end + QueueLayout.DOCUMENT_HEADER_BYTES + RecordFormat.MAX_RECORD_BYTES);
            for (long position = end; position < limit; position += WIPE_BYTES) {
                int length = (int) Math.min(WIPE_BYTES, limit - position);
                file.seek(position);
                file.readFully(bytes, 0, length);
                // Writing only where needed keeps the file sparse.
                if (!Arrays.equals(bytes, 0, length, zeros, 0, length)) {
                    file.seek(position);
                    file.write(zeros, 0, length);
                }
            }
        }
    }
}
