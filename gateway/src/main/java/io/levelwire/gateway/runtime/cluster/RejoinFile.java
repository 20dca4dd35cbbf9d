package io.levelwire.gateway.runtime.cluster;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** What a leader sends a node that rejoins: a zip file of a {@link SnapshotCopy}, and the engine's state at that snapshot. */
record RejoinFile(Path path) {
    private static final String SNAPSHOT = "snapshot";
    private static final String ENGINE = "engine";

    /** Writes one, and closes the stream. */
    static void write(OutputStream target, byte[] snapshot, Path engine) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(target)) {
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putNextEntry(new ZipEntry(SNAPSHOT));
            zip.write(snapshot);
            zip.putNextEntry(new ZipEntry(ENGINE));
            Files.copy(engine, zip);
        }
    }

    SnapshotCopy snapshot() throws IOException {
        try (ZipInputStream zip = open(SNAPSHOT)) {
            return new SnapshotCopy(zip.readAllBytes());
        }
    }

    byte[] engine() throws IOException {
        try (ZipInputStream zip = open(ENGINE)) {
            return zip.readAllBytes();
        }
    }

    /** Reads both parts to their ends, where their checksums are compared. */
    void verify() throws IOException {
        try (ZipInputStream zip = open(ENGINE)) {
            zip.closeEntry();
        }
    }

    private ZipInputStream open(String name) throws IOException {
        ZipInputStream zip = new ZipInputStream(new BufferedInputStream(Files.newInputStream(path)));
        try {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.getName().equals(name)) {
                    return zip;
                }
            }
            throw new IOException(path + " lacks the " + name);
        } catch (IOException e) {
            zip.close();
            throw e;
        }
    }
}
