package io.levelwire.gateway.file.csv;

/** The apostrophe that keeps a spreadsheet from running a cell as a formula. */
final class FormulaEscape {
    /** Includes the full-width forms, which East Asian spreadsheets also run. */
    private static final String STARTERS = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";

    private FormulaEscape() {}

    static String guard(String text) {
        return needsGuard(text) ? "'" + text : text;
    }

    /** Undoes {@link #guard}, so that files written by {@link CsvOutput} read back unchanged. */
    static String unguard(String text) {
        return text.startsWith("'") && needsGuard(text) ? text.substring(1) : text;
    }

    private static boolean needsGuard(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c != '\'' && !Row.isBlank(c)) {
                return STARTERS.indexOf(c) >= 0;
            }
        }
        return false;
    }
}
