package io.levelwire.gateway.file.csv;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.Flushable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes CSV with commas and {@code \n}, cell by cell. Throws {@link UncheckedIOException}. Not thread-safe. */
public final class CsvOutput implements Flushable {
    /** Where a spreadsheet splits at semicolons or tabs, the rest of an unquoted cell could start a formula. */
    private static final QuoteStrategy OTHER_SEPARATORS = new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int cell, String value) {
            return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0;
        }
    };

    private final Writer out;
    private final CsvWriter csv;
    private final int width;
    private final List<String> row = new ArrayList<>();

    /** Writes the header, if there is one. The caller buffers and closes {@code out}. */
    public CsvOutput(Writer out, String... header) {
        this.out = out;
        this.width = header.length;
        this.csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(OTHER_SEPARATORS)
                .bufferSize(0)
                .build(out);
        if (width > 0) {
            csv.writeRecord(Arrays.stream(header).map(FormulaEscape::guard).toList());
        }
    }

    /** Adds a user's text, after an apostrophe if a spreadsheet would take it for a formula. */
    public CsvOutput text(String text) {
        return plain(FormulaEscape.guard(text));
    }

    /** Adds a number without an exponent, or an empty cell for null. */
    public CsvOutput number(@Nullable BigDecimal number) {
        return plain(number == null ? "" : number.toPlainString());
    }

    /** Adds a date or keyword that the program generated, without the formula guard. */
    public CsvOutput plain(String value) {
        row.add(value);
        return this;
    }

    /** Writes the row, which must be as wide as the header. */
    public void endRow() {
        if (width > 0 && row.size() != width) {
            throw new IllegalStateException(row.size() + " cells under a header of " + width);
        }
        csv.writeRecord(row);
        row.clear();
    }

    /** Flushes the rows that have ended. */
    @Override
    public void flush() {
        try {
            csv.flush();
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
