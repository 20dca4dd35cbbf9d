package io.levelwire.gateway.tool.importing;

import java.util.regex.Pattern;

/** What providers write for a day without a close. */
final class MissingCloses {
    private static final Pattern MARKER = Pattern.compile("(?i)|\\.|-+|null|nan|n/?a|nd|#n/a.*");

    private MissingCloses() {}

    static boolean isMarker(String cell) {
        return MARKER.matcher(cell).matches();
    }
}
