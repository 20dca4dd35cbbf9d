package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.QueueLayout.BLOCK_BYTES;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import net.openhft.chronicle.bytes.MappedBytesStore;
import net.openhft.chronicle.bytes.MappedFile;
import net.openhft.chronicle.core.OS;
import net.openhft.chronicle.core.io.ReferenceOwner;
import net.openhft.posix.PosixAPI;

/**
 * The appender's own mappings of a queue file. Page tables belong to a mapping, so pretouching a second one would spare
 * the appender nothing. Not thread-safe.
 */
final class MappedPages implements AutoCloseable {
    /** Since Linux 5.14. It faults pages in as a write would, but writes nothing, and fails instead of a SIGBUS. */
    private static final int MADV_POPULATE_WRITE = 23;

    /** On a shared mapping of a file it removes only page table entries. The page cache keeps the bytes, and their dirty state. */
    private static final int MADV_DONTNEED = 4;

    private final ReferenceOwner owner = ReferenceOwner.temporary("journal");
    private final List<MappedBytesStore> blocks = new ArrayList<>();
    private final MappedFile file;
    private final boolean kernelPopulates;

    MappedPages(MappedFile file) throws IOException {
        this.file = file;
        file.reserve(owner);
        kernelPopulates = OS.isLinux() && populate(block(0), 0, OS.pageSize());
    }

    long headerAddress() throws IOException {
        return block(0).addressForWrite(0);
    }

    /** Grows the file to hold this position, and maps it, in step with the appender. */
    void extendTo(long position) throws IOException {
        block(position);
    }

    /** Makes an allocated range writable without a page fault. It changes no byte, so the appender may be in it. */
    void pretouch(long from, long to) throws IOException {
        for (long position = from & -OS.pageSize(); position < to; ) {
            MappedBytesStore block = block(position);
            long end = Math.min(to, block.start() + BLOCK_BYTES);
            if (!kernelPopulates) {
                for (long page = position; page < end; page += OS.pageSize()) {
                    block.compareAndSwapInt(page, 0, 0);
                }
            } else if (!populate(block, position, end)) {
                throw new IOException("no space for a mapped page");
            }
            position = end;
        }
    }

    /**
     * Takes whole pages out of the page table, with one TLB shootdown for many. Writing back a page that is still mapped
     * interrupts the appender's CPU once for each. It changes no byte.
     */
    void evict(long from, long to) {
        for (int i = 0; OS.isLinux() && i < blocks.size(); i++) {
            MappedBytesStore block = blocks.get(i);
            // A record that starts in a block is written through that block's overlap with the next.
            long start = Math.max(from, block.start());
            long end = Math.min(to, QueueLayout.fileSizeFor(block.start()));
            if (start < end) {
                PosixAPI.posix()
                        .madvise(
                                block.addressForWrite(block.start()) + start - block.start(),
                                end - start,
                                MADV_DONTNEED);
            }
        }
    }

    /** Releases the blocks that lie wholly before a position, except the one with the file's header. */
    void releaseBefore(long position) {
        for (int i = blocks.size() - 1; i >= 0; i--) {
            long start = blocks.get(i).start();
            if (start > 0 && start + BLOCK_BYTES <= position) {
                blocks.remove(i).release(owner);
            }
        }
    }

    @Override
    public void close() {
        blocks.forEach(block -> block.release(owner));
        blocks.clear();
        file.release(owner);
    }

    private MappedBytesStore block(long position) throws IOException {
        long start = position - position % BLOCK_BYTES;
        for (int i = 0; i < blocks.size(); i++) {
            if (blocks.get(i).start() == start) {
                return blocks.get(i);
            }
        }
        MappedBytesStore block = file.acquireByteStore(owner, start);
        blocks.add(block);
        return block;
    }

    private static boolean populate(MappedBytesStore block, long from, long to) {
        return PosixAPI.posix().madvise(block.addressForWrite(from), to - from, MADV_POPULATE_WRITE) == 0;
    }
}
