package io.levelwire.gateway.journal;

import io.levelwire.gateway.error.EnvironmentException;
import java.io.File;
import java.nio.file.Path;

/** The free space of a journal's disk, measured by one thread and read by any. */
final class FreeSpaceMonitor {
    /** Opening makes Chronicle write to mapped pages of its own, which must find room whatever the reserve. */
    private static final long OPENING_BYTES = 1 << 20;

    private final File directory;
    private final long reserveBytes;
    private volatile long freeBytes;

    FreeSpaceMonitor(Path directory, long reserveBytes) {
        this.directory = directory.toFile();
        this.reserveBytes = reserveBytes;
    }

    void measure() {
        freeBytes = directory.getUsableSpace();
    }

    void requireRoomToOpen() {
        measure();
        long neededBytes = Math.max(reserveBytes, OPENING_BYTES);
        if (freeBytes < neededBytes) {
            throw new EnvironmentException(
                    "the disk of the journal " + directory + " has " + freeBytes + " bytes free, and needs "
                            + neededBytes,
                    "free some space, or archive old journal files");
        }
    }

    DiskSpace space() {
        return DiskSpace.of(freeBytes, reserveBytes);
    }

    long freeBytes() {
        return freeBytes;
    }
}
