package io.levelwire.gateway.journal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.levelwire.gateway.error.EnvironmentException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The files of a journal. A marker file says that the directory is one, and names the newest queue file that holds a
 * record: nothing else would show that this file has gone missing.
 */
record JournalDirectory(Path path) {
    static final String MARKER = "levelwire.journal";
    static final String LOCK = "writer.lock";
    private static final String MARKER_DRAFT = MARKER + ".tmp";
    private static final int MAX_MARKER_BYTES = 64;

    /** Creates a directory and its parents, so that they outlast a power loss. */
    static void create(Path directory) throws IOException {
        Path parent = directory.toAbsolutePath().getParent();
        if (parent != null && !Files.isDirectory(directory)) {
            create(parent);
            Files.createDirectories(directory);
            force(parent);
        }
    }

    /** Forces a file or a directory to disk, whichever process wrote it. */
    static void force(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        }
    }

    boolean isJournal() {
        return Files.isRegularFile(path.resolve(MARKER));
    }

    /** Tells whether it is absent, or empty but for what a writer leaves that dies while creating a journal. */
    boolean isEmpty() throws IOException {
        return !Files.exists(path)
                || (Files.isDirectory(path) && Set.of(LOCK, MARKER_DRAFT).containsAll(fileNames()));
    }

    /** Returns the queue files that a writer can continue, oldest first. A reader has {@link JournalFiles}. */
    List<Path> queueFiles() throws IOException {
        return fileNames().stream()
                .filter(QueueLayout::isQueueFile)
                .sorted()
                .map(path::resolve)
                .toList();
    }

    /** Returns the newest file that is known to have held a record. */
    Optional<Path> markedFile() throws IOException {
        try (InputStream in = Files.newInputStream(path.resolve(MARKER))) {
            String name = new String(in.readNBytes(MAX_MARKER_BYTES), US_ASCII).strip();
            return Optional.of(name).filter(QueueLayout::isQueueFile).map(path::resolve);
        }
    }

    /** Replaces the marker in one step. The name is empty in a journal without records. */
    void writeMarker(String fileName) throws IOException {
        writeMarkerDraft(fileName);
        publishMarker();
    }

    /** Does the part of marking that needs disk space. */
    void writeMarkerDraft(String fileName) throws IOException {
        Files.writeString(path.resolve(MARKER_DRAFT), fileName + "\n", US_ASCII);
    }

    void dateMarkerDraft(long timeMs) throws IOException {
        Files.setLastModifiedTime(path.resolve(MARKER_DRAFT), FileTime.fromMillis(timeMs));
    }

    /** Returns when the marked file was started. */
    long markedAtMs() throws IOException {
        return Files.getLastModifiedTime(path.resolve(MARKER)).toMillis();
    }

    void publishMarker() throws IOException {
        Files.move(path.resolve(MARKER_DRAFT), path.resolve(MARKER), ATOMIC_MOVE);
    }

    /** Forces to disk the queue files from this name on, then the marker and the directory. */
    void syncFrom(String fileName) throws IOException {
        for (Path file : queueFiles()) {
            try {
                if (file.getFileName().toString().compareTo(fileName) >= 0) {
                    force(file);
                }
            } catch (NoSuchFileException e) {
                // It has just been archived, which syncs it too.
            }
        }
        force(path.resolve(MARKER));
        force(path);
    }

    /** Deletes the files that a dead writer had precreated and not yet used. */
    void deletePrecreatedFiles() throws IOException {
        for (String name : fileNames()) {
            if (name.endsWith(ActiveFile.PRECREATED_SUFFIX)
                    && QueueLayout.isQueueFile(name.replace(ActiveFile.PRECREATED_SUFFIX, ".cq4"))) {
                Files.delete(path.resolve(name));
            }
        }
    }

    EnvironmentException failure(String verb, Exception underlying) {
        return new EnvironmentException(
                "cannot " + verb + " the journal " + path + " (" + underlying + ")",
                "check its permissions and its disk",
                underlying);
    }

    List<String> fileNames() throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }
}
