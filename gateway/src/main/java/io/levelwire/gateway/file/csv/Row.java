package io.levelwire.gateway.file.csv;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The trimmed cells of one record.
 *
 * @param line where it starts, counted from 1
 * @param spansLines whether a quoted cell has a line break
 */
record Row(long line, List<String> cells, boolean spansLines) {
    /** Unusual spaces and full-width ASCII. Full NFKC normalisation would turn 10² into 102. */
    private static final Pattern WIDE = Pattern.compile("[\\p{Zs}\\uFF01-\\uFF5E&&[^ ]]");

    /** Returns a cell, or "" where the row has none. */
    String cell(int index) {
        return index >= 0 && index < cells.size() ? cells.get(index) : "";
    }

    /** Returns the number of cells up to the last that is not empty. */
    int filledWidth() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    /** The same name must match across files, however its accents, spaces and letter widths were typed. */
    static String canonical(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7F) {
                return WIDE.matcher(Normalizer.normalize(text, Normalizer.Form.NFC))
                        .replaceAll(wide ->
                                Matcher.quoteReplacement(Normalizer.normalize(wide.group(), Normalizer.Form.NFKC)));
            }
        }
        return text;
    }

    /** Spaces of any width, stray byte-order and direction marks, and the end-of-file mark of DOS. */
    static boolean isBlank(char c) {
        if (c > ' ' && c < 0x7F) {
            return false;
        }
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || Character.getType(c) == Character.FORMAT
                || c == 0x1A;
    }
}
