package io.levelwire.gateway.tool.report;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.derived.DerivedDefinition;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Lays out the page: a table of the indices, a section for each, and the methods. Its size is bounded. */
final class ReportPage {
    static final int MAX_LISTED = 1000;
    static final int MAX_SECTIONS = 100;

    private final HtmlWriter html = new HtmlWriter();
    private final List<IndexHistory> indices;
    private final int total;
    private final Map<String, IndexHistory> histories;
    private final Map<String, String> anchors = new HashMap<>();

    /**
     * Creates a page.
     *
     * @param indices those that it may show, in order
     * @param total how many were asked for
     * @param histories of those and their underlyings, by canonical id
     */
    ReportPage(List<IndexHistory> indices, int total, Map<String, IndexHistory> histories) {
        // Where not all fit, those that depart from their published levels are the ones to see.
        this.indices = total <= MAX_SECTIONS
                ? indices
                : indices.stream()
                        .sorted(Comparator.comparing(index -> !index.departs()))
                        .toList();
        this.total = total;
        this.histories = histories;
        this.indices.stream()
                .limit(MAX_SECTIONS)
                .forEach(index -> anchors.put(Symbols.canonical(index.id()), "index-" + (anchors.size() + 1)));
    }

    String render(LocalDate lastDate, List<Path> publishedFiles, long errors, List<String> warnings) {
        String subject = total == 1 ? indices.get(0).id() : FigureText.count(total, "index", "indices");
        html.open("html", "lang", "en").open("head").resource("head.html");
        html.element("title", "Index report: " + subject + " to " + lastDate)
                .open("style")
                .resource("report.css")
                .close("style")
                .close("head");
        html.open("body")
                .open("main")
                .element("h1", "Index report")
                .note(subject + ", calculated by Levelwire from closing prices up to " + lastDate + ".");
        if (errors > 0) {
            html.element(
                    "p",
                    "The calculation had " + FigureText.count(errors, "error", "errors")
                            + " in its input, so these figures may be wrong. The command \u201clevelwire check\u201d gives the causes.",
                    "class",
                    "notice bad");
        }
        warnings.forEach(warning -> html.element("p", warning, "class", "notice bad"));
        if (!publishedFiles.isEmpty()) {
            comparisonSummary(publishedFiles);
        }
        if (total > 1) {
            overview();
        }
        for (IndexHistory index : indices.subList(0, anchors.size())) {
            IndexHistory underlying = index.definition instanceof DerivedDefinition derived
                    ? histories.get(Symbols.canonical(derived.underlying()))
                    : null;
            new IndexSection(html, index, underlying, anchors).write();
        }
        return html.resource("methods.html")
                .close("main")
                .close("body")
                .close("html")
                .document();
    }

    private void comparisonSummary(List<Path> files) {
        String source = files.get(0).getFileName()
                + (files.size() == 1 ? "" : " and " + FigureText.count(files.size() - 1L, "other file", "other files"));
        long compared = indices.stream()
                .filter(index ->
                        index.comparison != null && !index.comparison.days().isEmpty())
                .count();
        List<IndexHistory> departing =
                indices.stream().filter(IndexHistory::departs).toList();
        String text = "Compared with " + source + ": ";
        if (compared == 0) {
            html.element("p", text + "it has no level for any of these closes.", "class", "notice");
        } else if (departing.isEmpty()) {
            html.element(
                    "p",
                    text + "no difference in " + FigureText.count(compared, "index", "indices") + ".",
                    "class",
                    "notice good");
        } else {
            IndexHistory first = Collections.min(departing, Comparator.comparing(ReportPage::firstDeparture));
            String count = compared == 1
                    ? ""
                    : "differences in " + FigureText.number(departing.size(), 0) + " of "
                            + FigureText.count(compared, "index", "indices") + ". ";
            html.element(
                    "p",
                    text + count + first.id() + " departs first on " + firstDeparture(first) + ".",
                    "class",
                    "notice bad");
        }
    }

    private void overview() {
        boolean isCompared = indices.stream().anyMatch(index -> index.comparison != null);
        List<String> headings = new ArrayList<>(List.of(
                "Index", "Close", "1 day", "Year to date", "1 year", "Since base", "Volatility", "Max. drawdown"));
        if (isCompared) {
            headings.add("Published");
        }
        if (total > MAX_SECTIONS) {
            html.note((total > MAX_LISTED
                            ? "The table lists the first " + FigureText.number(MAX_LISTED, 0) + " indices. "
                            : "")
                    + "The first " + MAX_SECTIONS + " have a section below"
                    + (isCompared ? "; those that depart come first" : "")
                    + ". The option --report-index chooses others.");
        }
        html.beginTable(isCompared ? "overview compared" : "overview", headings);
        for (IndexHistory index : indices.subList(0, Math.min(indices.size(), MAX_LISTED))) {
            overviewCells(index);
            if (isCompared) {
                boolean isEqual =
                        index.comparison != null && !index.comparison.days().isEmpty();
                html.element(
                        "td",
                        index.departs() ? "departs " + firstDeparture(index) : isEqual ? "matches" : FigureText.NONE,
                        "class",
                        index.departs() ? "down" : "");
            }
            html.close("tr");
        }
        html.endTable();
    }

    private void overviewCells(IndexHistory index) {
        String anchor = anchors.get(Symbols.canonical(index.id()));
        html.open("tr")
                .open("td")
                .element(anchor == null ? "span" : "a", index.id(), "href", anchor == null ? "" : "#" + anchor);
        if (!index.name().isEmpty()) {
            html.text(" ").element("small", index.name(), "class", "name");
        }
        if (index.endDate != null) {
            html.text(" ").element("small", "ended " + index.endDate);
        }
        html.close("td");
        if (index.closes.size() == 0) {
            html.element("td", "no close");
            IntStream.range(0, 6).forEach(column -> html.element("td", FigureText.NONE));
            return;
        }
        ReturnStatistics returns = new ReturnStatistics(index.closes);
        html.element("td", index.levelText(index.closes.last()))
                .change("td", returns.lastDay())
                .change("td", returns.yearToDate());
        html.change("td", returns.overMonths(12))
                .change("td", returns.sinceBase())
                .element("td", FigureText.percent(returns.volatility()));
        html.element(
                "td",
                FigureText.percent(
                        index.closes.size() == 1
                                ? Double.NaN
                                : DrawdownHistory.of(index.closes).deepest()));
    }

    private static LocalDate firstDeparture(IndexHistory index) {
        return requireNonNull(index.comparison).departures().get(0).date();
    }
}
