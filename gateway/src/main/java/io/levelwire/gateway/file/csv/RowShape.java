package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import java.util.regex.Pattern;

/** Refuses rows whose cells may be shifted against the header's columns. */
record RowShape(Header header) {
    private static final Pattern BEFORE_COMMA = Pattern.compile("[^\\p{L}\\d]{0,3}\\d[\\d. ]*");
    private static final Pattern AFTER_COMMA = Pattern.compile("\\d+(\\.\\d+)?[^\\p{L}\\d]{0,3}");

    /** Spare separators at the end of a row are harmless, unless a comma in a number may have caused them. */
    void check(Row row) {
        int named = header.names().size();
        // A sheet's cells cannot be shifted, and those beside its table are notes.
        if (row.cells().size() > named && !header.isOfSheet()) {
            boolean spills = row.cells().size() > header.width() || row.filledWidth() > named;
            if (row.filledWidth() > header.width() || (spills && mayHaveSplitNumber(row))) {
                throw problem(
                        row,
                        "the row has " + row.cells().size() + " cells but the header has " + named,
                        header.separator() == ','
                                ? "remove the extra cells, or put quotation marks around a value with a comma, as in \"13,65\""
                                : "remove the extra cells, or put quotation marks around a value that holds the separator");
            }
        }
        if (row.spansLines() && mayHaveSwallowedRows(row)) {
            throw problem(
                    row,
                    "a quoted cell runs on into what looks like the next row",
                    "remove the stray quotation marks, or the line break in the cell");
        }
    }

    private boolean mayHaveSplitNumber(Row row) {
        for (int i = 1; header.separator() == ',' && i < row.cells().size(); i++) {
            if (BEFORE_COMMA.matcher(row.cell(i - 1)).matches()
                    && AFTER_COMMA.matcher(row.cell(i)).matches()) {
                return true;
            }
        }
        return false;
    }

    /** Two stray quotation marks make one cell of all the text between them. Its last line then starts like a row. */
    private boolean mayHaveSwallowedRows(Row row) {
        int named = header.names().size();
        for (int i = 0; i < row.cells().size(); i++) {
            String cell = row.cell(i);
            long before = separators(cell.substring(cell.lastIndexOf('\n') + 1));
            if (before == i && separators(cell) >= Math.max(1, named - 1)) {
                return true;
            }
        }
        return row.cells().size() < named;
    }

    private long separators(String text) {
        return text.chars().filter(c -> c == header.separator()).count();
    }

    private BadInputException problem(Row row, String cause, String remedy) {
        return new BadInputException(new FileLocation(header.location().file(), row.line()), cause, remedy);
    }
}
