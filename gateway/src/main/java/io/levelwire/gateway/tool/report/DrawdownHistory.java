package io.levelwire.gateway.tool.report;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * How far each close is below the highest close up to it, as a fraction from -1 to 0.
 *
 * @param peak the last day at the high before the deepest fall
 * @param recovery the first day after the trough that is back at that high; null if there is none, or no fall
 */
record DrawdownHistory(
        ChartLine line,
        double deepest,
        double latest,
        LocalDate peak,
        LocalDate trough,
        @Nullable LocalDate recovery) {
    /** Takes a series with at least one close. */
    static DrawdownHistory of(CloseSeries closes) {
        double[] falls = new double[closes.size()];
        int high = 0;
        int peak = 0;
        int trough = 0;
        for (int day = 0; day < falls.length; day++) {
            high = closes.level(day) >= closes.level(high) ? day : high;
            falls[day] = high == day ? 0 : closes.level(day) / closes.level(high) - 1;
            if (falls[day] < falls[trough]) {
                peak = high;
                trough = day;
            }
        }
        int back = trough;
        while (back < falls.length && falls[back] < 0) {
            back++;
        }
        return new DrawdownHistory(
                new ChartLine(closes.line().days(), falls),
                falls[trough],
                falls[closes.last()],
                closes.date(peak),
                closes.date(trough),
                back == trough || back == falls.length ? null : closes.date(back));
    }
}
