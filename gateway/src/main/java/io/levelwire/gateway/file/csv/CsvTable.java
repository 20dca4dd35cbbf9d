package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.SafeText;
import java.io.BufferedReader;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A forward cursor over a CSV file in any common format; {@code docs/reference/file-forms.md} lists the formats.
 *
 * <p>Every error in the file is a {@link BadInputException} that names line, cause and remedy. Memory does not grow
 * with the file's length. Not thread-safe.
 */
public final class CsvTable implements AutoCloseable {
    private final Path file;
    private final Header header;
    private final FolderVocabulary vocabulary;
    private final @Nullable Charset encoding;
    private final RowShape shape;
    private final NumberParser numbers;
    private final DateParser dates;
    private final RowReader rows;
    private Row row;
    private Predicate<List<String>> isSkipped = cells -> false;
    private boolean started;
    private boolean finished;
    private boolean sawFullRow;
    private boolean sawShortRow;

    private CsvTable(Path file, FileConventions conventions, Header header) {
        this.file = file;
        this.header = header;
        vocabulary = conventions.vocabulary();
        encoding = conventions.encoding();
        long headerLine = header.location().line();
        Supplier<RowReader> source =
                () -> new RowReader(header.part(), conventions.encoding(), header.separator(), headerLine);
        shape = new RowShape(header);
        numbers = new NumberParser(header, conventions.decimalMark(), source);
        dates = new DateParser(header, conventions, source);
        row = new Row(headerLine, List.of(), false);
        rows = source.get();
    }

    /**
     * Opens a file, packed or not, or a workbook, before its first row. The header is the first line with all the required columns
     * or, if none is required, the line near the top with the most names.
     */
    public static CsvTable open(Path file, FileConventions conventions, String... requiredColumns) {
        Header header = PartChoice.header(file, conventions, List.of(requiredColumns));
        for (String name : requiredColumns) {
            header.column(name);
        }
        return new CsvTable(file, conventions, header);
    }

    /**
     * Opens a provider's file, whose columns have no fixed names, at the first line near the top whose cells pass a test.
     * Returns nothing if none does.
     */
    public static Optional<CsvTable> openAt(Path file, FileConventions conventions, Predicate<List<String>> isHeader) {
        return PartChoice.firstHeader(file, conventions, isHeader)
                .map(header -> new CsvTable(file, conventions, header));
    }

    /** Returns the header's cells as they are written. */
    public List<String> headerCells() {
        return header.cells();
    }

    /** Returns the lines above the header, with spaces for tabs. */
    public List<String> titles() {
        try (CheckedText text = new CheckedText(header.part(), encoding)) {
            return new BufferedReader(text)
                    .lines()
                    .limit(header.location().line() - 1)
                    .map(line -> line.replace('\t', ' '))
                    .toList();
        }
    }

    /** Passes over the rows whose cells pass a test, such as notes below the table. They may have any shape. */
    public void skipRows(Predicate<List<String>> test) {
        isSkipped = test;
    }

    /** Gives the order of dates that neither the file's other dates nor {@code date_order} settle. */
    public void presumeDateOrder(DateOrder order) {
        dates.presume(order);
    }

    /** Lets a date have a time of day without an offset, which is taken to be the exchange's own and is dropped. */
    public void takeLocalTimes() {
        dates.takeLocalTimes();
    }

    /** Returns the name of the table's file: for a zip archive, that of the file in it. */
    public String fileName() {
        FilePart part = header.part();
        return part.kind() == FilePart.Kind.ZIPPED ? part.baseName() : String.valueOf(file.getFileName());
    }

    /**
     * Finds a column by its name or else a usual synonym, ignoring case, spaces, hyphens and underscores. Two of one
     * name are an error.
     */
    public Column column(String name) {
        return header.column(name);
    }

    public FolderVocabulary vocabulary() {
        return vocabulary;
    }

    /** Tells whether a column has this very name, and not a synonym. */
    public boolean hasExactly(String name) {
        return header.hasExactly(name);
    }

    /** Returns the columns that a name can mean. The first is the one that is read. */
    List<Integer> places(String name) {
        return header.places(name);
    }

    /** Returns the column names in lower case, with underscores for spaces and hyphens. */
    public List<String> header() {
        return header.names();
    }

    /**
     * Moves to the next row that is not empty. After an exception it may be called again: it goes on below a malformed
     * row, and returns false if the rest of the file cannot be read.
     */
    public boolean next() {
        Row next = finished ? null : advance();
        if (next == null) {
            finished = true;
            return false;
        }
        row = next;
        shape.check(row);
        return true;
    }

    /** Returns the current row's place, or the header's before the first row. */
    public FileLocation location() {
        return new FileLocation(file, row.line());
    }

