package io.levelwire.gateway.sequencer;

import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.ArchiveScope;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The snapshots of a journal, each named for the number of inputs that it has seen.
 *
 * <p>A snapshot is made by replaying the journal from the one before, which any process can do. So the sequencer thread has
 * no part in it, and each snapshot is also a check of the outputs since the last.
 */
public final class SnapshotStore {
    private static final String DIRECTORY = "snapshots";
    private static final int INPUT_DIGITS = 19;

    /** The input count, and the queue file that holds the next input. */
    private static final Pattern NAME = Pattern.compile("[0-9]{19}-.+\\.snapshot(\\.zst)?");

    /** So that one bad snapshot, or two, still leave a quick start. */
    private static final int RETAINED_NEWEST = 3;

    /** The most that a journal holds, even if it is never archived. */
    static final int MAX_RETAINED = 100;

    /** A tick takes 43 bytes of journal, so snapshots of this size per input add a quarter at most. */
    private static final int SNAPSHOT_BYTES_PER_INPUT = 10;

    private static final long MIN_ASSUMED_BYTES = 10_000_000;

    private final Path journal;
    private final Path directory;

    public SnapshotStore(Path journal) {
        this.journal = journal;
        directory = journal.resolve(DIRECTORY);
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
        write(engine, JournalPosition.START, seedFile());
    }

    /** Takes a snapshot at the first record boundary from a number of inputs on, or at the journal's end. */
    public Path take(long inputs, Consumer<String> log) {
        Replay replay = Replay.toSnapshot(journal, inputs, log);
        if (replay.position().equals(JournalPosition.START) && Files.exists(seedFile())) {
            return seedFile();
        }
        Path file = directory.resolve(String.format(
                Locale.ROOT,
                "%019d-%s.snapshot",
                replay.engine().inputCount(),
                replay.position().file()));
        // A snapshot that outlived the records before it, in a power loss, would hide that they are gone.
        JournalWriter.syncFiles(journal);
        write(replay.engine(), replay.position(), file);
        return file;
    }

    private void write(Engine engine, JournalPosition next, Path file) {
        try {
            Files.createDirectories(directory);
            // Until its upgrade, a journal can go back to the first release.
            new SnapshotFile(next, engine.snapshot())
                    .write(file, !engine.version().equals(EngineVersion.FIRST));
            prune();
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot write " + file + ": " + e.getMessage(), "check the disk and the permissions", e);
        }
    }

    /** Archives the journal files that none of the newest valid snapshots needs, and returns them. */
    public List<Path> archive(Path target, Consumer<String> log) {
        return new JournalRetention(journal, RetentionRule.archiveTo(target))
                .apply(System.currentTimeMillis(), log)
                .archived();
    }

    Path directory() {
        return directory;
    }

    /** Returns the name of the queue file that holds the input after a snapshot. */
    static String queueFileOf(Path file) {
        String name = file.getFileName().toString();
        return name.substring(INPUT_DIGITS + 1, name.lastIndexOf(".snapshot"));
    }

    /** Returns those that are always kept, oldest first. */
    List<Path> newestFew() {
        List<Path> files = oldestFirst();
        return files.subList(Math.max(0, files.size() - RETAINED_NEWEST), files.size());
    }

    /** Returns those that lie in the queue files before one. */
    List<Path> before(String queueFile) {
        return oldestFirst().stream()
                .filter(file -> queueFileOf(file).compareTo(queueFile) < 0)
                .toList();
    }

    Path seedFile() {
        return directory.resolve("seed");
    }

    /** Returns how many inputs a snapshot has seen. */
    static long inputCountOf(Path file) {
        return Long.parseLong(file.getFileName().toString().substring(0, INPUT_DIGITS));
    }

    List<Path> newestFirst() {
        return oldestFirst().stream()
                .sorted(Comparator.comparing(Path::getFileName).reversed())
                .toList();
    }

    /** Returns the journal's snapshots, and those of the archives in its {@link ArchiveScope}. */
    List<Path> oldestFirst() {
        return ArchiveScope.directories(journal).stream()
                .map(each -> each.resolve(DIRECTORY))
                .flatMap(each -> Stream.ofNullable(each.toFile().list())
                        .flatMap(Arrays::stream)
                        .filter(NAME.asMatchPredicate())
                        .map(each::resolve))
                .sorted(Comparator.comparing(Path::getFileName))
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
            if (journalFiles.add(queueFileOf(file))
                    || (inputCountOf(file) - lastRetainedInput) * SNAPSHOT_BYTES_PER_INPUT
                            >= Math.max(file.toFile().length(), MIN_ASSUMED_BYTES)) {
                lastRetainedInput = inputCountOf(file);
            } else {
                Files.deleteIfExists(file);
            }
        }
        thin();
    }

    /** Over the limit, deletes those whose loss leaves the shortest stretch without one. The oldest stays. */
    private void thin() throws IOException {
        List<Path> files = new ArrayList<>(oldestFirst());
        while (files.size() > MAX_RETAINED) {
            int closest = IntStream.range(1, files.size() - RETAINED_NEWEST)
                    .boxed()
                    .min(Comparator.comparingLong(i -> inputCountOf(files.get(i + 1)) - inputCountOf(files.get(i - 1))))
                    .orElseThrow();
            Files.deleteIfExists(files.remove(closest));
        }
    }
}
