package io.levelwire.gateway.sequencer;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.journal.JournalArchive;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The snapshots of a journal, each named for the number of inputs that it has seen.
 *
 * <p>A snapshot is made by replaying the journal from the one before, which any process can do. So the sequencer thread has
 * no part in it, and each snapshot is also a check of the outputs since the last.
 */
public final class SnapshotStore {
    private static final int INPUT_DIGITS = 19;

    /** The input count, and the queue file that holds the next input. */
    private static final Pattern NAME = Pattern.compile("[0-9]{19}-.+\\.snapshot");

    /** So that one bad snapshot, or two, still leave a quick start. */
    private static final int RETAINED_NEWEST = 3;

    /** A tick takes 43 bytes of journal, so snapshots of this size per input add a quarter at most. */
    private static final int SNAPSHOT_BYTES_PER_INPUT = 10;

    private static final long MIN_ASSUMED_BYTES = 10_000_000;

    private final Path journal;
    private final Path directory;

    public SnapshotStore(Path journal) {
        this.journal = journal;
        directory = journal.resolve("snapshots");
    }

    /** Returns how many inputs the newest snapshot has seen, or 0. */
    public long newestInput() {
        return oldestFirst().stream()
                .mapToLong(SnapshotStore::inputCountOf)
                .max()
                .orElse(0);
    }

    /** Gives a journal that has no input yet the state that it begins from, in place of an empty engine. */
    public void seed(Engine engine) {
        write(new SnapshotFile(JournalPosition.START, engine.snapshot()), seedFile());
    }

    /** Takes a snapshot at the first record boundary from a number of inputs on, or at the journal's end. */
    public Path take(long inputs, Consumer<String> log) {
        Replay replay = Replay.toSnapshot(journal, inputs, log);
        Path file = directory.resolve(String.format(
                Locale.ROOT,
                "%019d-%s.snapshot",
                replay.engine().inputCount(),
                replay.position().file()));
        // A snapshot that outlived the records before it, in a power loss, would hide that they are gone.
        JournalWriter.syncFiles(journal);
        write(new SnapshotFile(replay.position(), replay.engine().snapshot()), file);
        return file;
    }

    private void write(SnapshotFile snapshot, Path file) {
        try {
            Files.createDirectories(directory);
            snapshot.write(file);
            prune();
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot write " + file + ": " + e.getMessage(), "check the disk and the permissions", e);
        }
    }

    /** Moves the journal files that none of the newest valid snapshots needs, and returns them. */
    public List<Path> archive(Path target, Consumer<String> log) {
        List<Path> files = oldestFirst();
        for (Path file : files.subList(Math.max(0, files.size() - RETAINED_NEWEST), files.size())) {
            try {
                return JournalArchive.moveBefore(
                        journal, SnapshotFile.read(file).next(), target);
            } catch (IOException e) {
                log.accept("warning: " + file + " is passed over: " + e.getMessage());
            }
        }
        throw new BadInputException(
                FileLocation.of(journal),
                "there is no valid snapshot to start from instead of the old files",
                "run `levelwire snapshot` first");
    }

    Path seedFile() {
        return directory.resolve("seed");
    }

    /** Returns how many inputs a snapshot has seen. */
    static long inputCountOf(Path file) {
        return Long.parseLong(file.getFileName().toString().substring(0, INPUT_DIGITS));
    }

    List<Path> newestFirst() {
        return oldestFirst().stream().sorted(Collections.reverseOrder()).toList();
    }

    List<Path> oldestFirst() {
        String[] names = directory.toFile().list();
        return names == null
                ? List.of()
                : Arrays.stream(names)
                        .filter(NAME.asMatchPredicate())
                        .sorted()
                        .map(directory::resolve)
                        .toList();
    }

    /**
     * Keeps the newest few; the first in each journal file, from which that file can still be replayed; and for the
     * incident tools, those that save them replaying a part of the journal several times their own size.
     */
    private void prune() throws IOException {
        List<Path> files = oldestFirst();
        Set<String> journalFiles = new HashSet<>();
        long lastRetainedInput = 0;
        for (Path file : files.subList(0, Math.max(0, files.size() - RETAINED_NEWEST))) {
            if (journalFiles.add(file.getFileName().toString().substring(INPUT_DIGITS))
                    || (inputCountOf(file) - lastRetainedInput) * SNAPSHOT_BYTES_PER_INPUT
                            >= Math.max(file.toFile().length(), MIN_ASSUMED_BYTES)) {
                lastRetainedInput = inputCountOf(file);
            } else {
                Files.deleteIfExists(file);
            }
        }
    }
}
