package io.levelwire.gateway.venue.capture;

import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.venue.MalformedPacketException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A file's bytes, decompressed if its content is gzip or Zstandard, in a buffer from which a record can be read in place. */
final class CaptureInput extends InputStream {
    private static final int READ_BYTES = 1 << 16;
    private static final int MAGIC_BYTES = 4;

    private final CountedStream file;
    private final InputStream content;
    private byte[] bytes = new byte[READ_BYTES];
    private final UnsafeBuffer buffer = new UnsafeBuffer(bytes);
    private int position;
    private int limit;
    private boolean isCut;

    private CaptureInput(CountedStream file, InputStream content) {
        this.file = file;
        this.content = content;
    }

    static CaptureInput open(Path path) throws IOException {
        CountedStream file = new CountedStream(Files.newInputStream(path));
        try {
            return new CaptureInput(file, decompressed(path, file));
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    private static InputStream decompressed(Path path, CountedStream file) throws IOException {
        PushbackInputStream in = new PushbackInputStream(file, MAGIC_BYTES);
        byte[] first = in.readNBytes(MAGIC_BYTES);
        in.unread(first);
        String magic = HexFormat.of().formatHex(first);
        if (magic.startsWith("1f8b")) {
            file.isGzip = true;
            return new GZIPInputStream(in, READ_BYTES);
        }
        // The second form is a skippable frame, with which pzstd starts a file.
        if (magic.matches("28b52ffd|5.2a4d18")) {
            try {
                return new ZstdInputStreamNoFinalizer(in);
            } catch (LinkageError e) {
                throw new EnvironmentException(
                        "the Zstandard library cannot be loaded",
                        "unpack the file with zstd -d, or give a directory that allows execution, as in LEVELWIRE_OPTS=-DZstdTempFolder=DIR",
                        e);
            }
        }
        if (magic.matches("fd377a58|425a68..|504b0304|04224d18")) {
            throw new BadInputException(
                    path, "this is compressed, but neither with gzip nor with Zstandard", "unpack it first");
        }
        return in;
    }

    /** Returns up to so many of the next bytes, and leaves them unread. */
    byte[] peek(int count) throws IOException {
        fill(count);
        return Arrays.copyOfRange(bytes, position, Math.min(limit, position + count));
    }

    /** Tells whether all has been read. A compressed file that is cut short throws {@link EOFException} instead. */
    boolean isAtEnd() throws IOException {
        if (fill(1)) {
            return false;
        }
        if (isCut) {
            throw new EOFException();
        }
        return true;
    }

    /** Reads so many bytes, and returns their offset in {@link #buffer}, where they stay until the next call. */
    int take(int count) throws IOException {
        if (!fill(count)) {
            throw new EOFException();
        }
        position += count;
        return position - count;
    }

    /** Passes over any number of bytes, without keeping them. */
    void discard(long count) throws IOException {
        for (long left = count; left > 0; left -= READ_BYTES) {
            take((int) Math.min(left, READ_BYTES));
        }
    }

    DirectBuffer buffer() {
        return buffer;
    }

    /** Returns how much of the file has been read, before decompression. */
    long fileBytesRead() {
        return file.count;
    }

    @Override
    public int read() throws IOException {
        return isAtEnd() ? -1 : bytes[position++] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (isAtEnd()) {
            return -1;
        }
        int count = Math.min(length, limit - position);
        System.arraycopy(bytes, take(count), target, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        content.close();
    }

    private boolean fill(int count) throws IOException {
        if (limit - position >= count) {
            return true;
        }
        System.arraycopy(bytes, position, bytes, 0, limit - position);
        limit -= position;
        position = 0;
        if (count > bytes.length) {
            bytes = Arrays.copyOf(bytes, count + READ_BYTES);
            buffer.wrap(bytes);
        }
        while (limit < count) {
            int read = isCut ? -1 : readContent();
            if (read < 0) {
                return false;
            }
            limit += read;
        }
        return true;
    }

    private int readContent() throws IOException {
        try {
            return content.read(bytes, limit, bytes.length - limit);
        } catch (EOFException e) {
            isCut = true;
        } catch (ZipException e) {
            throw new MalformedPacketException("the gzip data is damaged (" + e.getMessage() + ")");
        } catch (ZstdIOException e) {
            if (!file.hasEnded) {
                throw new MalformedPacketException("the Zstandard data is damaged (" + e.getMessage() + ")");
            }
            isCut = true;
        }
        return -1;
    }

    /** Counts a file's bytes. It may be a pipe, which cannot tell what is available. */
    private static final class CountedStream extends InputStream {
        private final InputStream in;
        private long count;
        private boolean hasEnded;
        private boolean isGzip;

        CountedStream(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int read = in.read(target, offset, length);
            hasEnded = read < 0;
            count += Math.max(read, 0);
            return read;
        }

        /** Gzip looks for a further member only if bytes are available. Zstandard would read on, and lose what it has at a cut. */
        @Override
        public int available() {
            return isGzip ? 1 : 0;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