    /** Returns the share of the file's bytes that has been read, from 0 to 1. */
    public double progress() {
        return finished ? 1 : rows.progress();
    }

    /** Returns whether the cell is blank or absent. */
    public boolean isEmpty(Column column) {
        return cell(column).isEmpty();
    }

    /** Returns the trimmed cell, or "". A workbook's error cell other than {@code #N/A} is refused. */
    public String text(Column column) {
        String cell = cell(column);
        BadCellException fault = header.isOfSheet() ? SheetCells.faultOf(cell) : null;
        if (fault != null) {
            throw problem(column, fault);
        }
        return FormulaEscape.unguard(cell);
    }

    /** Returns a name. It must not be empty or have control characters, with which it would silently match no other. */
    public String requiredText(Column column) {
        String text = filled(column);
        if (header.isOfSheet() && text.equals("#N/A")) {
            throw problem(
                    column, new BadCellException("is a spreadsheet's error", "correct the formula, or type the value"));
        }
        for (int i = 0; i < text.length(); i++) {
            if (Character.isISOControl(text.charAt(i))) {
                throw problem(
                        column, new BadCellException("has a line break or control character in it", "remove that"));
            }
        }
        return text;
    }

    private String filled(Column column) {
        if (isEmpty(column)) {
            throw column.isPresent()
                    ? problem(column.name() + " is empty", "fill it in or remove the row")
                    : problem("this row needs a column " + SafeText.quoted(column.name()), "add it to the header");
        }
        return text(column);
    }

    /** Returns the number as written, except that {@code 15%} is 0.15. The cell must not be empty. */
    public BigDecimal decimal(Column column) {
        try {
            return numbers.read(filled(column), column.index());
        } catch (BadCellException e) {
            throw problem(column, e);
        }
    }

    /** Returns the number, or null for an empty cell. */
    public @Nullable BigDecimal optionalDecimal(Column column) {
        return isEmpty(column) ? null : decimal(column);
    }

    /** Returns whether {@link #decimal} divides this cell by 100. */
    public boolean hasPercentSign(Column column) {
        return NumberText.hasPercentSign(cell(column));
    }

    /** Returns the date. The cell must not be empty. */
    public LocalDate date(Column column) {
        try {
            return dates.date(filled(column), column.index());
        } catch (BadCellException e) {
            throw problem(column, e);
        }
    }

    /** Returns the date, or null for an empty cell. */
    public @Nullable LocalDate optionalDate(Column column) {
        return isEmpty(column) ? null : date(column);
    }

    /** Returns the time in nanoseconds since the epoch. The cell must not be empty. */
    public long timeNs(Column column) {
        try {
            return dates.timeNs(filled(column), column.index());
        } catch (BadCellException e) {
            throw problem(column, e);
        }
    }

    /** Returns the flag. The cell must not be empty. */
    public boolean flag(Column column) {
        try {
            return BooleanWords.read(filled(column));
        } catch (BadCellException e) {
            throw problem(column, e);
        }
    }

    /** Returns the flag, or null for an empty cell. */
    public @Nullable Boolean optionalFlag(Column column) {
        return isEmpty(column) ? null : flag(column);
    }

    /** Returns an exception at the current row, for the caller to throw or collect. */
    public BadInputException problem(String cause, String remedy) {
        return new BadInputException(location(), cause, remedy);
    }

    private BadInputException problem(Column column, BadCellException fault) {
        return problem(column.name() + " " + SafeText.quoted(cell(column)) + " " + fault.getMessage(), fault.remedy());
    }

    @Override
    public void close() {
        finished = true;
        rows.close();
    }

    private String cell(Column column) {
        return row.cell(column.index());
    }

    private @Nullable Row advance() {
        try {
            if (!started) {
                started = true;
                rows.next();
            }
            Row next = rows.next();
            while (next != null && (header.isRepeatedBy(next) || isBesideTable(next) || isSkipped.test(next.cells()))) {
                next = rows.next();
            }
            if (next != null) {
                refuseCutOff(next);
            }
            return next;
        } catch (BadInputException e) {
            finished = true;
            throw e;
        }
    }

    private boolean isBesideTable(Row next) {
        return header.isOfSheet()
                && next.cells().stream().limit(header.names().size()).allMatch(String::isEmpty);
    }

    /** Users omit trailing empty cells, but a file whose only short row is an unterminated last line is truncated. */
    private void refuseCutOff(Row next) {
        if (next.cells().size() >= header.names().size()) {
            sawFullRow = true;
        } else if (!sawShortRow) {
            sawShortRow = true;
            if (sawFullRow && rows.stopsInRow()) {
                throw new BadInputException(
                        new FileLocation(file, next.line()),
                        "the file stops in the middle of a row",
                        "copy it again, or end the line if the row is complete");
            }
        }
    }
}
