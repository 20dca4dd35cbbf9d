package io.levelwire.gateway.file.csv;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** Writes a workbook's cells as text that has one meaning, whatever the folder's conventions. */
final class SheetCells {
    /** Stands for a formula whose result the workbook does not hold. */
    private static final String UNCALCULATED = "#UNCALCULATED!";

    /** {@code #N/A} is left out: it marks a missing value. */
    private static final Pattern ERROR = Pattern.compile("#(DIV/0!|NAME\\?|[A-Z]+!)");

    /** A spreadsheet shows this many digits. Those after them come from its binary arithmetic. */
    private static final MathContext SHOWN = new MathContext(15);

    private static final BigDecimal MAX_EXACT = BigDecimal.valueOf(1L << 53);
    private static final long MS_PER_DAY = 86_400_000;
    private static final int DAYS_TO_YEAR_10000 = 2_958_466;
    private static final int FALSE_LEAP_DAY = 60;
    private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-Fa-f]{4})_");
    private static final Pattern BREAK = Pattern.compile("\r\n|[\r\n\\x00\\uFFFF]");

    private final boolean countsFrom1904;
    private final boolean awaitsCalculation;
    private final Map<String, CellFormat> formats = new HashMap<>();

    SheetCells(boolean countsFrom1904, boolean awaitsCalculation) {
        this.countsFrom1904 = countsFrom1904;
        this.awaitsCalculation = awaitsCalculation;
    }

    /** Returns what is wrong with a cell that holds an error in place of a value, or null. */
    static @Nullable BadCellException faultOf(String text) {
        if (!text.startsWith("#") || !ERROR.matcher(text).matches()) {
            return null;
        }
        return text.equals(UNCALCULATED)
                ? new BadCellException(
                        "is a formula without a saved result", "open the workbook in a spreadsheet, and save it")
                : new BadCellException("is a spreadsheet's error", "correct the formula, or type the value");
    }

    String text(Cell cell) {
        String raw = cell.getRawValue();
        // Programs that write formulas without calculating them store no result, an empty one, or 0.
        if (cell.getFormula() != null && (raw == null || (awaitsCalculation && (raw.isEmpty() || raw.equals("0"))))) {
            return UNCALCULATED;
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return number(number, formatOf(cell));
        }
        if (cell.getValue() instanceof Boolean flag) {
            return flag ? "TRUE" : "FALSE";
        }
        return raw == null || raw.isEmpty() || cell.getType() == CellType.EMPTY ? "" : quoted(raw);
    }

    private CellFormat formatOf(Cell cell) {
        Integer id = cell.getDataFormatId();
        String code = cell.getDataFormatString();
        return code == null ? CellFormat.builtIn(id == null ? 0 : id) : formats.computeIfAbsent(code, CellFormat::of);
    }

    private String number(BigDecimal stored, CellFormat format) {
        if (Math.abs((long) stored.precision() - stored.scale()) > NumberText.MAX_EXPONENT) {
            return stored.toString();
        }
        if ((format.hasDate() || format.hasTime())
                && stored.signum() >= 0
                && stored.doubleValue() < DAYS_TO_YEAR_10000) {
            return dateAndTime(stored.doubleValue(), format);
        }
        boolean isExact = stored.scale() == 0 && stored.abs().compareTo(MAX_EXACT) <= 0;
        BigDecimal value = (isExact ? stored : stored.round(SHOWN))
                .scaleByPowerOfTen(format.isPercent() ? 2 : 0)
                .stripTrailingZeros();
        String digits = value.toPlainString();
        if (value.scale() <= 0 && value.signum() >= 0) {
            digits = "0".repeat(Math.max(0, format.width() - digits.length())) + digits;
        } else if (value.scale() == 3 && NumberText.of(digits).withComma() != null) {
            // As text, 1.234 could also be 1234.
            digits += "0";
        }
        return format.isPercent() ? digits + "%" : digits;
    }

    /** A day number holds a time to about a microsecond, and a spreadsheet takes and shows milliseconds. */
    private String dateAndTime(double dayNumber, CellFormat format) {
        long ms = Math.round(dayNumber * MS_PER_DAY);
        long days = ms / MS_PER_DAY;
        String time = DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(ms % MS_PER_DAY * 1_000_000));
        if (days == 0 && format.hasTime()) {
            return time;
        }
        // The 1900 system counts a 29 February 1900, which there was not.
        LocalDate zero =
                countsFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < FALSE_LEAP_DAY ? 31 : 30);
        return zero.plusDays(days) + (format.hasTime() ? " " + time : "");
    }

    private static String quoted(String raw) {
        String text = !raw.contains("_x")
                ? raw
                : ESCAPE.matcher(raw)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
        return '"' + BREAK.matcher(text).replaceAll(" ").replace("\"", "\"\"") + '"';
    }
}
