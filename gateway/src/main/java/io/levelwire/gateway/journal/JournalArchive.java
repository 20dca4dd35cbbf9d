package io.levelwire.gateway.journal;

import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Takes old queue files out of a journal, also beside a live writer. */
public final class JournalArchive {
    private JournalArchive() {}

    /** Compresses the files before the one of {@code keepFrom} into a directory, and returns their new paths. */
    public static List<Path> moveBefore(Path journal, JournalPosition keepFrom, Path target) {
        JournalReader.open(journal, keepFrom).close();
        return moveBefore(journal, keepFrom.file(), target, true, warning -> {});
    }

    /**
     * Moves the files before a name, oldest first, and returns their new paths. If it is interrupted, each file is whole in at
     * least one of the two places, and calling it again finishes the job. A damaged file is moved as it is, with a warning.
     *
     * @throws BadInputException if the target is a journal, or holds files of another
     * @throws EnvironmentException if a file cannot be moved
     */
    public static List<Path> moveBefore(
            Path journal, String keepFrom, Path target, boolean compress, Consumer<String> log) {
        if (JournalReader.exists(target)) {
            throw new BadInputException(FileLocation.of(target), "this is a journal", "archive to another directory");
        }
        ArchiveDirectory archive = new ArchiveDirectory(target);
        try {
            boolean isNew = !Files.exists(target);
            JournalDirectory.create(target);
            if (isNew) {
                FileAccess.restrictLike(target, journal);
            }
            List<Path> moved = new ArrayList<>();
            for (Path file : leaving(journal, keepFrom)) {
                String name = QueueLayout.nameOf(file);
                NavigableMap<String, Path> archived = JournalFiles.in(target);
                requireInOrder(file, archived);
                warnOfDamage(file, log);
                Path copy = archived.getOrDefault(name, target.resolve(compress ? name + ZstdFile.SUFFIX : name));
                VerifiedCopy.make(file, copy);
                archive.updateManifest("");
                archive.recordIn(journal);
                Files.delete(file);
                JournalDirectory.force(journal);
                moved.add(copy);
            }
            return List.copyOf(moved);
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot archive the journal " + journal + " to " + target + " (" + e + ")",
                    "check the permissions and the free space of both, and archive again",
                    e);
        }
    }

    /** Deletes the files before a name from a journal or an archive, oldest first and without a copy, and returns them. */
    public static List<Path> deleteBefore(Path directory, String keepFrom) throws IOException {
        boolean isJournal = JournalReader.exists(directory);
        List<Path> files = isJournal
                ? leaving(directory, keepFrom)
                : List.copyOf(JournalFiles.in(directory).headMap(keepFrom).values());
        if (!isJournal && !files.isEmpty()) {
            new ArchiveDirectory(directory).updateManifest(keepFrom);
        }
        for (Path file : files) {
            Files.delete(file);
            JournalDirectory.force(directory);
        }
        return files;
    }

    /** Returns the name of a directory's first file that was written to after a time, or else a limit if that comes sooner. */
    public static String firstWrittenAfter(Path directory, long timeMs, String limit) throws IOException {
        for (Path file : JournalFiles.in(directory).headMap(limit).values()) {
            if (Files.getLastModifiedTime(file).toMillis() > timeMs) {
                return QueueLayout.nameOf(file);
            }
        }
        return limit;
    }

    /** Tells whether a journal has put files in a directory, which is therefore not another journal's archive. */
    public static boolean isArchivedTo(Path journal, Path target) {
        return ArchiveDirectory.of(journal).contains(target.toAbsolutePath().normalize());
    }

    /** Tells whether a directory has a file before a name. */
    public static boolean hasFileBefore(Path directory, String name) throws IOException {
        return JournalFiles.in(directory).lowerKey(name) != null;
    }

    /** Empties a journal that has no writer into a new subdirectory, and returns that. If interrupted, it leaves a shorter journal. */
    public static Path setAside(Path journal) throws IOException {
        JournalDirectory directory = new JournalDirectory(journal);
        WriterLock lock = WriterLock.acquire(journal);
        try (lock) {
            Path aside = Files.createTempDirectory(journal, "unfinished-");
            directory.writeMarker("");
            List<Path> files = directory.queueFiles();
            for (int i = files.size() - 1; i >= 0; i--) {
                Files.move(files.get(i), aside.resolve(files.get(i).getFileName()));
            }
            return aside;
        }
    }

    /**
     * Moves a journal that has no writer, with all else in its directory but the names that are to stay, and leaves an empty
     * one. If it is interrupted, calling it again finishes the job.
     */
    public static void moveAll(Path journal, Path target, Predicate<String> stays) throws IOException {
        JournalDirectory directory = new JournalDirectory(journal);
        WriterLock lock = WriterLock.acquire(journal);
        try (lock) {
            JournalDirectory.create(target);
            Path marker = target.resolve(JournalDirectory.MARKER);
            if (!Files.exists(marker)) {
                VerifiedCopy.replace(marker, Files.readAllBytes(journal.resolve(JournalDirectory.MARKER)));
            }
            for (String name : directory.fileNames()) {
                if (!stays.test(name)
                        && !name.equals(JournalDirectory.LOCK)
                        && !name.startsWith(JournalDirectory.MARKER)) {
                    Files.move(journal.resolve(name), target.resolve(name));
                }
            }
            JournalDirectory.force(target);
            directory.writeMarker("");
            directory.syncFrom("");
        }
    }

    private static List<Path> leaving(Path journal, String keepFrom) throws IOException {
        JournalDirectory directory = new JournalDirectory(journal);
        // What stays must be on disk before the rest leaves.
        directory.syncFrom("");
        String marked = directory.markedFile().map(QueueLayout::nameOf).orElse(keepFrom);
        return List.copyOf(JournalFiles.in(journal)
                .headMap(marked.compareTo(keepFrom) < 0 ? marked : keepFrom)
                .values());
    }

    /** Every journal counts its records from 1, so another's files overlap this one's, whatever their names. */
    private static void requireInOrder(Path file, NavigableMap<String, Path> archived) throws IOException {
        Map.Entry<String, Path> before = archived.lowerEntry(QueueLayout.nameOf(file));
        Map.Entry<String, Path> after = archived.higherEntry(QueueLayout.nameOf(file));
        if (before != null && overlaps(before.getValue(), file)) {
            throw foreign(before.getValue());
        }
        if (after != null && overlaps(file, after.getValue())) {
            throw foreign(after.getValue());
        }
    }

    private static boolean overlaps(Path older, Path newer) throws IOException {
        try (QueueFile first = new QueueFile(older, QueueFile.UNKNOWN);
                QueueFile second = new QueueFile(newer, QueueFile.UNKNOWN)) {
            first.skipToEnd();
            return second.next() && second.record() <= first.record();
        } catch (DamagedJournalException e) {
            // It proves nothing, and must not keep the journal's disk from being freed.
            return false;
        }
    }

    private static BadInputException foreign(Path file) {
        return new BadInputException(
                FileLocation.of(file),
                "this is from another journal",
                "give each journal an archive directory of its own");
    }

    private static void warnOfDamage(Path file, Consumer<String> log) throws IOException {
        try (QueueFile records = new QueueFile(file, QueueFile.UNKNOWN)) {
            records.readToEnd();
        } catch (DamagedJournalException e) {
            log.accept("warning: " + e.getMessage() + ". It is archived as it is.");
        }
    }
}
