package io.levelwire.gateway.file.csv;

/** The ways in which a file says that a close is missing. */
public final class MissingMarkers {
    private static final String NOT_AVAILABLE = "#N/A";

    private MissingMarkers() {}

    /** Tells whether a cell is what a vendor or a spreadsheet writes for no close. Some add a reason after {@code #N/A}. */
    public static boolean isMissing(String cell) {
        return cell.length() <= 1
                ? cell.isEmpty() || cell.equals(".")
                : cell.equalsIgnoreCase("null")
                        || cell.regionMatches(true, 0, NOT_AVAILABLE, 0, NOT_AVAILABLE.length());
    }
}
