package io.levelwire.gateway.file.csv;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/**
 * The fast path for the lines above a file's first quotation mark, which in most files is all of them: such a line is
 * split at each separator. As a reader, this gives the text that is left.
 */
final class UnquotedLines extends Reader {
    /** Receives a line's cells. */
    interface CellSink {
        void cell(char[] buffer, int offset, int length);
    }

    private final Reader text;
    private final char separator;
    private char[] buffer = new char[8192];
    private int position;
    private int limit;

    /** Takes text whose lines end in {@code \n} and are of limited length. */
    UnquotedLines(Reader text, char separator) {
        this.text = text;
        this.separator = separator;
    }

    /** Takes the next line. Returns false, and takes nothing, if it has a quotation mark or no ending. */
    boolean split(CellSink sink) throws IOException {
        int end = lineEnd();
        if (end < 0) {
            return false;
        }
        char[] chars = buffer;
        int start = position;
        for (int i = start; i < end; i++) {
            if (chars[i] == separator) {
                sink.cell(chars, start, i - start);
                start = i + 1;
            }
        }
        sink.cell(chars, start, end - start);
        position = end + 1;
        return true;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (position == limit) {
            return text.read(into, offset, length);
        }
        int count = Math.min(length, limit - position);
        System.arraycopy(buffer, position, into, offset, count);
        position += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    private int lineEnd() throws IOException {
        do {
            for (int i = position; i < limit; i++) {
                if (buffer[i] == '\n' || buffer[i] == '"') {
                    return buffer[i] == '"' ? -1 : i;
                }
            }
        } while (fill());
        return -1;
    }

    private boolean fill() throws IOException {
        System.arraycopy(buffer, position, buffer, 0, limit - position);
        limit -= position;
        position = 0;
        if (limit == buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * limit);
        }
        int count = text.read(buffer, limit, buffer.length - limit);
        limit += Math.max(count, 0);
        return count >= 0;
    }
}
