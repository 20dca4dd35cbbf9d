package io.levelwire.gateway.file.csv;

import java.util.regex.Pattern;

/** The ways in which a file says that a close is missing. */
public final class MissingMarkers {
    private static final String NOT_AVAILABLE = "#N/A";

    private static final Pattern IN_DOWNLOADS = Pattern.compile("(?i)-+|nan|n/?a|nd");

    private MissingMarkers() {}

    /** Tells whether a cell is what a vendor or a spreadsheet writes for no close. Some add a reason after {@code #N/A}. */
    public static boolean isMissing(String cell) {
        return cell.length() <= 1
                ? cell.isEmpty() || cell.equals(".")
                : cell.equalsIgnoreCase("null")
                        || cell.regionMatches(true, 0, NOT_AVAILABLE, 0, NOT_AVAILABLE.length());
    }

    /** The same for a provider's download, which may have further markers. */
    public static boolean isMissingInDownload(String cell) {
        return isMissing(cell) || IN_DOWNLOADS.matcher(cell).matches();
    }
}
