package io.levelwire.gateway.sequencer;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.state.Crc32c;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.VerifiedCopy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.Inflater;

/**
 * The engine's state at a position in its journal. The file is a magic, a format version, that position, the state's length,
 * the state, and a CRC32C of all that. From version 2 the state is a zlib stream.
 *
 * @param next where the first input that it has not seen is, or will be
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and too large to copy.
record SnapshotFile(JournalPosition next, byte[] state) {
    private static final long MAGIC = 0x50414e53574c564cL; // "LVLWSNAP", little-endian
    private static final int PLAIN_VERSION = 1;
    private static final int COMPRESSED_VERSION = 2;

    /** Higher levels take much longer and save little. */
    private static final int COMPRESSION_LEVEL = 6;

    /** As much of a state as {@link Engine#timeOf} needs. */
    private static final int TIME_BYTES = 32;

    private static final int HEAD_BYTES = 4096;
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
        return parse(bytes, Integer.MAX_VALUE);
    }

    /** Reads the engine's time from the start of a file, unchecked. */
    static long timeNs(Path file) throws IOException {
        ByteBuffer head = ByteBuffer.wrap(VerifiedCopy.read(file, HEAD_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        return Engine.timeOf(parse(head.position(Long.BYTES), TIME_BYTES).state());
    }

    /** Writes a file that appears atomically, and is synced. The first release can read it if it is not compressed. */
    void write(Path file, boolean compress) throws IOException {
        byte[] name = next.file().getBytes(UTF_8);
        byte[] stored = compress ? deflate(state) : state;
        ByteBuffer bytes =
                ByteBuffer.allocate(FIXED_BYTES + name.length + stored.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putLong(MAGIC)
                .putInt(compress ? COMPRESSED_VERSION : PLAIN_VERSION)
                .putInt(name.length)
                .put(name)
                .putLong(next.offset())
                .putLong(next.record());
        bytes.putInt(state.length).put(stored).putInt((int) Crc32c.of(bytes.array(), bytes.position()));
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

    /** Reads what follows the magic, with no more than so much of the state. */
    private static SnapshotFile parse(ByteBuffer bytes, int maxStateBytes) throws IOException {
        int version = bytes.getInt();
        if (version != PLAIN_VERSION && version != COMPRESSED_VERSION) {
            throw new IOException("it is of a later format than version " + COMPRESSED_VERSION);
        }
        JournalPosition next =
                new JournalPosition(new String(readByteArray(bytes), UTF_8), bytes.getLong(), bytes.getLong());
        byte[] state = new byte[Math.min(bytes.getInt(), maxStateBytes)];
        if (version == PLAIN_VERSION) {
            bytes.get(state);
        } else {
            inflate(bytes, state);
        }
        return new SnapshotFile(next, state);
    }

    private static byte[] deflate(byte[] state) throws IOException {
        ByteArrayOutputStream stored = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(COMPRESSION_LEVEL);
        try (OutputStream out = new DeflaterOutputStream(stored, deflater, 1 << 16)) {
            out.write(state);
        } finally {
            deflater.end();
        }
        return stored.toByteArray();
    }

    private static void inflate(ByteBuffer stored, byte[] state) throws IOException {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(stored);
            if (inflater.inflate(state) != state.length) {
                throw new IOException("its state is cut short");
            }
        } catch (DataFormatException e) {
            throw new IOException("its state cannot be decompressed", e);
        } finally {
            inflater.end();
        }
    }

    private static byte[] readByteArray(ByteBuffer bytes) {
        byte[] field = new byte[bytes.getInt()];
        bytes.get(field);
        return field;
    }
}
