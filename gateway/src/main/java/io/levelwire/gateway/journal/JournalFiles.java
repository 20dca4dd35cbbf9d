package io.levelwire.gateway.journal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The queue files that a reader sees: those of a journal or an archive, and of the archives in its {@link ArchiveScope}. */
final class JournalFiles {
    private final JournalDirectory directory;
    private final List<Path> directories;

    JournalFiles(JournalDirectory directory) {
        this.directory = directory;
        directories = ArchiveScope.directories(directory.path());
    }

    /** Returns the files that are in one directory, by their names in positions. */
    static NavigableMap<String, Path> in(Path directory) throws IOException {
        NavigableMap<String, Path> files = new TreeMap<>();
        // Sorted, so that of two copies the one that is not compressed is read.
        new JournalDirectory(directory)
                .fileNames().stream()
                        .sorted()
                        .map(directory::resolve)
                        .filter(file -> QueueLayout.isQueueFile(QueueLayout.nameOf(file)))
                        .forEach(file -> files.putIfAbsent(QueueLayout.nameOf(file), file));
        return files;
    }

    Path path() {
        return directory.path();
    }

    /** Returns the files by name. One that an archive has lost is among them, so that reading it names the loss. */
    NavigableMap<String, Path> list() throws IOException {
        NavigableMap<String, Path> files = new TreeMap<>();
        // The journal comes first: a file is in the archive before it leaves there.
        for (Path each : directories) {
            in(each).forEach(files::putIfAbsent);
        }
        for (Path each : directories) {
            if (!JournalReader.exists(each)) {
                new ArchiveDirectory(each).listed().forEach(files::putIfAbsent);
            }
        }
        return files;
    }

    /** Returns the name of the newest file that a writer is known to have put a record in. */
    Optional<String> marked() throws IOException {
        return directory.isJournal() ? directory.markedFile().map(QueueLayout::nameOf) : Optional.empty();
    }

    /** Opens a listed file, which may have been archived since. */
    QueueFile open(Path file, long previousRecord) throws IOException {
        try {
            return new QueueFile(file, previousRecord);
        } catch (DamagedJournalException e) {
            return new QueueFile(list().getOrDefault(QueueLayout.nameOf(file), file), previousRecord);
        }
    }
}
