package io.levelwire.gateway.file.csv;

import java.math.BigDecimal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses one file's numbers, and resolves {@code 1.234} by the file's other numbers or by {@code decimal_mark}. */
final class NumberParser {
    private static final int POINT = 1;
    private static final int COMMA = 2;
    private static final int EITHER = POINT | COMMA;

    private final @Nullable Character declared;
    private final boolean commaSeparated;
    private final FormatEvidence evidence;

    /** By column: the marks that the values read so far have proved. */
    private final int[] proved;

    /** By column: whether an ambiguous value was read with a decimal point because of earlier rows alone. */
    private final boolean[] presumed;

    NumberParser(Header header, @Nullable Character declared, Supplier<RowReader> source) {
        int width = header.names().size();
        this.declared = declared;
        commaSeparated = header.separator() == ',';
        evidence = new FormatEvidence(source, width, NumberParser::allows);
        proved = new int[width];
        presumed = new boolean[width];
    }

    BigDecimal read(String text, int column) throws BadCellException {
        NumberText numeral = NumberText.of(text);
        BigDecimal withPoint = numeral.withPoint();
        BigDecimal withComma = numeral.withComma();
        if (withPoint != null && withComma != null) {
            return withPoint.compareTo(withComma) == 0 ? withPoint : settle(text, column, withPoint, withComma);
        }
        if (withPoint != null) {
            proved[column] |= POINT;
            return withPoint;
        }
        if (withComma == null) {
            throw new BadCellException(
                    "is not a number",
                    "write it like 1234.56, in at most " + NumberText.MAX_CHARS
                            + " characters and with no exponent beyond " + NumberText.MAX_EXPONENT);
        }
        proved[column] |= COMMA;
        if (presumed[column]) {
            throw new BadCellException(
                    "has a decimal comma or thousands points, but the rows above were read with a decimal point",
                    "use one decimal mark in the column");
        }
        return withComma;
    }

    private BigDecimal settle(String text, int column, BigDecimal withPoint, BigDecimal withComma)
            throws BadCellException {
        boolean looksStandard = commaSeparated && text.indexOf(',') < 0;
        if (looksStandard && proved[column] == POINT) {
            // This avoids the extra pass for a clean tick file.
            presumed[column] = true;
            return withPoint;
        }
        int marks = evidence.narrow(column, EITHER);
        // decimal_mark applies to the whole folder, so it must not turn a standard file's 1.234 into 1234.
        if (looksStandard && (marks == POINT || (marks == EITHER && declared == null))) {
            return withPoint;
        }
        boolean settled = marks == POINT || marks == COMMA;
        if (declared == null) {
            if (settled) {
                return marks == POINT ? withPoint : withComma;
            }
            throw new BadCellException(
                    readings(withPoint, withComma)
                            + (marks == 0
                                    ? ", and the file uses both decimal marks"
                                    : ", and no other number in the file says which"),
                    FileConventions.setting("decimal_mark = \".\" or decimal_mark = \",\""));
        }
        int key = declared == '.' ? POINT : COMMA;
        if (settled ? marks != key : looksStandard && key == COMMA) {
            throw new BadCellException(
                    readings(withPoint, withComma) + ": decimal_mark in indices.toml says one, and the file's "
                            + (settled ? "other numbers say" : "comma separator says") + " the other",
                    "correct or remove decimal_mark, or write the number without thousands marks and with other than three decimals");
        }
        return key == POINT ? withPoint : withComma;
    }

    private static String readings(BigDecimal withPoint, BigDecimal withComma) {
        return "can mean " + withPoint.toPlainString() + " or " + withComma.toPlainString();
    }

    private static int allows(String cell) {
        // "12." is as likely a list number or the end of a sentence.
        if ((cell.indexOf('.') < 0 && cell.indexOf(',') < 0) || cell.endsWith(".") || cell.endsWith(",")) {
            return FormatEvidence.SILENT;
        }
        NumberText numeral = NumberText.of(cell);
        int marks = (numeral.withPoint() == null ? 0 : POINT) | (numeral.withComma() == null ? 0 : COMMA);
        return marks == 0 ? FormatEvidence.SILENT : marks;
    }
}
