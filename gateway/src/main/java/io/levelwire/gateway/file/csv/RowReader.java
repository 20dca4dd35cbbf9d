package io.levelwire.gateway.file.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits a file into rows from a given line on. Every {@link BadInputException} from it is fatal. */
final class RowReader implements AutoCloseable {
    /** FastCSV accepts an unclosed quote at a file's end. This sentinel line detects one by landing in its cell. */
    private static final String END = "\n" + CheckedText.NO_CHARACTER;

    private final Path file;
    private final CheckedText text;
    private final Cells cells;
    private final char separator;
    private final boolean isSheet;
    private final UnquotedLines lines;
    private @Nullable Iterator<Row> records;
    private @Nullable Row ahead;
    private boolean ended;

    RowReader(FilePart part, @Nullable Charset encoding, char separator, long firstLine) {
        file = part.file();
        text = new CheckedText(part, encoding);
        isSheet = part.kind() == FilePart.Kind.SHEET;
        cells = new Cells(firstLine - 1);
        this.separator = separator;
        lines = new UnquotedLines(new Body(firstLine - 1), separator);
    }

    /** Returns the first row of some text, or null if its quotes are wrong for this separator. */
    static @Nullable Row split(String text, char separator, long line) {
        try {
            Iterator<Row> rows =
                    parser(separator).build(new Cells(line - 1), text + "\n").iterator();
            return rows.hasNext() ? rows.next() : null;
        } catch (CsvParseException e) {
            return null;
        }
    }

    /** From now on reads a sheet's numbers and dates as empty. They show nothing of how its text was typed. */
    void keepOnlyText() {
        cells.quotedOnly = isSheet;
    }

    /** Returns the next row that is not empty, or null at the end. */
    @Nullable
    Row next() {
        while (!ended) {
            Row row = ahead == null ? fetch() : ahead;
            ahead = null;
            if (isEnd(row)) {
                ended = true;
            } else if (row.spansLines() && row.cell(row.cells().size() - 1).endsWith(END.substring(1))) {
                throw badQuote(row.line(), "a quotation mark opens a cell and never closes");
            } else if (row.filledWidth() > 0) {
                return row;
            }
        }
        return null;
    }

    /** Returns whether the file stops, without a line ending, in the row that was just returned. */
    boolean stopsInRow() {
        if (ahead == null) {
            ahead = fetch();
        }
        return isEnd(ahead) && text.isInLine();
    }

    double progress() {
        return text.progress();
    }

    @Override
    public void close() {
        text.close();
    }

    private static CsvReader.CsvReaderBuilder parser(char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .trimWhitespacesAroundQuotes(true)
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .maxBufferSize(2 * CheckedText.MAX_LINE_CHARS);
    }

    private static boolean isEnd(Row row) {
        return row.cells().size() == 1 && !row.spansLines() && END.substring(1).equals(row.cell(0));
    }

    private Row fetch() {
        try {
            if (records == null) {
                cells.handleBegin(1);
                if (lines.split(cells)) {
                    cells.skippedLines++;
                    return cells.buildRecord();
                }
                records = parser(separator).build(cells, lines).iterator();
            }
            return records.next();
        } catch (IOException e) {
            throw FileBytes.explain(FileLocation.of(file), e);
        } catch (CsvParseException e) {
            if (e.getCause() instanceof BadInputException fault) {
                throw fault;
            }
            throw badQuote(
                    cells.line,
                    "a quoted cell has text after its closing quotation mark, or is not closed within "
                            + CheckedText.MAX_LINE_CHARS + " characters");
        }
    }

    private BadInputException badQuote(long line, String cause) {
        return new BadInputException(
                new FileLocation(file, line),
                cause,
                "close or remove the mark, and double any mark inside a quoted cell");
    }

    /** The text after the titles, which need not be valid CSV, and then {@link #END}. */
    private final class Body extends Reader {
        private long linesToSkip;
        private int endChars;

        Body(long linesToSkip) {
            this.linesToSkip = linesToSkip;
        }

        @Override
        public int read(char[] buffer, int offset, int length) {
            while (linesToSkip > 0 && text.read(buffer, offset, 1) > 0) {
                linesToSkip -= buffer[offset] == '\n' ? 1 : 0;
            }
            int count = endChars == 0 ? text.read(buffer, offset, length) : -1;
            if (count >= 0 || endChars == END.length()) {
                return count;
            }
            buffer[offset] = END.charAt(endChars++);
            return 1;
        }

        @Override
        public void close() {
            text.close();
        }
    }

    private static final class Cells extends AbstractBaseCsvCallbackHandler<Row> implements UnquotedLines.CellSink {
        /** The lines above the first that FastCSV reads. */
        private long skippedLines;

        private List<String> values = new ArrayList<>();
        private long line;
        private int chars;
        private boolean spansLines;
        private boolean quotedOnly;

        Cells(long skippedLines) {
            this.skippedLines = skippedLines;
        }

        @Override
        protected void handleBegin(long startingLine) {
            line = skippedLines + startingLine;
            values = new ArrayList<>(values.size());
            chars = 0;
            spansLines = false;
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            chars += length + 1;
            if (chars > CheckedText.MAX_LINE_CHARS + 1) {
                throw new CsvParseException("row over the limit");
            }
            for (int i = offset; quoted && i < offset + length; i++) {
                spansLines |= buffer[i] == '\n';
            }
            boolean isEnd = length == 1 && buffer[offset] == CheckedText.NO_CHARACTER;
            cell(buffer, offset, quotedOnly && !quoted && !isEnd ? 0 : length);
        }

        @Override
        public void cell(char[] buffer, int offset, int length) {
            int start = offset;
            int end = offset + length;
            while (start < end && Row.isBlank(buffer[start])) {
                start++;
            }
            while (start < end && Row.isBlank(buffer[end - 1])) {
                end--;
            }
            values.add(start == end ? "" : Row.canonical(new String(buffer, start, end - start)));
        }

        @Override
        protected Row buildRecord() {
            return new Row(line, values, spansLines);
        }
    }
}
