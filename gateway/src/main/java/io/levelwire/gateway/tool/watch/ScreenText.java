package io.levelwire.gateway.tool.watch;

import java.util.ArrayList;
import java.util.List;

/** Measures, shortens and wraps text by the columns that it takes on a terminal. */
final class ScreenText {
    private static final String OMISSION = "..";

    /** The first and last code points of the East Asian and emoji blocks, whose characters take two columns. */
    private static final int[][] WIDE = {
        {0x1100, 0x115F},
        {0x2E80, 0xA4CF},
        {0xAC00, 0xD7A3},
        {0xF900, 0xFAFF},
        {0xFE30, 0xFE6F},
        {0xFF00, 0xFF60},
        {0xFFE0, 0xFFE6},
        {0x1F300, 0x1FAFF},
        {0x20000, 0x3FFFD}
    };

    private ScreenText() {}

    static int width(String text) {
        return text.codePoints().map(ScreenText::columnsOf).sum();
    }

    static String padRight(String text, int columns) {
        return text + " ".repeat(Math.max(0, columns - width(text)));
    }

    static String padLeft(String text, int columns) {
        return " ".repeat(Math.max(0, columns - width(text))) + text;
    }

    /** Leaves out the end of a text that is too wide, and marks the omission. */
    static String cutEnd(String text, int columns) {
        return width(text) <= columns ? text : head(head(text, columns - OMISSION.length()) + OMISSION, columns);
    }

    /** Leaves out the middle of a text that is too wide: the ids of a family differ at one end or the other. */
    static String cutMiddle(String text, int columns) {
        if (width(text) <= columns) {
            return text;
        }
        String start = head(text, (columns - OMISSION.length()) / 2) + OMISSION;
        return start + reversed(head(reversed(text), columns - width(start)));
    }

    /** Breaks a text into lines at its spaces, and within a word only if that is wider than a line. */
    static List<String> wrap(String text, int columns) {
        List<String> lines = new ArrayList<>();
        String rest = text.strip();
        while (!rest.isEmpty()) {
            int end = head(rest, Math.max(2, columns)).length();
            int space = end == rest.length() ? end : rest.lastIndexOf(' ', end);
            end = space > 0 ? space : end;
            lines.add(rest.substring(0, end).strip());
            rest = rest.substring(end).strip();
        }
        return lines;
    }

    private static String head(String text, int columns) {
        int end = 0;
        int used = 0;
        while (end < text.length()) {
            used += columnsOf(text.codePointAt(end));
            if (used > columns) {
                break;
            }
            end = text.offsetByCodePoints(end, 1);
        }
        return text.substring(0, end);
    }

    private static String reversed(String text) {
        return new StringBuilder(text).reverse().toString();
    }

    private static int columnsOf(int codePoint) {
        if (Character.getType(codePoint) == Character.NON_SPACING_MARK) {
            return 0;
        }
        for (int[] block : WIDE) {
            if (codePoint >= block[0] && codePoint <= block[1]) {
                return 2;
            }
        }
        return 1;
    }
}
