package io.levelwire.gateway.journal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.levelwire.gateway.error.EnvironmentException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.agrona.CloseHelper;

/** The single writer's file lock, which the operating system frees however the process ends. */
final class WriterLock implements AutoCloseable {
    /** POSIX drops a lock when its process closes any channel to the file, so a second writer must not open one. */
    private static final Set<Path> HELD_BY_THIS_PROCESS = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private WriterLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    static WriterLock acquire(Path directory) throws IOException {
        Path file = directory.toRealPath().resolve(JournalDirectory.LOCK);
        if (!HELD_BY_THIS_PROCESS.add(file)) {
            throw alreadyLocked(directory);
        }
        FileChannel channel = null;
        try {
            channel = FileChannel.open(file, CREATE, WRITE);
            if (channel.tryLock() == null) {
                throw alreadyLocked(directory);
            }
            return new WriterLock(file, channel);
        } catch (IOException | RuntimeException e) {
            CloseHelper.quietClose(channel);
            HELD_BY_THIS_PROCESS.remove(file);
            throw e;
        }
    }

    @Override
    public void close() {
        CloseHelper.quietClose(channel);
        HELD_BY_THIS_PROCESS.remove(file);
    }

    private static EnvironmentException alreadyLocked(Path directory) {
        return new EnvironmentException(
                "the journal " + directory + " already has a writer", "stop that one, or choose another directory");
    }
}
