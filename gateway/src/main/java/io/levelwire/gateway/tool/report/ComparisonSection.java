package io.levelwire.gateway.tool.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/** Shows where an index's closes differ from its published levels. */
record ComparisonSection(HtmlWriter html, IndexHistory index, LevelComparison comparison) {
    private static final int MAX_DEPARTURES = 10;

    void write(DateAxis dates) {
        html.open("div", "class", "whole").element("h3", "Against the published levels");
        String style = index.departs() ? "notice bad" : comparison.days().isEmpty() ? "notice" : "notice good";
        html.element("p", index.id() + " " + comparison.verdict() + ".", "class", style)
                .close("div");
        if (index.departs()) {
            chart(dates);
            table();
        }
        List<String> notes = new ArrayList<>();
        notes.add("The published levels have " + FigureText.count(comparison.decimals(), "decimal", "decimals") + ".");
        int unpublished = index.closes.size() - comparison.days().size();
        if (unpublished > 0) {
            notes.add(FigureText.count(unpublished, "close has", "closes have") + " no published level.");
        }
        NavigableSet<LocalDate> within = comparison.unmatched().subSet(dates.first(), true, dates.last(), true);
        if (!within.isEmpty()) {
            notes.add(FigureText.count(within.size(), "published level is", "published levels are")
                    + " on a day without a close, first on " + within.first() + ": the calendars may differ.");
        }
        int outside = comparison.unmatched().size() - within.size();
        if (outside > 0) {
            notes.add(FigureText.count(outside, "published level is", "published levels are")
                    + " before the first close or after the last.");
        }
        html.note(String.join(" ", notes));
    }

    /** In basis points, a missed event is a step and a wrong rate is a slope, whatever the market does. */
    private void chart(DateAxis dates) {
        List<LevelComparison.ComparedDay> days = comparison.days().stream()
                .filter(day -> Double.isFinite(day.basisPoints()))
                .toList();
        LevelComparison.ComparedDay first = days.stream()
                .filter(LevelComparison.ComparedDay::departs)
                .findFirst()
                .orElse(null);
        if (first == null) {
            return;
        }
        ChartLine line = new ChartLine(
                days.stream().mapToInt(day -> (int) day.date().toEpochDay()).toArray(),
                days.stream()
                        .mapToDouble(LevelComparison.ComparedDay::basisPoints)
                        .toArray());
        DoubleSummaryStatistics range = Arrays.stream(line.values()).summaryStatistics();
        range.accept(0);
        html.open("figure")
                .open("figcaption")
                .element("span", "Calculated minus published, in basis points", "class", "key")
                .close("figcaption");
        new SvgChart(html, dates, ValueAxis.linear(range.getMin(), range.getMax(), 4, 4))
                .begin("short", "Differences of " + index.id() + " from its published levels", "")
                .line(line, "first")
                .dot(first.date().toEpochDay(), first.basisPoints(), "fall")
                .end();
        html.close("figure");
    }

    /** Lists the day before the first departure, the first departures, the largest and the latest day. */
    private void table() {
        List<LevelComparison.ComparedDay> days = comparison.days();
        List<LevelComparison.ComparedDay> departures = comparison.departures();
        Map<LevelComparison.ComparedDay, String> shown =
                new TreeMap<>(Comparator.comparing(LevelComparison.ComparedDay::date));
        BinaryOperator<String> both = (one, other) -> one.isEmpty() ? other : one + ", " + other;
        departures.stream().limit(MAX_DEPARTURES).forEach(day -> shown.put(day, ""));
        int first = days.indexOf(departures.get(0));
        if (first > 0) {
            shown.put(days.get(first - 1), "equal");
        }
        shown.put(departures.get(0), "first");
        shown.merge(
                Collections.max(
                        departures, Comparator.comparing(day -> day.difference().abs())),
                "largest",
                both);
        shown.merge(days.get(days.size() - 1), "latest", both);
        html.beginTable("differences", List.of("Date", "Calculated", "Published", "Difference", "In bp"));
        shown.forEach((day, remark) -> {
            html.open("tr").open("td").element("span", day.date().toString());
            if (!remark.isEmpty()) {
                html.text(" ").element("small", remark);
            }
            html.close("td")
                    .element("td", FigureText.number(day.calculated()))
                    .element("td", FigureText.number(day.published()));
            html.element("td", FigureText.signed(day.difference()));
            html.element(
                            "td",
                            Double.isFinite(day.basisPoints())
                                    ? FigureText.number(day.basisPoints(), 2)
                                    : FigureText.NONE)
                    .close("tr");
        });
        html.endTable();
        long hidden = departures.size()
                - shown.keySet().stream()
                        .filter(LevelComparison.ComparedDay::departs)
                        .count();
        if (hidden > 0) {
            html.note(FigureText.count(hidden, "other day differs", "other days differ") + " too.");
        }
    }
}
