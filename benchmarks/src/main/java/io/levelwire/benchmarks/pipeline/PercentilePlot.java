package io.levelwire.benchmarks.pipeline;

import java.util.List;
import org.HdrHistogram.Histogram;

/** Draws latency by percentile as SVG, with both axes logarithmic. */
public final class PercentilePlot {
    private static final List<String> PERCENTILES = List.of("0%", "90%", "99%", "99.9%", "99.99%");
    private static final List<String> DECADES = List.of("100 ns", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms");
    private static final int LEFT = 70;
    private static final int BOTTOM = 340;
    private static final int NINE_WIDTH = 150;
    private static final int DECADE_HEIGHT = 50;
    private static final int STEPS_PER_NINE = 20;

    private final StringBuilder svg = new StringBuilder();

    private PercentilePlot() {}

    /** Returns the drawing of the appliance beside the floor. */
    public static String of(Histogram appliance, Histogram floor) {
        PercentilePlot plot = new PercentilePlot();
        plot.axes();
        plot.curve(floor, "Aeron echo with two appends", "#888888", 300);
        plot.curve(appliance, "Levelwire", "#0b6bcb", LEFT);
        return "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 710 375' font-family='sans-serif' font-size='13'>\n"
                + "<rect width='710' height='375' fill='white'/>\n" + plot.svg + "</svg>\n";
    }

    private void axes() {
        int right = LEFT + (PERCENTILES.size() - 1) * NINE_WIDTH;
        for (int i = 0; i < DECADES.size(); i++) {
            int y = BOTTOM - i * DECADE_HEIGHT;
            svg.append("<path d='M" + LEFT + " " + y + "H" + right + "' stroke='#e0e0e0'/>\n");
            label(LEFT - 8, y + 4, "text-anchor='end'", DECADES.get(i));
        }
        for (int i = 0; i < PERCENTILES.size(); i++) {
            label(LEFT + i * NINE_WIDTH, BOTTOM + 22, "text-anchor='middle'", PERCENTILES.get(i));
        }
    }

    private void curve(Histogram latencies, String name, String colour, int legendX) {
        svg.append("<polyline fill='none' stroke-width='2' stroke='" + colour + "' points='");
        for (int step = 0; step <= (PERCENTILES.size() - 1) * STEPS_PER_NINE; step++) {
            double nines = (double) step / STEPS_PER_NINE;
            double ns = (double) latencies.getValueAtPercentile(100 - 100 * Math.pow(10, -nines));
            svg.append(Math.round(LEFT + nines * NINE_WIDTH) + ","
                    + Math.round(BOTTOM - (Math.log10(ns) - 2) * DECADE_HEIGHT) + " ");
        }
        svg.append("'/>\n");
        label(legendX, 22, "fill='" + colour + "'", name);
    }

    private void label(int x, int y, String attribute, String text) {
        svg.append("<text x='" + x + "' y='" + y + "' " + attribute + ">" + text + "</text>\n");
    }
}
