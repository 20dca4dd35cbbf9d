package io.levelwire.gateway.tool.watch;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One index in the live table, as text.
 *
 * @param flags why its level is not simply live
 * @param holding its contracts or its exposure
 */
record TableRow(
        String id,
        String level,
        String change,
        String currency,
        String time,
        String status,
        String flags,
        String holding) {
    static final TableRow HEADING = new TableRow("INDEX", "LEVEL", "CHANGE", "CCY", "TIME", "STATUS", "", "");

    /** Returns the status with all that follows it. */
    String remarks() {
        return Stream.of(status, flags, holding).filter(part -> !part.isEmpty()).collect(Collectors.joining(" "));
    }
}
