package io.levelwire.gateway.file.csv;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What a cell's number format says of its value. A workbook stores dates and percentages as plain numbers.
 *
 * @param width the digits to which zeros are put in front, as in the symbol 0005
 */
record CellFormat(boolean hasDate, boolean hasTime, boolean isPercent, int width) {
    private static final CellFormat NUMBER = new CellFormat(false, false, false, 0);
    private static final CellFormat DATE = new CellFormat(true, false, false, 0);
    private static final CellFormat TIME = new CellFormat(false, true, false, 0);

    /** Quoted and escaped text, padding, and colours, locales and conditions, but not elapsed time such as [h]. */
    private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]");

    private static final Pattern DIGITS = Pattern.compile("[0#?]|general");

    /** Reads a format code, such as {@code dd/mm/yyyy hh:mm} or {@code 0.00%}. */
    static CellFormat of(String code) {
        String bare =
                LITERAL.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("").replaceFirst(";.*", "");
        if (DIGITS.matcher(bare.replaceAll("(?<=s]?)[.,]0+", "")).find()) {
            return new CellFormat(false, false, bare.contains("%"), code.matches("0{2,12}") ? code.length() : 0);
        }
        boolean hasTime = bare.contains("h") || bare.contains("s");
        boolean hasDate = bare.contains("y") || bare.contains("d") || (bare.contains("m") && !hasTime);
        return new CellFormat(hasDate, hasTime, false, 0);
    }

    /** Returns a built-in format that comes without its code: those of East Asian and Thai spreadsheets. */
    static CellFormat builtIn(int id) {
        return switch (id) {
            case 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81 -> DATE;
            case 32, 33, 75, 76, 77, 78, 79, 80 -> TIME;
            case 67, 68 -> of("0%");
            default -> NUMBER;
        };
    }
}
