package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.QueueLayout.BLOCK_BYTES;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel.MapMode;
import org.agrona.BufferUtil;
import org.jspecify.annotations.Nullable;

/**
 * Forces new records to disk. It syncs only their range: syncing the file would also write the zeros ahead, and undo
 * the pretouching of their pages. One thread syncs, and any may ask for a failure.
 */
final class RecordSyncer implements AutoCloseable {
    private final JournalDirectory directory;
    private String fileName;
    private @Nullable ActiveFile file;
    private long syncedPosition;
    private @Nullable MappedByteBuffer block;
    private long blockStart;
    private volatile @Nullable Exception failure;

    /** The first sync also covers what an earlier writer left in the named file and in later ones. */
    RecordSyncer(JournalDirectory directory, String fileName) {
        this.directory = directory;
        this.fileName = fileName;
    }

    /** Syncs this file up to a position that the appender has reached. */
    void sync(ActiveFile active, long end) {
        try {
            if (active != file) {
                close();
                directory.syncFrom(fileName);
                file = active;
                fileName = active.path().getFileName().toString();
                syncedPosition = end;
            }
            while (syncedPosition < end) {
                MappedByteBuffer mapped = blockAt(active, syncedPosition);
                long to = Math.min(end, blockStart + BLOCK_BYTES);
                mapped.force((int) (syncedPosition - blockStart), (int) (to - syncedPosition));
                syncedPosition = to;
            }
        } catch (IOException | UncheckedIOException e) {
            fail(e);
        }
    }

    /** Notes that records can no longer be trusted to reach the disk. */
    void fail(Exception cause) {
        failure = cause;
    }

    /** Throws on every call once a sync has failed: the kernel reports that once, and may have dropped the pages. */
    void throwIfFailed() {
        Exception cause = failure;
        if (cause != null) {
            throw directory.failure("sync", cause);
        }
    }

    @Override
    public void close() {
        if (block != null) {
            BufferUtil.free(block);
            block = null;
        }
    }

    private MappedByteBuffer blockAt(ActiveFile active, long position) throws IOException {
        if (block == null || position >= blockStart + BLOCK_BYTES) {
            close();
            blockStart = position - position % BLOCK_BYTES;
            block = active.channel().map(MapMode.READ_WRITE, blockStart, BLOCK_BYTES);
        }
        return block;
    }
}
