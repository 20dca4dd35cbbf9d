package io.levelwire.gateway.tool.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Draws lines over time. The lines stretch with the page, but the labels are placed in percent, so they keep their size
 * on a phone without a script.
 */
record SvgChart(HtmlWriter html, DateAxis dates, ValueAxis values) {
    private static final int UNITS = 1000;
    private static final int STRETCHES = 300;

    /** The share of a chart's width that a character of a label takes on a phone. */
    private static final double NARROW_CHARACTER = 0.04;

    /** Begins the chart, with its axes. The kind is a class of the style sheet. */
    SvgChart begin(String kind, String description, String unit) {
        int widest = values.ticks().stream()
                .mapToInt(tick -> (FigureText.number(tick) + unit).length())
                .max()
                .orElseThrow();
        html.open("div", "class", "chart " + kind, "style", "--label:" + widest)
                .open("svg", "role", "img", "aria-label", description);
        for (BigDecimal tick : values.ticks()) {
            String y = percent(values.place(tick.doubleValue()));
            html.element("line", "", "class", tick.signum() == 0 ? "zero" : "grid", "x2", "100%", "y1", y, "y2", y);
            html.element("text", FigureText.number(tick) + unit, "class", "y", "x", "-6", "y", y, "dy", "4");
        }
        List<DateAxis.Tick> ticks = dates.ticks();
        int narrowStep = narrowStep(ticks);
        for (int i = 0; i < ticks.size(); i++) {
            String x = percent(dates.place(ticks.get(i).date().toEpochDay()));
            html.element("line", "", "class", "grid", "x1", x, "x2", x, "y2", "100%");
            html.element(
                    "text",
                    ticks.get(i).label(),
                    "class",
                    i % narrowStep == 0 ? "x" : "x wide",
                    "x",
                    x,
                    "y",
                    "100%",
                    "dy",
                    "17");
        }
        return this;
    }

    SvgChart line(ChartLine line, String style) {
        return line.days().length == 1 ? dot(line.days()[0], line.values()[0], style) : path(points(line), style);
    }

    /** Fills the space between a line and zero. */
    SvgChart area(ChartLine line) {
        int[] days = line.days();
        return path(points(line) + " " + point(days[days.length - 1], 0) + " " + point(days[0], 0), "area");
    }

    SvgChart dot(long day, double value, String style) {
        html.element(
                "circle",
                "",
                "class",
                style,
                "r",
                "3.5",
                "cx",
                percent(dates.place(day)),
                "cy",
                percent(values.place(value)));
        return this;
    }

    void end() {
        html.close("svg").close("div");
    }

    /** Returns n such that every n-th label fits on a phone, where the style sheet hides the others. */
    private int narrowStep(List<DateAxis.Tick> ticks) {
        if (ticks.size() < 2) {
            return 1;
        }
        double gap = dates.place(ticks.get(1).date().toEpochDay())
                - dates.place(ticks.get(0).date().toEpochDay());
        int longest =
                ticks.stream().mapToInt(tick -> tick.label().length()).max().orElseThrow();
        return (int) Math.ceil(longest * NARROW_CHARACTER / gap);
    }

    private SvgChart path(String points, String style) {
        html.open("svg", "viewBox", "0 0 " + UNITS + " " + UNITS, "preserveAspectRatio", "none")
                .element("polyline", "", "class", style, "points", points)
                .close("svg");
        return this;
    }

    private String points(ChartLine line) {
        ChartLine thin = line.thinned(STRETCHES);
        return IntStream.range(0, thin.days().length)
                .mapToObj(i -> point(thin.days()[i], thin.values()[i]))
                .collect(Collectors.joining(" "));
    }

    private String point(int day, double value) {
        return Math.round(dates.place(day) * UNITS) + "," + Math.round(values.place(value) * UNITS);
    }

    private static String percent(double place) {
        return Math.round(place * UNITS) / (UNITS / 100.0) + "%";
    }
}
