package io.levelwire.gateway.tool.report;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexTerms;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One index's part of the page.
 *
 * @param anchors of the indices that have a section, by canonical id
 * @param underlying null unless it is derived
 */
record IndexSection(
        HtmlWriter html, IndexHistory index, @Nullable IndexHistory underlying, Map<String, String> anchors) {
    private static final int MAX_YEARS = 40;

    void write() {
        // Room for the highest level's label in every chart lines their dates up.
        int labelWidth = FigureText.number(
                        Arrays.stream(index.closes.line().values()).max().orElse(0), 0)
                .length();
        html.open(
                "section",
                "class",
                "index",
                "id",
                requireNonNull(anchors.get(Symbols.canonical(index.id()))),
                "style",
                "--level-label:" + labelWidth);
        heading();
        if (index.closes.size() == 0) {
            html.element(
                    "p",
                    index.endDate == null
                            ? "It has no close yet: its base date is after the last closing prices."
                            : "It ended before its first close.",
                    "class",
                    "notice");
        } else {
            notices();
            DrawdownHistory drawdown = DrawdownHistory.of(index.closes);
            ReturnStatistics returns = new ReturnStatistics(index.closes);
            DateAxis dates = new DateAxis(index.closes.date(0), returns.lastDate());
            levelChart(dates);
            if (index.closes.size() == 1) {
                html.note("It has one close, so there is no return, volatility or drawdown yet.");
            } else {
                drawdownChart(dates, drawdown);
                html.open("div", "class", "columns");
                returns(returns);
                risk(returns, drawdown);
                html.close("div");
                years(returns);
            }
            if (index.comparison != null) {
                new ComparisonSection(html, index, index.comparison).write(dates);
            }
            new HoldingsSection(html, index).write(anchors);
        }
        html.close("section");
    }

    private void heading() {
        IndexTerms terms = index.definition.terms();
        html.open("header").open("div").open("h2").text(index.id());
        if (!index.name().isEmpty()) {
            html.text(" ").element("span", index.name());
        }
        html.close("h2")
                .note(String.join(
                        " \u00b7 ",
                        IndexDescription.of(index.definition),
                        terms.currency(),
                        terms.hours().calendar() + " calendar",
                        "base date " + terms.baseDate()))
                .close("div");
        if (index.closes.size() > 0) {
            int last = index.closes.last();
            html.open("div", "class", "level")
                    .element("strong", index.levelText(last))
                    .note("Close of " + index.closes.date(last))
                    .close("div");
        }
        html.close("header");
    }

    private void notices() {
        if (index.endDate != null) {
            html.element(
                    "p", "It ended on " + index.endDate + ". Its figures run to its last close.", "class", "notice");
        }
        if (index.flaggedCloses > 0) {
            html.element(
                    "p",
                    FigureText.count(index.flaggedCloses, "close rests", "closes rest") + " on a "
                            + Flags.describe(index.flags).replace(" ", " or ") + " price or rate, first on "
                            + index.firstFlagged + ".",
                    "class",
                    "notice");
        }
    }

    private void levelChart(DateAxis dates) {
        ChartLine own = index.closes.line();
        ChartLine rebased = rebasedUnderlying(dates);
        DoubleSummaryStatistics range = Arrays.stream(own.values()).summaryStatistics();
        if (rebased != null) {
            Arrays.stream(rebased.values()).forEach(range);
        }
        ValueAxis values = ValueAxis.ofLevels(range.getMin(), range.getMax(), index.decimals());
        html.open("figure")
                .open("figcaption")
                .element("h3", values.isLogarithmic() ? "Level, on a logarithmic scale" : "Level");
        if (rebased != null) {
            html.element("span", index.id(), "class", "key")
                    .text(" ")
                    .element("span", requireNonNull(underlying).id() + ", rebased", "class", "key second");
        }
        html.close("figcaption");
        SvgChart chart = new SvgChart(html, dates, values)
                .begin("tall", "Closes of " + index.id() + " from " + dates.first() + " to " + dates.last(), "");
        if (rebased != null) {
            chart.line(rebased, "second");
        }
        chart.line(own, "first").end();
        html.close("figure");
    }

    /** Returns the underlying's closes, scaled to start where this index does. */
    private @Nullable ChartLine rebasedUnderlying(DateAxis dates) {
        if (underlying == null) {
            return null;
        }
        ChartLine line = underlying.closes.line().within((int) dates.first().toEpochDay(), (int)
                dates.last().toEpochDay());
        int start = underlying.closes.onOrBefore(dates.first());
        return line.days().length < 2 || start < 0 || underlying.closes.level(start) <= 0
                ? null
                : line.times(index.closes.level(0) / underlying.closes.level(start));
    }

    private void drawdownChart(DateAxis dates, DrawdownHistory drawdown) {
        if (drawdown.deepest() < 0) {
            ChartLine percent = drawdown.line().times(100);
            html.open("figure").open("figcaption").element("h3", "Drawdown").close("figcaption");
            new SvgChart(html, dates, ValueAxis.linear(100 * drawdown.deepest(), 0, 4, 4))
                    .begin(
                            "short",
                            "Drawdown of " + index.id() + ", at most " + FigureText.percent(drawdown.deepest()),
                            "%")
                    .area(percent)
                    .line(percent, "fall")
                    .end();
            html.close("figure");
        }
    }

    private void returns(ReturnStatistics returns) {
        html.open("div").element("h3", "Returns").open("table", "class", "returns");
        returnRow("1 day", returns.lastDay());
        returnRow("1 month", returns.overMonths(1));
        returnRow("3 months", returns.overMonths(3));
        returnRow("Year to date", returns.yearToDate());
        returnRow("1 year", returns.overMonths(12));
        for (int years : new int[] {3, 5, 10}) {
            returnRow(years + " years, annualised", returns.annualisedOverYears(years));
        }
        returnRow("Since the base date", returns.sinceBase());
        returnRow("Since the base date, annualised", returns.annualisedSinceBase());
        html.close("table").close("div");
    }

    private void returnRow(String period, double value) {
        if (Double.isFinite(value)) {
            html.open("tr").element("td", period).change("td", value).close("tr");
        }
    }

    private void risk(ReturnStatistics returns, DrawdownHistory drawdown) {
        html.open("div").element("h3", "Risk").open("table", "class", "risk");
        html.row("Volatility since the base date", FigureText.percent(returns.volatility()));
        if (Double.isFinite(returns.volatilityOverYear())) {
            html.row("Volatility over 1 year", FigureText.percent(returns.volatilityOverYear()));
        }
        html.row("Maximum drawdown", FigureText.percent(drawdown.deepest()));
        if (drawdown.deepest() < 0) {
            html.row("Its peak", drawdown.peak().toString())
                    .row("Its trough", drawdown.trough().toString());
            html.row("Its recovery", Objects.toString(drawdown.recovery(), index.endDate == null ? "not yet" : "none"));
        }
        html.row("Latest drawdown", FigureText.percent(drawdown.latest()));
        Comparator<Integer> byLevel = Comparator.comparingDouble(index.closes::level);
        List<Integer> days = IntStream.range(0, index.closes.size()).boxed().toList();
        extreme("Highest close", Collections.max(days, byLevel));
        extreme("Lowest close", Collections.min(days, byLevel));
        html.close("table").close("div");
    }

    private void extreme(String name, int position) {
        html.row(name + ", " + index.closes.date(position), index.levelText(position));
    }

    private void years(ReturnStatistics returns) {
        LocalDate first = index.closes.date(0);
        LocalDate last = returns.lastDate();
        if (first.getYear() == last.getYear()) {
            return;
        }
        html.open("div", "class", "whole").element("h3", "Calendar years").open("dl", "class", "years");
        for (int year = Math.max(first.getYear(), last.getYear() - MAX_YEARS + 1); year <= last.getYear(); year++) {
            if (Double.isFinite(returns.inYear(year))) {
                boolean isPart = year == first.getYear() || year == last.getYear();
                html.open("div")
                        .element("dt", year + (isPart ? "*" : ""))
                        .change("dd", returns.inYear(year))
                        .close("div");
            }
        }
        html.close("dl")
                .note("* From " + first + " in the first year, and to " + last + " in the last.")
                .close("div");
    }
}
