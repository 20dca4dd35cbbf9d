package io.levelwire.gateway.journal;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Copies that take their name only once they are on disk, and have been read back and compared with the original. */
public final class VerifiedCopy {
    /** What the name of a compressed copy ends with. */
    public static final String COMPRESSED = ZstdFile.SUFFIX;

    private static final String DRAFT_PREFIX = "part-";
    private static final int CHUNK_BYTES = 64 << 10;

    private VerifiedCopy() {}

    /**
     * Leaves a copy at a destination, compressed if its name says so. One that is there already is verified instead.
     *
     * @throws BadInputException if something else is there
     */
    public static void make(Path file, Path destination) throws IOException {
        Path directory = destination.resolveSibling(".").normalize().toAbsolutePath();
        JournalDirectory.create(directory);
        if (Files.exists(destination, NOFOLLOW_LINKS)) {
            if (!Files.isRegularFile(destination, NOFOLLOW_LINKS)
                    || Files.isSameFile(file, destination)
                    || !matches(file, destination)) {
                throw new BadInputException(
                        FileLocation.of(destination),
                        "this is not a copy of " + file,
                        "give each journal an archive directory of its own; if this is a damaged copy, remove it");
            }
            if (length(destination) >= length(file)) {
                JournalDirectory.force(destination);
                JournalDirectory.force(directory);
                return;
            }
        }
        Path draft = draftOf(destination);
        Files.deleteIfExists(draft);
        try {
            write(file, draft);
            Files.setLastModifiedTime(draft, Files.getLastModifiedTime(file));
            JournalDirectory.force(draft);
            // So that the comparison reads the disk.
            PageCache.release(draft, 0, Files.size(draft));
            if (!matches(file, draft) || length(file) != length(draft)) {
                throw new IOException(draft + " does not read back as it was written");
            }
            Files.move(draft, destination, ATOMIC_MOVE);
            JournalDirectory.force(directory);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Replaces a small file in one step, and syncs it. */
    public static void replace(Path file, byte[] content) throws IOException {
        Path draft = draftOf(file);
        Files.write(draft, content);
        JournalDirectory.force(draft);
        Files.move(draft, file, ATOMIC_MOVE);
        JournalDirectory.force(file.resolveSibling("."));
    }

    /** Returns the original bytes of a file, compressed or not, up to a limit. */
    public static byte[] read(Path file, int maxBytes) throws IOException {
        try (QueueFileBytes source = QueueFileBytes.open(file)) {
            byte[] bytes = new byte[(int) Math.min(source.length(), maxBytes)];
            source.fill(0, bytes);
            return bytes;
        } catch (DamagedJournalException e) {
            throw new IOException(e.detail(), e);
        }
    }

    private static Path draftOf(Path file) {
        return file.resolveSibling(DRAFT_PREFIX + file.getFileName());
    }

    private static long length(Path file) throws IOException {
        try (QueueFileBytes bytes = QueueFileBytes.open(file)) {
            return bytes.length();
        }
    }

    private static void write(Path file, Path draft) throws IOException {
        try (QueueFileBytes source = QueueFileBytes.open(file)) {
            if (ZstdFile.isNamed(draft)) {
                try (OutputStream out = Files.newOutputStream(draft)) {
                    ZstdFile.compress(source, out);
                }
            } else {
                writeSparse(source, draft);
            }
        }
    }

    /** Keeps the length, by which a reader knows that the file is whole, and leaves holes for its zeros. */
    private static void writeSparse(QueueFileBytes source, Path draft) throws IOException {
        byte[] zeros = new byte[CHUNK_BYTES];
        byte[] chunk = new byte[CHUNK_BYTES];
        long length = source.length();
        try (RandomAccessFile out = new RandomAccessFile(draft.toFile(), "rw")) {
            for (long position = 0; position < length; position += CHUNK_BYTES) {
                source.fill(position, chunk);
                if (!Arrays.equals(chunk, zeros)) {
                    out.seek(position);
                    out.write(chunk);
                }
            }
            out.setLength(length);
        }
    }

    /** Tells whether two files differ at most in trailing zeros, which a Chronicle tailer may have added to either. */
    private static boolean matches(Path file, Path copy) throws IOException {
        byte[] expected = new byte[CHUNK_BYTES];
        byte[] found = new byte[CHUNK_BYTES];
        try (QueueFileBytes original = QueueFileBytes.open(file);
                QueueFileBytes copied = QueueFileBytes.open(copy)) {
            long length = Math.max(original.length(), copied.length());
            for (long position = 0; position < length; position += CHUNK_BYTES) {
                original.fill(position, expected);
                copied.fill(position, found);
                if (!Arrays.equals(expected, found)) {
                    return false;
                }
            }
            return true;
        } catch (DamagedJournalException e) {
            return false;
        }
    }
}
