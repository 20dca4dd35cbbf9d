package io.levelwire.gateway.journal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;

/**
 * Where a writer continues a journal, as found by crash recovery.
 *
 * @param lastRecord the number of the last complete record, or 0
 * @param lastRecordDay the epoch day of the file that holds it, or -1
 * @param earliestDay the first epoch day whose file may take the next record
 * @param end where the next document starts in the newest file
 * @param repair what was cut, as a sentence
 */
record JournalTail(long lastRecord, long lastRecordDay, long earliestDay, long end, Optional<String> repair) {
    /**
     * Finds the end and removes what a killed writer or a power loss left there, so that Chronicle has nothing to
     * wait for or to repair. The caller holds the writer's lock. A journal that is refused is unchanged.
     */
    static JournalTail recover(JournalDirectory directory) throws IOException {
        List<Path> files = directory.queueFiles();
        JournalTail tail;
        try {
            tail = recoverFiles(directory, files);
        } catch (DamagedJournalException e) {
            throwAtFirstDamage(directory, files);
            throw e;
        }
        directory.deletePrecreatedFiles();
        // It holds Chronicle's write lock, perhaps for a dead process, and nothing that Chronicle cannot rebuild.
        Files.deleteIfExists(directory.path().resolve(SingleChronicleQueue.QUEUE_METADATA_FILE));
        return tail;
    }

    private static JournalTail recoverFiles(JournalDirectory directory, List<Path> files) throws IOException {
        Optional<Path> marked = directory.markedFile();
        if (marked.isPresent() && !files.contains(marked.get())) {
            throw new DamagedJournalException(1, marked.get(), "the file is missing");
        }
        List<FileEnd> ends = newestFileEnds(files, marked);
        if (ends.isEmpty()) {
            return new JournalTail(0, -1, 0, 0, Optional.empty());
        }
        FileEnd oldest = ends.get(0);
        int oldestIndex = files.indexOf(oldest.path());
        if (!oldest.hasRecord() && marked.isPresent()) {
            // Earlier files may be archived, so starting again at 1 could give a number two meanings.
            throw new DamagedJournalException(1, marked.get(), "no record is left to continue from");
        }
        if (oldest.hasRecord() && oldestIndex > 0) {
            requireSealed(FileEnd.of(files.get(oldestIndex - 1), false), oldest);
        }
        long lastRecord = Math.max(oldest.lastRecord(), 0);
        Optional<String> repair = saveTornTails(ends, lastRecord + 1);
        if (marked.isPresent() && marked.get().compareTo(oldest.path()) > 0) {
            directory.writeMarker(oldest.path().getFileName().toString());
            JournalDirectory.force(directory.path());
        }
        // The files after the first that is not sealed hold no record, and are deleted.
        int retained = 0;
        while (retained < ends.size()
                && ends.get(retained).isUsable()
                && (retained == 0 || ends.get(retained - 1).sealed())) {
            retained++;
        }
        for (int i = ends.size() - 1; i >= retained; i--) {
            Files.delete(ends.get(i).path());
        }
        if (retained == 0) {
            return new JournalTail(0, -1, 0, 0, repair);
        }
        FileEnd newest = ends.get(retained - 1);
        if (!newest.sealed()) {
            newest.cutTornTail();
        }
        return new JournalTail(
                lastRecord,
                oldest.hasRecord() ? QueueLayout.epochDay(oldest.path()) : -1,
                QueueLayout.epochDay(newest.path()) + (newest.sealed() ? 1 : 0),
                newest.end(),
                repair);
    }

    /** Returns the ends of the last file with a record and of those after it, oldest first. */
    private static List<FileEnd> newestFileEnds(List<Path> files, Optional<Path> marked) throws IOException {
        List<FileEnd> ends = new ArrayList<>();
        for (int i = files.size() - 1; i >= 0 && (ends.isEmpty() || !ends.get(0).hasRecord()); i--) {
            Path file = files.get(i);
            boolean unmarked = marked.isEmpty() || file.compareTo(marked.get()) > 0;
            ends.add(0, FileEnd.of(file, unmarked && !QueueFile.isCreated(file)));
        }
        return ends;
    }

    /** A power loss during a roll can lose only the EOF marker. The record numbers prove that nothing else is missing. */
    private static void requireSealed(FileEnd older, FileEnd newer) throws IOException {
        if (!older.sealed()) {
            if (older.damaged() || older.lastRecord() + 1 != newer.firstRecord()) {
                throw older.endsEarly();
            }
            older.seal();
        }
    }

    private static Optional<String> saveTornTails(List<FileEnd> ends, long record) throws IOException {
        List<String> cuts = new ArrayList<>();
        for (FileEnd end : ends) {
            if (end.isTorn()) {
                TornTail tornTail = end.tornTail();
                String retained = tornTail.bytes() == 0
                        ? ""
                        : " and saved in " + tornTail.saveToSideFile(record).getFileName();
                cuts.add(tornTail.bytes() + " bytes were cut from " + end.path() + " at byte " + tornTail.start()
                        + retained);
            }
        }
        return cuts.isEmpty()
                ? Optional.empty()
                : Optional.of("Journal record " + record + " was incomplete, so " + String.join(", and ", cuts) + ".");
    }

    /** Skipping to the end loses the record number, so this reads the newest files through and throws at the damaged record. */
    private static void throwAtFirstDamage(JournalDirectory directory, List<Path> files) throws IOException {
        if (files.isEmpty()) {
            return;
        }
        try (RecordCursor records = new RecordCursor(directory, files.get(Math.max(0, files.size() - 3)))) {
            while (records.next() != null) {
                // Reading a record verifies it.
            }
        }
    }
}
