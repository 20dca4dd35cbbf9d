package io.levelwire.gateway.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * A file of independent, checksummed Zstandard frames, and a table of their sizes in a skippable frame at its end. A read
 * decodes only the frame that it needs, and {@code zstd -d} gives the original back.
 */
final class ZstdFile implements QueueFileBytes {
    static final String SUFFIX = ".zst";
    static final int FRAME_BYTES = 1 << 20;

    private static final int LEVEL = 9;
    private static final int TABLE_MAGIC = 0x184D_2A5E;
    private static final int FOOTER_MAGIC = 0x8F92_EAB1;
    private static final int TABLE_HEADER_BYTES = 2 * Integer.BYTES;
    private static final int ENTRY_BYTES = 2 * Integer.BYTES;
    private static final int FOOTER_BYTES = 2 * Integer.BYTES + 1;
    private static final int MAX_FRAMES = 1 << 24;
    private static final int MAX_PACKED_BYTES = FRAME_BYTES + FRAME_BYTES / 128;

    private final Path path;
    private final RandomAccessFile file;
    private final byte[] packed = new byte[MAX_PACKED_BYTES];
    private final byte[] frame = new byte[FRAME_BYTES];

    /** Where each frame starts, and lastly the table. */
    private long[] starts = {};

    private long length;
    private int loaded = -1;

    ZstdFile(Path path) throws IOException {
        this.path = path;
        file = new RandomAccessFile(path.toFile(), "r");
        try {
            readTable();
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    static boolean isNamed(Path path) {
        return path.toString().endsWith(SUFFIX);
    }

    static void compress(QueueFileBytes source, OutputStream out) throws IOException {
        long length = source.length();
        int frames = Math.toIntExact((length + FRAME_BYTES - 1) / FRAME_BYTES);
        int tableBytes = frames * ENTRY_BYTES + FOOTER_BYTES;
        ByteBuffer table = ByteBuffer.allocate(TABLE_HEADER_BYTES + tableBytes).order(LITTLE_ENDIAN);
        table.putInt(TABLE_MAGIC).putInt(tableBytes);
        byte[] frame = new byte[FRAME_BYTES];
        byte[] previous = new byte[FRAME_BYTES];
        byte[] packed = new byte[MAX_PACKED_BYTES];
        int packedBytes = 0;
        try (ZstdCompressCtx zstd = new ZstdCompressCtx().setLevel(LEVEL).setChecksum(true)) {
            for (long position = 0; position < length; position += FRAME_BYTES) {
                int count = (int) Math.min(FRAME_BYTES, length - position);
                source.fill(position, frame);
                // A queue file ends with up to 45 frames of zeros.
                if (position == 0 || count < FRAME_BYTES || !Arrays.equals(frame, previous)) {
                    packedBytes = zstd.compressByteArray(packed, 0, packed.length, frame, 0, count);
                    System.arraycopy(frame, 0, previous, 0, FRAME_BYTES);
                }
                out.write(packed, 0, packedBytes);
                table.putInt(packedBytes).putInt(count);
            }
        }
        out.write(table.putInt(frames).put((byte) 0).putInt(FOOTER_MAGIC).array());
    }

    @Override
    public int read(long position, byte[] bytes, int offset, int wanted) throws IOException {
        if (position >= length) {
            return -1;
        }
        load((int) (position / FRAME_BYTES));
        int within = (int) (position % FRAME_BYTES);
        int count = Math.min(wanted, frameBytes(loaded) - within);
        System.arraycopy(frame, within, bytes, offset, count);
        return count;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private int frameBytes(int index) {
        return (int) Math.min(FRAME_BYTES, length - (long) index * FRAME_BYTES);
    }

    private void load(int index) throws IOException {
        if (index == loaded) {
            return;
        }
        loaded = -1;
        int packedBytes = (int) (starts[index + 1] - starts[index]);
        file.seek(starts[index]);
        file.readFully(packed, 0, packedBytes);
        try {
            if (Zstd.decompressByteArray(frame, 0, FRAME_BYTES, packed, 0, packedBytes) != frameBytes(index)) {
                throw damagedFrame(index, "its size is wrong");
            }
        } catch (ZstdException e) {
            throw damagedFrame(index, String.valueOf(e.getMessage()));
        }
        loaded = index;
    }

    private void readTable() throws IOException {
        long footerStart = file.length() - FOOTER_BYTES;
        requireTable(footerStart >= TABLE_HEADER_BYTES);
        ByteBuffer footer = bytesAt(footerStart, FOOTER_BYTES);
        int frames = footer.getInt();
        long tableStart = footerStart - (long) frames * ENTRY_BYTES - TABLE_HEADER_BYTES;
        requireTable(footer.get() == 0
                && footer.getInt() == FOOTER_MAGIC
                && frames >= 0
                && frames <= MAX_FRAMES
                && tableStart >= 0);
        ByteBuffer table = bytesAt(tableStart, (int) (footerStart - tableStart));
        requireTable(table.getInt() == TABLE_MAGIC && table.getInt() == frames * ENTRY_BYTES + FOOTER_BYTES);
        starts = new long[frames + 1];
        for (int i = 0; i < frames; i++) {
            int packedBytes = table.getInt();
            int count = table.getInt();
            requireTable(packedBytes > 0 && packedBytes <= MAX_PACKED_BYTES);
            requireTable(count == FRAME_BYTES || (i == frames - 1 && count > 0 && count < FRAME_BYTES));
            starts[i + 1] = starts[i] + packedBytes;
            length += count;
        }
        requireTable(starts[frames] == tableStart);
    }

    private ByteBuffer bytesAt(long position, int count) throws IOException {
        byte[] bytes = new byte[count];
        file.seek(position);
        file.readFully(bytes);
        return ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
    }

    private void requireTable(boolean isValid) {
        if (!isValid) {
            throw new DamagedJournalException(
                    path,
                    "it does not end with a valid table of frames, so it is truncated, damaged or not from `levelwire archive`");
        }
    }

    private DamagedJournalException damagedFrame(int index, String cause) {
        return new DamagedJournalException(
                path, "the compressed frame at byte " + starts[index] + " is damaged (" + cause + ")");
    }
}
