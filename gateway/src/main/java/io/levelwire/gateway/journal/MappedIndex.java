package io.levelwire.gateway.journal;

import java.io.IOException;
import java.lang.invoke.VarHandle;
import net.openhft.chronicle.bytes.MappedBytesStore;
import net.openhft.chronicle.bytes.MappedFile;
import net.openhft.chronicle.core.io.ReferenceOwner;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The page of Chronicle's index that is being filled, for the {@link MappedAppender}.
 *
 * <pre>
 * index page  [ document header | name ... | count of used entries | position of every 4,096th record ... ]
 * </pre>
 */
final class MappedIndex implements AutoCloseable {
    private static final long RECORDS_PER_PAGE = (long) QueueLayout.INDEX_COUNT * QueueLayout.INDEX_SPACING;

    private final ReferenceOwner owner = ReferenceOwner.temporary("index");
    private final UnsafeBuffer table = new UnsafeBuffer();
    private @Nullable MappedBytesStore block;

    /** The page's number, or -1 if there is none. */
    private long page = -1;

    /** Moves to the page for a record, if Chronicle has made one. */
    void moveTo(long sequence, MappedFile file, DirectBuffer fileStart) throws IOException {
        long wanted = sequence / RECORDS_PER_PAGE;
        if (wanted == page) {
            return;
        }
        close();
        int pages =
                QueueIndex.INDEX2INDEX_OFFSET + QueueIndex.tableOffset(fileStart.getInt(QueueIndex.INDEX2INDEX_OFFSET));
        long position = fileStart.getLong(pages + Long.BYTES * (1 + (int) wanted));
        if (position > 0) {
            MappedBytesStore mapped = file.acquireByteStore(owner, position);
            block = mapped;
            table.wrap(
                    mapped.addressForWrite(position + QueueIndex.tableOffset(mapped.readInt(position))),
                    QueueIndex.TABLE_BYTES);
            page = wanted;
        }
    }

    boolean covers(long sequence) {
        return sequence / RECORDS_PER_PAGE == page;
    }

    void put(long sequence, long position) {
        int used = (int) (sequence % RECORDS_PER_PAGE / QueueLayout.INDEX_SPACING) + 1;
        table.putLong(used * Long.BYTES, position);
        VarHandle.releaseFence();
        table.putLong(0, used);
    }

    /** Lets go of the page. It can be moved to another afterwards. */
    @Override
    public void close() {
        page = -1;
        if (block != null) {
            block.release(owner);
            block = null;
        }
    }
}
