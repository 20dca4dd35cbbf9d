package io.levelwire.engine.state;

import java.util.zip.CRC32C;

/** The checksum of corrections and snapshot files. */
public final class Crc32c {
    private Crc32c() {}

    /** Returns the CRC32C of the first {@code length} bytes, unsigned. */
    public static long of(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return crc.getValue();
    }
}
