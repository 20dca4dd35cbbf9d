package io.levelwire.gateway.sequencer;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.journal.DamagedJournalException;
import io.levelwire.gateway.journal.JournalArchive;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.journal.VerifiedCopy;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Applies a {@link RetentionRule} to a journal's files and snapshots, also beside a live writer. */
public final class JournalRetention {
    private static final String LOCK = "archive.lock";
    private static final String KEEP_FROM = "keep-from";

    private final Path journal;
    private final RetentionRule rule;
    private final SnapshotStore snapshots;

    /** The queue files that have gone: where they are now, and where they were. */
    public record Outcome(List<Path> archived, List<Path> deleted) {}

    public JournalRetention(Path journal, RetentionRule rule) {
        this.journal = journal;
        this.rule = rule;
        snapshots = new SnapshotStore(journal);
    }

    /** Notes that a node's restart rebuilds its engine as of this input, so that what leads up to it stays. */
    public static void keepFromInput(Path journal, long inputs) {
        try {
            Files.writeString(journal.resolve(KEEP_FROM), inputs + "\n");
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot write " + journal.resolve(KEEP_FROM), "check the disk and the permissions", e);
        }
    }

    /** Tells, from the names and times in the journal's own directory, whether a file is due to leave it. */
    public boolean isDue(long nowMs) throws IOException {
        List<Path> newest = startingPoints();
        return !newest.isEmpty()
                && JournalArchive.hasFileBefore(journal, firstToStay(SnapshotStore.queueFileOf(newest.get(0)), nowMs));
    }

    /** Archives and deletes what is due. If it is interrupted, calling it again finishes the job. */
    public Outcome apply(long nowMs, Consumer<String> log) {
        if (!JournalReader.exists(journal)) {
            throw new BadInputException(
                    FileLocation.of(journal), "there is no journal here", "give the directory of a journal");
        }
        try (FileChannel channel = FileChannel.open(journal.resolve(LOCK), CREATE, WRITE);
                FileLock lock = channel.tryLock()) {
            if (lock == null) {
                throw new EnvironmentException("another process is archiving " + journal, "let it finish");
            }
            String keepFrom = firstToStay(firstNeededFile(log), nowMs);
            Path target = rule.target();
            if (target == null) {
                List<Path> deleted = JournalArchive.deleteBefore(journal, keepFrom);
                deleteSnapshotsBefore(snapshots, keepFrom);
                return new Outcome(List.of(), deleted);
            }
            return new Outcome(archive(keepFrom, target, log), expire(target, keepFrom, nowMs));
        } catch (IOException e) {
            throw new EnvironmentException(
                    "cannot archive the journal " + journal + " (" + e + ")",
                    "check the permissions and the free space, and archive again",
                    e);
        }
    }

    private String firstToStay(String needed, long nowMs) throws IOException {
        Long ageNs = rule.target() == null ? rule.deleteAfterNs() : Long.valueOf(rule.archiveAfterNs());
        if (ageNs == null) {
            return "";
        }
        return ageNs == 0
                ? needed
                : JournalArchive.firstWrittenAfter(journal, nowMs - TimeUnit.NANOSECONDS.toMillis(ageNs), needed);
    }

    /** Returns the file of the first valid starting point, or no name if every file is needed. */
    private String firstNeededFile(Consumer<String> log) throws IOException {
        List<Path> candidates = startingPoints();
        if (candidates.isEmpty() && !snapshots.newestFew().isEmpty()) {
            return "";
        }
        for (Path file : candidates) {
            try {
                JournalPosition position = SnapshotFile.read(file).next();
                JournalReader.open(journal, position).close();
                return position.file();
            } catch (IOException | DamagedJournalException e) {
                log.accept("warning: " + file + " is passed over: " + e.getMessage());
            }
        }
        throw new BadInputException(
                FileLocation.of(journal),
                "there is no valid snapshot to start from instead of the old files",
                "run `levelwire snapshot` first");
    }

    /** The queue files go first, since they show whether the target belongs to this journal. */
    private List<Path> archive(String keepFrom, Path target, Consumer<String> log) throws IOException {
        List<Path> moved = JournalArchive.moveBefore(journal, keepFrom, target, rule.compress(), log);
        if (!JournalArchive.isArchivedTo(journal, target)) {
            return moved;
        }
        SnapshotStore archived = new SnapshotStore(target);
        if (Files.exists(snapshots.seedFile())) {
            VerifiedCopy.make(snapshots.seedFile(), archived.seedFile());
        }
        SkippedInputs.copy(journal, target);
        for (Path file : snapshots.before(keepFrom)) {
            boolean compress = rule.compress() && !file.toString().endsWith(VerifiedCopy.COMPRESSED);
            try {
                VerifiedCopy.make(
                        file,
                        archived.directory().resolve(file.getFileName() + (compress ? VerifiedCopy.COMPRESSED : "")));
            } catch (IOException | DamagedJournalException e) {
                // A new snapshot may have pruned it meanwhile.
                if (Files.exists(file)) {
                    throw e;
                }
            }
            Files.deleteIfExists(file);
        }
        return moved;
    }

    /** What is left of the archive begins with a file that has a snapshot, so that it can still be replayed. */
    private List<Path> expire(Path target, String keepFrom, long nowMs) throws IOException {
        Long ageNs = rule.deleteAfterNs();
        if (ageNs == null || !JournalArchive.isArchivedTo(journal, target)) {
            return List.of();
        }
        SnapshotStore archived = new SnapshotStore(target);
        String young = JournalArchive.firstWrittenAfter(target, nowMs - TimeUnit.NANOSECONDS.toMillis(ageNs), keepFrom);
        String first = Stream.concat(archived.oldestFirst().stream(), snapshots.oldestFirst().stream())
                .map(SnapshotStore::queueFileOf)
                .filter(name -> name.compareTo(young) <= 0)
                .max(Comparator.naturalOrder())
                .orElse("");
        List<Path> deleted = JournalArchive.deleteBefore(target, first);
        deleteSnapshotsBefore(archived, first);
        return deleted;
    }

    private static void deleteSnapshotsBefore(SnapshotStore store, String queueFile) throws IOException {
        for (Path file : store.before(queueFile)) {
            Files.deleteIfExists(file);
        }
    }

    /** Returns the snapshots that a restart could begin from, in the order in which to try them. */
    private List<Path> startingPoints() throws IOException {
        Path file = journal.resolve(KEEP_FROM);
        if (!Files.exists(file)) {
            return snapshots.newestFew();
        }
        // The file is not synced. An earlier number, or none, only keeps more.
        String text = Files.readString(file);
        long limit = text.matches("[0-9]{1,18}\n") ? Long.parseLong(text.strip()) : 0;
        List<Path> newest = snapshots.newestFew();
        boolean newestWillDo = !newest.isEmpty() && SnapshotStore.inputCountOf(newest.get(0)) <= limit;
        return (newestWillDo ? newest : snapshots.newestFirst())
                .stream()
                        .filter(each -> SnapshotStore.inputCountOf(each) <= limit)
                        .toList();
    }
}
