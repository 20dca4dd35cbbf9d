package io.levelwire.gateway.journal;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * While it is open, this thread's readers of a journal also read its archives. A tool opens one around its work. The
 * appliance never does, so a slow or absent archive cannot hold it up.
 */
public final class ArchiveScope implements AutoCloseable {
    private static final ThreadLocal<@Nullable ArchiveScope> CURRENT = new ThreadLocal<>();

    private final Path journal;
    private final List<Path> directories;

    private ArchiveScope(Path journal, List<Path> archives) {
        this.journal = journal;
        directories = Stream.concat(Stream.of(journal), archives.stream()).toList();
    }

    /**
     * Lets a journal's readers find its files in these archives.
     *
     * @throws BadInputException if one of the directories is no archive
     */
    public static ArchiveScope open(Path journal, List<Path> archives) {
        for (Path archive : archives) {
            if (!ArchiveDirectory.exists(archive)) {
                throw new BadInputException(
                        FileLocation.of(archive),
                        "there is no archive here",
                        "give a directory that `levelwire archive` has written to");
            }
        }
        ArchiveScope scope = new ArchiveScope(journal, archives);
        CURRENT.set(scope);
        return scope;
    }

    /** Returns the directories that hold a journal's files for this thread, its own first. */
    public static List<Path> directories(Path journal) {
        ArchiveScope scope = CURRENT.get();
        return scope != null && scope.journal.equals(journal) ? scope.directories : List.of(journal);
    }

    @Override
    public void close() {
        CURRENT.remove();
    }
}
