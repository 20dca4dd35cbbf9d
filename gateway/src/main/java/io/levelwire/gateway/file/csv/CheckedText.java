package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file's characters, with every line ending as {@code \n} and no line over the limit.
 *
 * <p>An error is thrown as {@link BadInputException} once the text before it has been read.
 */
final class CheckedText extends Reader {
    static final int MAX_LINE_CHARS = 65_536;

    /** Unicode assigns this to no character, and this reader never returns it. */
    static final char NO_CHARACTER = '\uFFFF';

    private final FilePart part;
    private final Path file;
    private final @Nullable Charset declared;
    private final FileBytes bytes;
    private final byte[] ascii = new byte[8192];
    private boolean started;
    private @Nullable Reader decoder;
    private @Nullable BadInputException fault;
    private long line = 1;
    private int lineChars;
    private boolean afterReturn;

    CheckedText(FilePart part, @Nullable Charset declared) {
        this.part = part;
        file = part.file();
        this.declared = declared;
        try {
            bytes = new FileBytes(part);
        } catch (IOException e) {
            throw FileBytes.explain(FileLocation.of(file), e);
        }
    }

    @Override
    public int read(char[] buffer, int offset, int length) {
        int count = 0;
        while (count == 0 && length > 0) {
            if (fault != null) {
                throw fault;
            }
            try {
                count = decode(buffer, offset, length);
            } catch (IOException e) {
                throw FileBytes.explain(FileLocation.of(file), e);
            }
            count = count < 0 ? count : check(buffer, offset, count);
        }
        return count;
    }

    double progress() {
        return bytes.progress();
    }

    /** Returns whether the text read so far stops in the middle of a line. */
    boolean isInLine() {
        return lineChars > 0;
    }

    @Override
    public void close() {
        bytes.close();
    }

    /** ASCII is the same in every candidate encoding, so detection, which costs a pass, waits for a non-ASCII byte. */
    private int decode(char[] buffer, int offset, int length) throws IOException {
        BufferedInputStream in = bytes.content();
        if (!started) {
            started = true;
            Charset shown = EncodingDetector.ofStart(file, in);
            decoder = shown == null ? null : EncodingDetector.decoder(in, shown);
        }
        if (decoder != null) {
            return decoder.read(buffer, offset, length);
        }
        in.mark(ascii.length);
        int count = in.read(ascii, 0, Math.min(length, ascii.length));
        for (int i = 0; i < count; i++) {
            if (ascii[i] < 0) {
                in.reset();
                in.skipNBytes(i);
                if (i == 0) {
                    refuseBinary(in);
                    decoder = EncodingDetector.decoder(
                            in, EncodingDetector.ofContent(part, new FileLocation(file, line), declared));
                }
                return i;
            }
            buffer[offset + i] = (char) ascii[i];
        }
        return count;
    }

    private void refuseBinary(BufferedInputStream in) throws IOException {
        for (byte b : FileBytes.peek(in, ascii.length)) {
            if (b == 0) {
                throw binary();
            }
        }
    }

    /** Rewrites line endings in place, up to the first error, and returns how many characters are left. */
    private int check(char[] buffer, int offset, int count) {
        int kept = offset;
        for (int i = offset; i < offset + count; i++) {
            char c = buffer[i];
            if (c == '\n' || c == '\r') {
                if (c == '\r' || !afterReturn) {
                    buffer[kept++] = '\n';
                    line++;
                    lineChars = 0;
                }
            } else if (c == 0 || c == NO_CHARACTER || ++lineChars > MAX_LINE_CHARS) {
                fault = faultAt(c);
                break;
            } else {
                buffer[kept++] = c;
            }
            afterReturn = c == '\r';
        }
        return kept - offset;
    }

    private BadInputException faultAt(char c) {
        FileLocation location = new FileLocation(file, line);
        return switch (c) {
            case 0 -> binary();
            case NO_CHARACTER ->
                new BadInputException(
                        location, "some bytes are not valid in the file's encoding", EncodingDetector.REMEDY);
            default ->
                new BadInputException(
                        location,
                        "the line is longer than the limit of " + MAX_LINE_CHARS + " characters",
                        "shorten it, or check that this is the right file");
        };
    }

    private BadInputException binary() {
        return new BadInputException(
                new FileLocation(file, line),
                "the file holds binary data, not text",
                "save it again as plain text or CSV");
    }
}
