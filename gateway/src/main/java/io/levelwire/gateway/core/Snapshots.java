package io.levelwire.gateway.core;

import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.fault.Location;
import io.levelwire.gateway.journal.JournalArchive;
import io.levelwire.gateway.journal.JournalWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The snapshots of a journal, each named for the number of inputs that it has seen.
 *
 * <p>A snapshot is made by replaying the journal from the one before, which any process can do. So the core thread has
 * no part in it, and each snapshot is also a check of the outputs since the last.
 */
public final class Snapshots {
    private static final Pattern NAME = Pattern.compile("([0-9]{19})-(.+)\\.snapshot");

    /** So that one bad snapshot, or two, still leave a quick start. */
    private static final int NEWEST_KEPT = 3;

    private final Path journal;
    private final Path directory;

    public Snapshots(Path journal) {
        this.journal = journal;
        directory = journal.resolve("snapshots");
    }

    /** Returns how many inputs the newest snapshot has seen, or 0. */
    public long newestInput() {
        List<Path> files = oldestFirst();
        return files.isEmpty()
                ? 0
                : Long.parseLong(name(files.get(files.size() - 1)).group(1));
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
        try {
            Files.createDirectories(directory);
            new Snapshot(replay.position(), replay.engine().snapshot()).write(file);
            prune();
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot write " + file + ": " + e.getMessage(), "check the disk and the permissions", e);
        }
        return file;
    }

    /** Moves the journal files that none of the newest sound snapshots needs, and returns them. */
    public List<Path> archive(Path target, Consumer<String> log) {
        List<Path> files = oldestFirst();
        for (Path file : files.subList(Math.max(0, files.size() - NEWEST_KEPT), files.size())) {
            try {
                return JournalArchive.moveBefore(journal, Snapshot.read(file).next(), target);
            } catch (IOException e) {
                log.accept("warning: " + file + " is passed over: " + e.getMessage());
            }
        }
        throw new BadInputException(
                Location.of(journal),
                "there is no sound snapshot to start from instead of the old files",
                "run `levelwire snapshot` first");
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

    /** Keeps the newest few, and the first in each journal file, from which that file can still be replayed. */
    private void prune() throws IOException {
        List<Path> files = oldestFirst();
        Set<String> journalFiles = new HashSet<>();
        for (Path file : files.subList(0, Math.max(0, files.size() - NEWEST_KEPT))) {
            if (!journalFiles.add(name(file).group(2))) {
                Files.deleteIfExists(file);
            }
        }
    }

    private static Matcher name(Path file) {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (!name.matches()) {
            throw new IllegalArgumentException(file.toString());
        }
        return name;
    }
}
