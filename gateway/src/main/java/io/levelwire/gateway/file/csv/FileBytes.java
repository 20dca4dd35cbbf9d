package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.SafeText;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The bytes of a file's part, unpacked if they are gzip. */
final class FileBytes implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final long MAX_ZIPPED_BYTES = 4L << 30;

    private final long sizeBytes;
    private final BufferedInputStream content;
    private final @Nullable ZipArchive zip;
    private long consumedBytes;

    FileBytes(FilePart part) throws IOException {
        Path file = part.file();
        zip = part.kind() == FilePart.Kind.ZIPPED ? new ZipArchive(file) : null;
        InputStream raw = null;
        try {
            if (zip == null) {
                sizeBytes = Files.size(file);
                raw = part.kind() == FilePart.Kind.SHEET ? new SheetText(part) : Files.newInputStream(file);
            } else {
                sizeBytes = zip.unpackedBytes(part.name());
                ZipArchive.requireWithin(file, SafeText.quoted(part.name()), sizeBytes, MAX_ZIPPED_BYTES, "unpack it");
                raw = zip.open(part.name());
            }
            BufferedInputStream stored = new BufferedInputStream(new Counted(raw));
            boolean isGzip = startsWith(peek(stored, 2), 0x1F, 0x8B);
            if (isGzip && zip != null) {
                throw packedTwice(file);
            }
            content = isGzip ? new BufferedInputStream(new GZIPInputStream(stored, BUFFER_BYTES)) : stored;
        } catch (IOException | BadInputException e) {
            CloseHelper.quietCloseAll(raw, zip);
            throw e;
        }
    }

    static BadInputException packedTwice(Path file) {
        return new BadInputException(file, "this archive holds a workbook or another archive", "unpack it");
    }

    BufferedInputStream content() {
        return content;
    }

    /** Returns the share of the stored bytes that has been read. For a sheet it is a rough one. */
    double progress() {
        return consumedBytes >= sizeBytes ? 1 : (double) consumedBytes / sizeBytes;
    }

    static byte[] peek(BufferedInputStream in, int count) throws IOException {
        in.mark(count);
        byte[] head = in.readNBytes(count);
        in.reset();
        return head;
    }

    static boolean startsWith(byte[] head, int... signature) {
        for (int i = 0; i < signature.length; i++) {
            if (i == head.length || Byte.toUnsignedInt(head[i]) != signature[i]) {
                return false;
            }
        }
        return true;
    }

    /** Converts a read failure to an error with a cause and a remedy. */
    static BadInputException explain(FileLocation location, IOException e) {
        if (e instanceof NoSuchFileException) {
            return new BadInputException(location, "there is no such file", "check the path");
        }
        if (e instanceof AccessDeniedException) {
            return new BadInputException(location, "reading the file is not permitted", "check its permissions");
        }
        if (e instanceof EOFException || e instanceof ZipException) {
            return new BadInputException(
                    location, "the gzip data is cut off or damaged", "copy or pack the file again");
        }
        return new BadInputException(
                location,
                "the file cannot be read (" + SafeText.of(String.valueOf(e.getMessage())) + ")",
                "check the path and the disk");
    }

    @Override
    public void close() {
        // Nothing was written, so nothing is lost if closing fails.
        CloseHelper.quietCloseAll(content, zip);
    }

    private final class Counted extends FilterInputStream {
        Counted(InputStream source) {
            super(source);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            consumedBytes += Math.max(count, 0);
            return count;
        }
    }
}
