package io.levelwire.gateway.journal;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Moves old queue files out of a journal, also beside a live writer. Moving them back restores a full replay. */
public final class JournalArchive {
    private static final int CHUNK_BYTES = 64 << 10;

    private JournalArchive() {}

    /**
     * Moves the files before the one of {@code keepFrom}, oldest first, and returns their new paths. If it is
     * interrupted, each file is whole in at least one of the two places, and calling it again finishes the job.
     *
     * @throws DamagedJournalException if the journal does not reach or match the position
     * @throws BadInputException if the target is a journal, or holds a different file of the same name
     * @throws EnvironmentException if a file cannot be moved
     */
    public static List<Path> moveBefore(Path journal, JournalPosition keepFrom, Path target) {
        JournalReader.open(journal, keepFrom).close();
        if (JournalReader.exists(target)) {
            throw new BadInputException(FileLocation.of(target), "this is a journal", "archive to another directory");
        }
        JournalDirectory directory = new JournalDirectory(journal);
        try {
            // What stays must be on disk before the rest leaves.
            directory.syncFrom("");
            boolean isNew = !Files.exists(target);
            JournalDirectory.create(target);
            if (isNew) {
                FileAccess.restrictLike(target, journal);
            }
            Optional<Path> marked = directory.markedFile();
            List<Path> moved = new ArrayList<>();
            for (Path file : directory.queueFiles()) {
                String name = file.getFileName().toString();
                if (name.compareTo(keepFrom.file()) >= 0 || marked.equals(Optional.of(file))) {
                    break;
                }
                move(file, target.resolve(name));
                JournalDirectory.force(target);
                Files.deleteIfExists(file);
                JournalDirectory.force(journal);
                moved.add(target.resolve(name));
            }
            return List.copyOf(moved);
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot archive the journal " + journal + " to " + target + " (" + e + ")",
                    "check the permissions and the free space of both, and archive again",
                    e);
        }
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

    /** Renames the file, or else leaves a verified copy of it on disk. */
    private static void move(Path file, Path destination) throws IOException {
        if (!Files.exists(destination, NOFOLLOW_LINKS)) {
            try {
                Files.move(file, destination, ATOMIC_MOVE);
                return;
            } catch (AtomicMoveNotSupportedException e) {
                sparseCopy(file, destination);
            }
        }
        if (!Files.isRegularFile(destination, NOFOLLOW_LINKS) || !sameRecords(file, destination)) {
            throw new BadInputException(
                    FileLocation.of(destination),
                    "this is not a copy of " + file,
                    "give each journal an archive directory of its own");
        }
        if (Files.size(destination) < Files.size(file)) {
            sparseCopy(file, destination);
        }
        JournalDirectory.force(destination);
    }

    /** Tells whether two files differ at most in trailing zeros, which a Chronicle tailer may have added to either. */
    private static boolean sameRecords(Path one, Path other) throws IOException {
        long mismatch = Files.mismatch(one, other);
        return mismatch < 0
                || TornTail.find(one, mismatch, true).bytes()
                                + TornTail.find(other, mismatch, true).bytes()
                        == 0;
    }

    /** Keeps the length, by which a reader knows that the file is whole, and leaves holes for its zeros. */
    private static void sparseCopy(Path file, Path destination) throws IOException {
        Path part = destination.resolveSibling(destination.getFileName() + ".part");
        byte[] zeros = new byte[CHUNK_BYTES];
        byte[] chunk = new byte[CHUNK_BYTES];
        Files.deleteIfExists(part);
        try {
            try (InputStream in = Files.newInputStream(file);
                    RandomAccessFile out = new RandomAccessFile(part.toFile(), "rw")) {
                long position = 0;
                for (int count; (count = in.readNBytes(chunk, 0, CHUNK_BYTES)) > 0; position += count) {
                    if (!Arrays.equals(chunk, 0, count, zeros, 0, count)) {
                        out.seek(position);
                        out.write(chunk, 0, count);
                    }
                }
                out.setLength(position);
                out.getFD().sync();
            }
            Files.move(part, destination, ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }
}
