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
 * The disk space of the queue file that is being appended to. Blocks are claimed by writing zeros, which a full disk
 * answers with an error and not a SIGBUS. Zeros go only above a frontier and the appender stays below it, so the two
 * never meet. Shared by the committing and the housekeeping thread.
 */
final class ActiveFile implements AutoCloseable {
    /** What an append may use beyond its record: an index page, and Chronicle's end marks. */
    static final int SLACK_BYTES = 40 << 10;
    /** Chronicle adopts a file with this suffix when it starts the queue file of that name. Readers do not see it. */
    static final String PREPARED_SUFFIX = ".precreated";

    /** Small, since the committing thread may have to wait for one step of the housekeeper. */
    private static final int STEP_BYTES = 64 << 10;

    private static final byte[] ZEROS = new byte[STEP_BYTES];
    private static final int O_WRONLY = 1;
    private static final int PUNCH_HOLE_KEEP_SIZE = 3;

    private final Path path;
    private final RandomAccessFile file;
    private final AtomicLong written;
    private volatile long frontier;
    private @Nullable MappedPages pages;

    private ActiveFile(Path path, Path present, long written, long frontier) throws IOException {
        this.path = path;
        this.file = new RandomAccessFile(present.toFile(), "rw");
        this.written = new AtomicLong(written);
        this.frontier = frontier;
    }

    /** Takes up a file at its end, or prepares a new one, with room for a few small records. */
    static ActiveFile open(Path path, long end) throws IOException {
        ActiveFile active = Files.exists(path)
                ? new ActiveFile(path, path, end, end)
                : new ActiveFile(path, prepared(path), QueueLayout.FIRST_RECORD_OFFSET, 0);
        try {
            active.allocateTo(active.written() + 2L * SLACK_BYTES);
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
    long written() {
        return written.get();
    }

    void advanceTo(long end) {
        written.lazySet(end);
    }

    /** Returns the end of the space that the appender may use. */
    long frontier() {
        return frontier;
    }

    /** Takes hold of the appender's mapping, which exists only after the first append. */
    synchronized void attach(MappedFile mapping) throws IOException {
        if (Files.exists(prepared(path))) {
            throw new IOException("Chronicle did not adopt " + prepared(path));
        }
        pages = new MappedPages(mapping);
    }

    void allocateTo(long end) throws IOException {
        while (frontier < end) {
            allocateStep(end);
        }
    }

    /** Touches the header and the pages ahead again, since writing a page back makes it read-only. */
    void retouch(long aheadBytes) throws IOException {
        long from = written();
        long to = Math.min(frontier, from + aheadBytes);
        touch(0, 1);
        for (long position = from; position < to; position += STEP_BYTES) {
            touch(position, Math.min(to, position + STEP_BYTES));
        }
    }

    synchronized void unmapWritten() {
        if (pages != null) {
            pages.releaseBefore(written());
        }
    }

    /** Gives back the space that was not used. The appender must have left the file. */
    @Override
    public synchronized void close() throws IOException {
        try (file) {
            CloseHelper.close(pages);
            pages = null;
            Files.deleteIfExists(prepared(path));
            punchHole(BitUtil.align(written() + SLACK_BYTES, (long) OS.pageSize()));
        }
    }

    private synchronized void allocateStep(long wanted) throws IOException {
        long from = frontier;
        if (from >= wanted) {
            return;
        }
        long to = BitUtil.align(from + 1, (long) STEP_BYTES);
        if (pages != null) {
            pages.extendTo(from);
        } else if (file.length() < to) {
            file.setLength(QueueLayout.wholeSize(from));
        }
        file.seek(from);
        file.write(ZEROS, 0, (int) (to - from));
        touch(from, to);
        frontier = to;
    }

    private synchronized void touch(long from, long to) throws IOException {
        if (pages != null) {
            pages.touch(from, to);
        }
    }

    /** Where this fails the zeros stay, which costs only their space. */
    private void punchHole(long from) {
        if (OS.isLinux() && from < frontier) {
            PosixAPI posix = PosixAPI.posix();
            int descriptor = posix.open(path.toString(), O_WRONLY, 0);
            if (descriptor > 0) {
                posix.fallocate(descriptor, PUNCH_HOLE_KEEP_SIZE, from, frontier - from);
                posix.close(descriptor);
            }
        }
    }

    private static Path prepared(Path path) {
        return PrecreatedFiles.preCreatedFile(path.toFile()).toPath();
    }
}
