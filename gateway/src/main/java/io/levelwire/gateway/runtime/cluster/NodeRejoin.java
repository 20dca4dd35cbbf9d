package io.levelwire.gateway.runtime.cluster;

import io.aeron.cluster.NodeStateFile;
import io.aeron.cluster.RecordingLog;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.journal.ArchiveDirectory;
import io.levelwire.gateway.journal.JournalArchive;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.sequencer.SnapshotStore;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.agrona.IoUtil;
import org.jspecify.annotations.Nullable;

/**
 * Starts a node's directory anew from a {@link RejoinFile}. The file's name says how far that has come, and each step can be
 * repeated, so a start that is cut off is finished by the next.
 */
final class NodeRejoin {
    private static final String PARTIAL = "rejoin.part";
    private static final String RECEIVED = "rejoin.zip";

    /** The earlier files have been set aside, and whatever else is in the directory comes from this one. */
    private static final String INSTALLING = "rejoin.installing";

    private static final String ASIDE = "before-rejoin-";
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final Startup startup;
    private final Path journal;
    private final @Nullable Path archive;

    /** Takes the directory that the node archives its journal to, if it does. */
    NodeRejoin(Startup startup, @Nullable Path archive) {
        this.startup = startup;
        this.archive = archive;
        journal = startup.journal();
    }

    /** Returns where to put a file that is being received. */
    Path partialFile() {
        return journal.resolve(PARTIAL);
    }

    /** Has the next start begin from that file. */
    void accept() throws IOException {
        rename(PARTIAL, RECEIVED);
    }

    /** Tells whether a file has been received that the node has not yet started from. */
    boolean isUnderWay() {
        return Files.exists(journal.resolve(RECEIVED)) || Files.exists(journal.resolve(INSTALLING));
    }

    /** Sets the node's files aside and seeds a new journal. It runs before the journal is opened. */
    void prepareJournal() throws IOException {
        if (Files.exists(journal.resolve(RECEIVED))) {
            setAside(asideFor(RECEIVED));
            rename(RECEIVED, INSTALLING);
        }

        Path aside = asideFor(INSTALLING);
        Path cluster = startup.clusterDirectory();
        IoUtil.delete(cluster.resolve("archive").toFile(), false);
        Files.createDirectories(cluster);
        Files.deleteIfExists(cluster.resolve(RecordingLog.RECORDING_LOG_FILE_NAME));
        // The node must not vote twice in a term.
        Path votes = aside.resolve(cluster.getFileName()).resolve(NodeStateFile.FILENAME);
        if (Files.exists(votes)) {
            Files.copy(votes, cluster.resolve(NodeStateFile.FILENAME), StandardCopyOption.REPLACE_EXISTING);
        }
        Engine engine =
                Engine.restore(new RejoinFile(journal.resolve(INSTALLING)).engine(), (buffer, offset, length) -> {});
        new SnapshotStore(journal).seed(engine);
        startup.log()
                .accept("Rejoining from the leader's snapshot at input " + engine.inputCount()
                        + ", where the journal now begins.");
        if (Files.exists(aside) && CatchUpRecorder.hasEntries(aside)) {
            startup.log()
                    .accept("The earlier journal and log are in " + aside
                            + ". Delete that once you no longer need it.");
        } else {
            IoUtil.delete(aside.toFile(), false);
        }
    }

    /** Finishes what {@link #prepareJournal} has begun, once the node has its archive. */
    void prepareLog(ClusterComponents node, DriverConnection connection) throws IOException {
        Path file = journal.resolve(INSTALLING);
        if (Files.exists(file)) {
            try (NodeArchive recordings = new NodeArchive(node, connection)) {
                new RejoinFile(file).snapshot().install(recordings, node.directory());
            }
            Files.delete(file);
            syncDirectory();
        }
    }

    /** A new journal counts its records from 1, so it cannot go on in an earlier one's archive. */
    void setArchiveAside(Path earlierJournal) {
        if (archive == null || !ArchiveDirectory.exists(archive)) {
            return;
        }
        Path aside = archive.resolveSibling(archive.getFileName() + "-" + ASIDE + STAMP.format(Instant.now()));
        try {
            new ArchiveDirectory(archive).moveTo(aside, earlierJournal);
            startup.log().accept("The earlier journal's archive is now " + aside + ".");
        } catch (IOException e) {
            startup.log()
                    .accept("warning: " + archive + " is an earlier journal's, and cannot be renamed (" + e
                            + "); empty it");
        }
    }

    private void setAside(Path aside) throws IOException {
        JournalArchive.moveAll(journal, aside, name -> name.equals(RECEIVED) || name.startsWith(ASIDE));
        setArchiveAside(aside);
    }

    private Path asideFor(String file) throws IOException {
        return journal.resolve(ASIDE
                + STAMP.format(Files.getLastModifiedTime(journal.resolve(file)).toInstant()));
    }

    private void rename(String from, String to) throws IOException {
        Files.move(journal.resolve(from), journal.resolve(to), StandardCopyOption.ATOMIC_MOVE);
        syncDirectory();
    }

    private void syncDirectory() throws IOException {
        try (FileChannel directory = FileChannel.open(journal)) {
            directory.force(true);
        }
    }
}
