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
import java.nio.file.attribute.BasicFileAttributes;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A file's bytes, unpacked if they are gzip. */
final class FileBytes implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final long sizeBytes;
    private final BufferedInputStream content;
    private long consumedBytes;

    FileBytes(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            // Looking ahead opens the file again, which would take rows out of a pipe.
            throw new BadInputException(
                    file,
                    attributes.isDirectory() ? "this is a folder, not a file" : "this is a pipe or device, not a file",
                    "name a saved file");
        }
        sizeBytes = attributes.size();
        InputStream raw = Files.newInputStream(file);
        try {
            BufferedInputStream stored = new BufferedInputStream(new Counted(raw));
            content = startsWith(peek(stored, 2), 0x1F, 0x8B)
                    ? new BufferedInputStream(new GZIPInputStream(stored, BUFFER_BYTES))
                    : stored;
        } catch (IOException e) {
            raw.close();
            throw e;
        }
    }

    BufferedInputStream content() {
        return content;
    }

    /** Returns the share of the stored bytes that has been read. */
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
        try {
            content.close();
        } catch (IOException ignored) {
            // Nothing was written, so nothing is lost.
        }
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
