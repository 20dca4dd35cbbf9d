package io.levelwire.gateway.table;

import java.math.BigDecimal;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses one file's numbers, and resolves {@code 1.234} by the file's other numbers or by {@code decimal_mark}. */
final class Numbers {
    private static final int POINT = 1;
    private static final int COMMA = 2;
    private static final int EITHER = POINT | COMMA;

    private final @Nullable Character declared;
    private final boolean commaSeparated;
    private final Evidence evidence;

    /** By column: the marks that the values read so far have proved. */
    private final int[] proved;

    /** By column: whether an ambiguous value was read with a decimal point because of earlier rows alone. */
    private final boolean[] presumed;

    Numbers(Header header, @Nullable Character declared, Supplier<Rows> source) {
        int width = header.names().size();
        this.declared = declared;
        commaSeparated = header.separator() == ',';
        evidence = new Evidence(source, width, Numbers::allows);
        proved = new int[width];
        presumed = new boolean[width];
    }

    BigDecimal read(String text, int column) throws BadCell {
        Numeral numeral = Numeral.of(text);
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
            throw new BadCell(
                    "is not a number",
                    "write it like 1234.56, in at most " + Numeral.MAX_CHARS
                            + " characters and with no exponent beyond " + Numeral.MAX_EXPONENT);
        }
        proved[column] |= COMMA;
        if (presumed[column]) {
            throw new BadCell(
                    "has a decimal comma or thousands points, but the rows above were read with a decimal point",
                    "use one decimal mark in the column");
        }
        return withComma;
    }

    private BigDecimal settle(String text, int column, BigDecimal withPoint, BigDecimal withComma) throws BadCell {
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
            throw new BadCell(
                    readings(withPoint, withComma)
                            + (marks == 0
                                    ? ", and the file uses both decimal marks"
                                    : ", and no other number in the file says which"),
                    Conventions.setting("decimal_mark = \".\" or decimal_mark = \",\""));
        }
        int key = declared == '.' ? POINT : COMMA;
        if (settled ? marks != key : looksStandard && key == COMMA) {
            throw new BadCell(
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
            return Evidence.SILENT;
        }
        Numeral numeral = Numeral.of(cell);
        int marks = (numeral.withPoint() == null ? 0 : POINT) | (numeral.withComma() == null ? 0 : COMMA);
        return marks == 0 ? Evidence.SILENT : marks;
    }
}
