package io.levelwire.benchmarks.cli;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.HdrHistogram.Histogram;

/** Prints one {@code name value} line per figure, as soon as it is known. */
record FigureReport(PrintWriter out) {
    void print(String name, int decimals, double value) {
        out.println(name + " "
                + BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_UP)
                        .toPlainString());
        out.flush();
    }

    void percentiles(String name, Histogram latencies) {
        for (String percentile : List.of("50", "99", "99.9", "99.99")) {
            // A percentile needs some samples above it.
            if ((double) latencies.getTotalCount() * (100 - Double.parseDouble(percentile)) < 400) {
                break;
            }
            print(name + "_p" + percentile.replace(".", "") + "_ns", 0, (double)
                    latencies.getValueAtPercentile(Double.parseDouble(percentile)));
        }
    }

    /** Prints a figure after a month and after a year, and their ratio. */
    void growth(String name, String unit, double month, double year) {
        print("month_" + name + "_" + unit, 0, month);
        print("year_" + name + "_" + unit, 0, year);
        print("year_to_month_" + name + "_ratio", 2, year / month);
    }
}
