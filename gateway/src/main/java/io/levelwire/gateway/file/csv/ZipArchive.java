package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A zip archive's files. Each is checked against its stated size and checksum as it is read. */
final class ZipArchive implements Closeable {
    private static final Pattern SYSTEM_FILE =
            Pattern.compile("(.*/)?(__MACOSX/.*|\\._[^/]*|\\.DS_Store|Thumbs\\.db|desktop\\.ini)");

    private final Path file;
    private final ZipFile zip;

    ZipArchive(Path file) throws IOException {
        this.file = file;
        try {
            // Names that are not marked as UTF-8 can hold any bytes.
            zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
        } catch (ZipException | EOFException e) {
            String cause = String.valueOf(e.getMessage());
            if (cause.contains("encrypted")) {
                throw new BadInputException(file, "the zip archive is encrypted", "unpack it with its password");
            }
            if (cause.contains("compression method")) {
                throw new BadInputException(
                        file, "the zip archive is packed by a method other than Deflate", "unpack it");
            }
            throw damaged(file);
        }
    }

    /** Returns the names of the files, without those that an operating system adds. */
    List<String> names() {
        return zip.stream()
                .filter(entry -> !entry.isDirectory())
                .map(ZipEntry::getName)
                .filter(name -> !SYSTEM_FILE.matcher(name).matches())
                .toList();
    }

    long unpackedBytes(String name) {
        return entry(name).getSize();
    }

    /** Opens a file. The stream never gives more than {@link #unpackedBytes}. */
    InputStream open(String name) throws IOException {
        ZipEntry entry = entry(name);
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            private long leftBytes = entry.getSize();

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                try {
                    int count = super.read(buffer, offset, length);
                    leftBytes -= Math.max(count, 0);
                    if (leftBytes < 0
                            || ((count < 0 || leftBytes == 0) && getChecksum().getValue() != entry.getCrc())) {
                        throw damaged(file);
                    }
                    return count;
                } catch (ZipException | EOFException e) {
                    throw damaged(file);
                }
            }
        };
    }

    /** Refuses content that unpacks to more than a limit. */
    static void requireWithin(Path file, String what, long bytes, long limitBytes, String remedy) {
        if (bytes > limitBytes) {
            throw new BadInputException(
                    file, what + " unpacks to more than the limit of " + (limitBytes >> 20) + " MiB", remedy);
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private ZipEntry entry(String name) {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw new BadInputException(file, "the file changed while it was read", "run again");
        }
        return entry;
    }

    private static BadInputException damaged(Path file) {
        return new BadInputException(
                file, "the workbook or zip archive is cut off or damaged", "copy or save the file again");
    }
}
