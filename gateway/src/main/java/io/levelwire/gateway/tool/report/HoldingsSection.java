package io.levelwire.gateway.tool.report;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.futures.FuturesDefinition;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Shows what an index is made of: constituents and their changes, contracts, or an underlying. */
record HoldingsSection(HtmlWriter html, IndexHistory index) {
    private static final int DIGITS = 10;
    private static final int MAX_UNFOLDED = 15;

    /** Takes the anchors of the indices that have a section, by canonical id. */
    void write(Map<String, String> anchors) {
        if (index.definition instanceof DerivedDefinition derived) {
            underlying(derived.underlying(), anchors.get(Symbols.canonical(derived.underlying())));
        } else if (index.definition instanceof FuturesDefinition) {
            weights("Contracts", "Contract");
        } else {
            weights("Weights", "Symbol");
            applied();
            divisorChanges();
        }
    }

    private void underlying(String id, @Nullable String anchor) {
        html.open("div", "class", "whole")
                .element("h3", "Underlying")
                .open("p")
                .text("It is calculated from the index ");
        html.element(anchor == null ? "strong" : "a", id, "href", anchor == null ? "" : "#" + anchor);
        html.text(", and has no constituents or divisor of its own.");
        if (index.exposure != null) {
            html.text(" Its exposure to that index on its latest day was "
                    + FigureText.percent(index.exposure.doubleValue()) + ".");
        }
        html.close("p").close("div");
    }

    private void weights(String title, String subject) {
        LatestWeights weights = index.weights;
        if (weights == null || weights.countAtClose() == 0) {
            html.element("h3", title)
                    .note(
                            index.endDate == null
                                    ? "There are none for the last day."
                                    : "It has ended, and holds nothing.");
            return;
        }
        html.open("div", "class", "whole").element("h3", title + " at the close of " + weights.date());
        boolean changes = weights.changesOvernight();
        html.beginTable(
                "weights",
                changes
                        ? List.of(subject, "Price", "Weight", "Next open", "")
                        : List.of(subject, "Price", "Weight", ""));
        List<LatestWeights.WeightRow> rows = weights.largest();
        double largest = rows.stream()
                .mapToDouble(LatestWeights.WeightRow::atClose)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        for (LatestWeights.WeightRow row : rows) {
            // A contract is quoted in points.
            String unit = index.definition instanceof FuturesDefinition ? "" : " " + row.currency();
            weightCells(row, price(row.price()) + unit, changes).open("td", "class", "bar");
            if (row.atClose() > 0) {
                html.element("i", "", "style", "width:" + Math.round(100 * row.atClose() / largest) + "%");
            }
            html.close("td").close("tr");
        }
        weights.others()
                .ifPresent(row -> weightCells(row, "", changes)
                        .element("td", "", "class", "bar")
                        .close("tr"));
        html.endTable();
        if (index.definition instanceof EquityDefinition) {
            html.note(FigureText.count(weights.countAtClose(), "constituent", "constituents") + " at that close.");
        }
        html.close("div");
    }

    private static String price(BigDecimal price) {
        BigDecimal shown = price.round(new MathContext(DIGITS)).stripTrailingZeros();
        return FigureText.number(shown.setScale(Math.max(2, shown.scale())));
    }

    private HtmlWriter weightCells(LatestWeights.WeightRow row, String price, boolean withNextOpen) {
        html.open("tr")
                .element("td", row.symbol())
                .element("td", price)
                .element("td", FigureText.percent(row.atClose()));
        return withNextOpen ? html.element("td", FigureText.percent(row.atNextOpen())) : html;
    }

    private void applied() {
        AppliedChanges applied = index.applied;
        html.element("h3", "Rebalances and corporate actions");
        if (applied.counts().isEmpty()) {
            html.element("p", "None has been applied since the first composition.");
            return;
        }
        html.element("p", "Applied: " + counted(applied.counts()) + ".", "class", "lead");
        List<AppliedChanges.AppliedDay> latest = applied.latest();
        if (!latest.isEmpty()) {
            folded(latest, "earlier day", this::appliedTable);
        }
        if (applied.days() > latest.size()) {
            html.note("The page holds the latest " + latest.size() + " of "
                    + FigureText.count(applied.days(), "day", "days") + ".");
        }
    }

    private void appliedTable(List<AppliedChanges.AppliedDay> days) {
        html.beginTable("applied", List.of("First day", "Applied"));
        for (AppliedChanges.AppliedDay day : days) {
            html.row(
                    day.date.toString(),
                    String.join(", ", day.entries)
                            + (day.others == 0 ? "" : ", and " + FigureText.number(day.others, 0) + " more"));
        }
        html.endTable();
    }

    /** Writes a table of the first rows, and a folded one of the others. */
    private <T> void folded(List<T> rows, String noun, Consumer<List<T>> table) {
        table.accept(rows.subList(0, Math.min(rows.size(), MAX_UNFOLDED)));
        if (rows.size() > MAX_UNFOLDED) {
            html.open("details")
                    .element("summary", FigureText.count(rows.size() - (long) MAX_UNFOLDED, noun, noun + "s"));
            table.accept(rows.subList(MAX_UNFOLDED, rows.size()));
            html.close("details");
        }
    }

    private static String counted(Map<String, Integer> counts) {
        return counts.entrySet().stream()
                .map(kind -> kind.getKey() + " (" + FigureText.number(kind.getValue(), 0) + ")")
                .collect(Collectors.joining(", "));
    }

    private void divisorChanges() {
        DivisorChanges changes = index.divisorChanges;
        String divisor = FigureText.significant(requireNonNull(index.divisor), DIGITS);
        html.element("h3", "Divisor changes");
        if (changes.count() == 0) {
            html.element("p", "There are none. The divisor is " + divisor + ".");
            return;
        }
        String causes = counted(changes.causeCounts());
        html.element(
                "p",
                FigureText.count(changes.count(), "change", "changes")
                        + (causes.isEmpty() ? "" : ", caused by: " + causes) + ". The divisor of the latest close is "
                        + divisor + ".",
                "class",
                "lead");
        List<DivisorChanges.Change> latest = changes.latest();
        folded(latest, "earlier change", this::divisorTable);
        if (changes.count() > latest.size()) {
            html.note("The page holds the latest " + latest.size()
                    + ". The command \u201clevelwire calc --divisors\u201d lists them all.");
        }
    }

    private void divisorTable(List<DivisorChanges.Change> changes) {
        html.beginTable("divisors", List.of("First day", "Before", "After", "Change", "Causes"));
        for (DivisorChanges.Change change : changes) {
            html.open("tr").element("td", change.date.toString());
            html.element("td", FigureText.significant(change.before, DIGITS))
                    .element("td", FigureText.significant(change.after, DIGITS));
            html.element("td", FigureText.change(change.after.doubleValue() / change.before.doubleValue() - 1, 4));
            html.element("td", causesOf(change)).close("tr");
        }
        html.endTable();
    }

    private static String causesOf(DivisorChanges.Change change) {
        String listed = change.causes.stream()
                .map(cause -> cause.text()
                        + (change.causes.size() == 1 ? "" : " (" + FigureText.change(cause.effect(), 4) + ")"))
                .collect(Collectors.joining(", "));
        return listed
                + (change.otherCauses == 0
                        ? ""
                        : ", and " + FigureText.count(change.otherCauses, "smaller one", "smaller ones"));
    }
}
