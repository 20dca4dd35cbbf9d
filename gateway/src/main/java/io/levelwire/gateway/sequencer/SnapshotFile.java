package io.levelwire.gateway.sequencer;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.state.Crc32c;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.VerifiedCopy;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/**
 * The engine's state at a position in its journal. The file is a magic, a format version, that position, the state, and a
 * CRC32C of all that.
 *
 * @param next where the first input that it has not seen is, or will be
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and too large to copy.
record SnapshotFile(JournalPosition next, byte[] state) {
    private static final long MAGIC = 0x50414e53574c564cL; // "LVLWSNAP", little-endian
    private static final int VERSION = 1;
    private static final int HEAD_BYTES = 256;
    private static final int FIXED_BYTES = 3 * Long.BYTES + 4 * Integer.BYTES;

    /** Reads a file, or throws with the reason why it cannot be used. */
    static SnapshotFile read(Path file) throws IOException {
        byte[] content = VerifiedCopy.read(file, Integer.MAX_VALUE);
        int checksumOffset = content.length - Integer.BYTES;
        ByteBuffer bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.limit() < FIXED_BYTES || bytes.getLong() != MAGIC) {
            throw new IOException("it is not a snapshot");
        }
        if (bytes.getInt(checksumOffset) != (int) Crc32c.of(content, checksumOffset)) {
            throw new IOException("its checksum is wrong");
        }
        if (bytes.getInt() != VERSION) {
            throw new IOException("it is of a later format than version " + VERSION);
        }
        JournalPosition next =
                new JournalPosition(new String(readByteArray(bytes), UTF_8), bytes.getLong(), bytes.getLong());
        return new SnapshotFile(next, readByteArray(bytes));
    }

    /** Reads the engine's time from the start of a file, unchecked. */
    static long timeNs(Path file) throws IOException {
        ByteBuffer head = ByteBuffer.wrap(VerifiedCopy.read(file, HEAD_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        int state = FIXED_BYTES - Integer.BYTES + head.getInt(Long.BYTES + Integer.BYTES);
        return Engine.timeOf(Arrays.copyOfRange(head.array(), state, head.limit()));
    }

    /** Writes a file that appears atomically, and is synced. */
    void write(Path file) throws IOException {
        byte[] name = next.file().getBytes(UTF_8);
        ByteBuffer bytes =
                ByteBuffer.allocate(FIXED_BYTES + name.length + state.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putLong(MAGIC)
                .putInt(VERSION)
                .putInt(name.length)
                .put(name)
                .putLong(next.offset())
                .putLong(next.record());
        bytes.putInt(state.length).put(state).putInt((int) Crc32c.of(bytes.array(), bytes.position()));
        Path part = file.resolveSibling(
                file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            Files.write(
                    part,
                    bytes.array(),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.TRUNCATE_EXISTING,
                    StandardOpenOption.SYNC);
            Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }

    private static byte[] readByteArray(ByteBuffer bytes) {
        byte[] field = new byte[bytes.getInt()];
        bytes.get(field);
        return field;
    }
}
