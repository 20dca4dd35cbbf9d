package io.levelwire.gateway.journal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import net.openhft.chronicle.bytes.MappedFile;
import net.openhft.chronicle.core.OS;
import net.openhft.chronicle.queue.impl.single.PrecreatedFiles;
import net.openhft.posix.PosixAPI;
import org.agrona.BitUtil;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * The disk space of the queue file that is being appended to. Blocks are preallocated by writing zeros, which a full disk
 * answers with an error and not a SIGBUS. Zeros go only above a limit and the appender stays below it, so the two
 * never meet. Shared by the committing and the preallocation thread.
 */
final class ActiveFile implements AutoCloseable {
    /** What an append may use beyond its record: an index page, and Chronicle's EOF marker. */
    static final int SLACK_BYTES = 40 << 10;
    /** Chronicle adopts a file with this suffix when it starts the queue file of that name. Readers do not see it. */
    static final String PRECREATED_SUFFIX = ".precreated";

    /** Small, since the committing thread may have to wait for one step of the preallocation thread. */
    static final int STEP_BYTES = 64 << 10;

    /** The latest records stay in the page cache, for retransmission and for the readers that follow the journal. */
    static final long CACHED_BYTES = 64 << 20;

    private static final byte[] ZEROS = new byte[STEP_BYTES];
    private static final int O_WRONLY = 1;
    private static final int PUNCH_HOLE_KEEP_SIZE = 3;

    private final Path path;
    private final RandomAccessFile file;
    private final AtomicLong writePosition;
    private volatile long allocatedLimit;
    private @Nullable MappedPages pages;
    private long headerAddress;

    /** Chronicle keeps writing to the header and the first index pages, so those stay mapped. */
    private long unmappedLimit = BitUtil.align(QueueLayout.FIRST_RECORD_OFFSET, STEP_BYTES);

    private long releasedLimit = unmappedLimit;

    private ActiveFile(Path path, Path present, long writePosition, long allocatedLimit) throws IOException {
        this.path = path;
        this.file = new RandomAccessFile(present.toFile(), "rw");
        this.writePosition = new AtomicLong(writePosition);
        this.allocatedLimit = allocatedLimit;
    }

    /** Opens a file at its end, or precreates a new one, with room for a few small records. */
    static ActiveFile open(Path path, long end) throws IOException {
        ActiveFile active = Files.exists(path)
                ? new ActiveFile(path, path, end, end)
                : new ActiveFile(path, precreated(path), QueueLayout.FIRST_RECORD_OFFSET, 0);
        try {
            active.allocateTo(active.writePosition() + 2L * SLACK_BYTES);
            return active;
        } catch (IOException e) {
            CloseHelper.quietClose(active);
            throw e;
        }
    }

    Path path() {
        return path;
    }

    FileChannel channel() {
        return file.getChannel();
    }

    /** Returns where the last record ends. */
    long writePosition() {
        return writePosition.get();
    }

    void advanceTo(long end) {
        writePosition.lazySet(end);
    }

    /** Returns the end of the space that the appender may use. */
    long allocatedLimit() {
        return allocatedLimit;
    }

    /** Attaches to the appender's mapping, which exists only after the first append. */
    synchronized void attach(MappedFile mapping) throws IOException {
        if (Files.exists(precreated(path))) {
            throw new IOException("Chronicle did not adopt " + precreated(path));
        }
        pages = new MappedPages(mapping);
        headerAddress = pages.headerAddress();
    }

    /** Returns where the start of the file is mapped, from {@link #attach} until {@link #close}. For the committing thread. */
    long headerAddress() {
        return headerAddress;
    }

    void allocateTo(long end) throws IOException {
        while (allocatedLimit < end) {
            allocateStep(end);
        }
    }

    /** Pretouches the header and the pages ahead again, since writing a page back makes it read-only. */
    void pretouchAhead(long aheadBytes) throws IOException {
        long from = writePosition();
        long to = Math.min(allocatedLimit, from + aheadBytes);
        pretouch(0, 1);
        for (long position = from; position < to; position += STEP_BYTES) {
            pretouch(position, Math.min(to, position + STEP_BYTES));
        }
    }

    /**
     * Unmaps the steps that the appender has left, and returns where they end. Syncing up to there costs the appender no
     * fault: the kernel writes back whole folios, and those that a step's write creates are no larger than it.
     */
    synchronized long unmapWritten() {
        long end = writePosition() & -STEP_BYTES;
        if (pages != null && end > unmappedLimit) {
            pages.evict(unmappedLimit, end);
            pages.releaseBefore(end);
            unmappedLimit = end;
        }
        return end;
    }

    /** Takes what is synced out of the page cache, but for the latest records. For the preallocation thread. */
    void releaseCachedPages() {
        long end = unmappedLimit - CACHED_BYTES;
        if (end > releasedLimit) {
            PageCache.release(path, releasedLimit, end);
            releasedLimit = end;
        }
    }

    /** Frees the space that was not used. The appender must have left the file. */
    @Override
    public synchronized void close() throws IOException {
        try (file) {
            CloseHelper.close(pages);
            pages = null;
            Files.deleteIfExists(precreated(path));
            punchHole(BitUtil.align(writePosition() + SLACK_BYTES, (long) OS.pageSize()));
        }
    }

    private synchronized void allocateStep(long wanted) throws IOException {
        long from = allocatedLimit;
        if (from >= wanted) {
            return;
        }
        long to = BitUtil.align(from + 1, (long) STEP_BYTES);
        if (pages != null) {
            pages.extendTo(from);
        } else if (file.length() < to) {
            file.setLength(QueueLayout.fileSizeFor(from));
        }
        file.seek(from);
        file.write(ZEROS, 0, (int) (to - from));
        pretouch(from, to);
        allocatedLimit = to;
    }

    private synchronized void pretouch(long from, long to) throws IOException {
        if (pages != null) {
            pages.pretouch(from, to);
        }
    }

    /** Where this fails the zeros stay, which costs only their space. */
    private void punchHole(long from) {
        if (OS.isLinux() && from < allocatedLimit) {
            PosixAPI posix = PosixAPI.posix();
            int descriptor = posix.open(path.toString(), O_WRONLY, 0);
            if (descriptor > 0) {
                posix.fallocate(descriptor, PUNCH_HOLE_KEEP_SIZE, from, allocatedLimit - from);
                posix.close(descriptor);
            }
        }
    }

    private static Path precreated(Path path) {
        return PrecreatedFiles.preCreatedFile(path.toFile()).toPath();
    }
}
