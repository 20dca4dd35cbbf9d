package io.levelwire.gateway.tool.report;

import io.levelwire.engine.explain.CloseListener;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.explain.LevelTerms;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/** The constituents or contracts of an index at one close, and after that night's maintenance. */
final class LatestWeights implements CloseListener {
    private static final int MAX_ROWS = 30;

    /**
     * A constituent or a contract. A weight is NaN while it is not held.
     *
     * @param price the close, or for one that joins overnight the price at which it does
     */
    record WeightRow(String symbol, BigDecimal price, String currency, double atClose, double atNextOpen) {
        private double size() {
            return Math.max(Double.isNaN(atClose) ? 0 : atClose, Double.isNaN(atNextOpen) ? 0 : atNextOpen);
        }

        private boolean changes() {
            return !FigureText.percent(atClose).equals(FigureText.percent(atNextOpen));
        }
    }

    private final LocalDate date;
    private final Map<String, WeightRow> rows = new HashMap<>();
    private int countAtClose;

    private boolean changesOvernight;

    LatestWeights(LocalDate date) {
        this.date = date;
    }

    @Override
    public void onClose(LevelBreakdown close) {
        if (close.date().equals(date)) {
            weigh(
                    close.levelTerms(),
                    (term, weight) -> rows.put(
                            term.price().symbol(),
                            new WeightRow(
                                    term.price().symbol(), term.price().value(), term.currency(), weight, Double.NaN)));
            countAtClose = rows.size();
        }
    }

    @Override
    public void afterClose(LevelBreakdown overnight) {
        if (overnight.date().equals(date)) {
            weigh(
                    overnight.levelTerms(),
                    (term, weight) -> rows.merge(
                            term.price().symbol(),
                            new WeightRow(
                                    term.price().symbol(), term.price().value(), term.currency(), Double.NaN, weight),
                            (held, next) -> new WeightRow(
                                    held.symbol(), held.price(), held.currency(), held.atClose(), weight)));
            changesOvernight = rows.values().stream().anyMatch(WeightRow::changes);
        }
    }

    LocalDate date() {
        return date;
    }

    /** Returns the largest first. */
    List<WeightRow> largest() {
        return sorted().limit(MAX_ROWS).toList();
    }

    int countAtClose() {
        return countAtClose;
    }

    /** Returns the sum of those that are not among the largest, if there are any. */
    Optional<WeightRow> others() {
        List<WeightRow> rest = sorted().skip(MAX_ROWS).toList();
        return rest.isEmpty()
                ? Optional.empty()
                : Optional.of(new WeightRow(
                        FigureText.count(rest.size(), "other", "others"),
                        BigDecimal.ZERO,
                        "",
                        rest.stream()
                                .mapToDouble(WeightRow::atClose)
                                .filter(Double::isFinite)
                                .sum(),
                        rest.stream()
                                .mapToDouble(WeightRow::atNextOpen)
                                .filter(Double::isFinite)
                                .sum()));
    }

    boolean changesOvernight() {
        return changesOvernight;
    }

    private Stream<WeightRow> sorted() {
        return rows.values().stream()
                .sorted(Comparator.comparingDouble(WeightRow::size).reversed().thenComparing(WeightRow::symbol));
    }

    private static void weigh(LevelTerms terms, ObjDoubleConsumer<LevelTerms.Term> weights) {
        double[] points = terms.parts().stream()
                .mapToDouble(part -> terms.points(part).doubleValue())
                .toArray();
        double total = Arrays.stream(points).sum();
        for (int i = 0; i < points.length; i++) {
            weights.accept(terms.parts().get(i), total > 0 ? points[i] / total : Double.NaN);
        }
    }
}
