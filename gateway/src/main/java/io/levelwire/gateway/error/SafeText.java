package io.levelwire.gateway.error;

import java.util.Locale;

/** Makes users' text safe to show in a message or on a terminal. */
public final class SafeText {
    private static final int MAX_QUOTED_CHARS = 60;

    private SafeText() {}

    /** Escapes control characters, line breaks and invisible characters, such as those that reorder text. */
    public static String of(String text) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            switch (c) {
                case '\n' -> out.append("\\n");
                case '\r' -> out.append("\\r");
                case '\t' -> out.append("\\t");
                default -> out.append(isHidden(c) ? String.format(Locale.ROOT, "\\u%04x", c) : Character.toString(c));
            }
        });
        return out.toString();
    }

    /** Returns a value for a message: escaped, cut if long, and in quotation marks. */
    public static String quoted(String text) {
        if (text.codePointCount(0, text.length()) <= MAX_QUOTED_CHARS) {
            return '"' + of(text) + '"';
        }
        return '"' + of(text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED_CHARS))) + "...\"";
    }

    private static boolean isHidden(int codePoint) {
        int type = Character.getType(codePoint);
        return type == Character.CONTROL
                || type == Character.FORMAT
                || type == Character.SURROGATE
                || type == Character.LINE_SEPARATOR
                || type == Character.PARAGRAPH_SEPARATOR;
    }
}
