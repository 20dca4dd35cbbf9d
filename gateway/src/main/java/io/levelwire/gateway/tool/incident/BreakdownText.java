package io.levelwire.gateway.tool.incident;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.error.SafeText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A {@link LevelBreakdown} as the text that {@code explain --at} prints. */
public record BreakdownText(LevelBreakdown breakdown, long timeNs, ZoneId zone) {
    private static final MathContext SHOWN = new MathContext(12, RoundingMode.HALF_EVEN);

    /** Returns the terms that count, the largest first. */
    public static List<LevelTerms.Term> largestFirst(LevelTerms terms) {
        return terms.parts().stream()
                .filter(term -> term.quantity().signum() != 0)
                .map(term -> Map.entry(term, terms.points(term).abs()))
                .sorted(Map.Entry.<LevelTerms.Term, BigDecimal>comparingByValue()
                        .reversed())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Returns a figure rounded to 12 significant digits. */
    public static String figure(BigDecimal value) {
        return value.round(SHOWN).stripTrailingZeros().toPlainString();
    }

    /** Returns how old a price is: in seconds for a tick, and as its date for a close. */
    public static String age(PriceObservation observation, long nowNs) {
        if (observation.timeNs() == 0) {
            return observation.date() == null ? "" : observation.date().toString();
        }
        return BigDecimal.valueOf(nowNs - observation.timeNs(), 9)
                        .setScale(3, RoundingMode.DOWN)
                        .stripTrailingZeros()
                        .toPlainString()
                + "s";
    }

    List<String> lines() {
        LevelTerms terms = breakdown.levelTerms();
        List<String> lines = new ArrayList<>();
        lines.add(SafeText.of(breakdown.terms().id()) + " "
                + switch (breakdown.stage()) {
                    case LIVE -> "at " + TimeArgument.show(timeNs, zone);
                    case CLOSE -> "at the close of " + breakdown.date();
                    case OVERNIGHT ->
                        "at " + TimeArgument.show(timeNs, zone) + ": the close of " + breakdown.date()
                                + ", with the next day's basket";
                });
        lines.add("level    " + points(breakdown.level()) + " "
                + breakdown.terms().currency());
        if (breakdown.flags() != 0) {
            lines.add("flags    " + Flags.describe(breakdown.flags()));
        }
        BigDecimal sum = DecimalMath.sum(terms.parts(), terms::points);
        if (terms.kind() == LevelTerms.Kind.DERIVED) {
            lines.add("constant " + points(minus(breakdown.level(), sum)));
        } else {
            lines.add("divisor  "
                    + terms.divisor()
                            .round(new MathContext(20))
                            .stripTrailingZeros()
                            .toPlainString());
        }
        terms.changes()
                .forEach(change -> lines.add("         from " + change.date() + ": " + figure(change.before()) + " to "
                        + figure(change.after()) + ", by " + SafeText.of(change.causes())));
        lines.add("");
        lines.addAll(
                table(largestFirst(terms).stream().map(term -> row(term, sum)).toList()));
        return lines;
    }

    private Map<String, String> row(LevelTerms.Term term, BigDecimal sum) {
        LevelTerms terms = breakdown.levelTerms();
        PriceObservation price = term.price();
        PriceObservation fx = term.fx();
        Map<String, String> row = new LinkedHashMap<>();
        row.put("symbol", SafeText.of(price.symbol()));
        row.put("price", figure(price.value()));
        row.put("from", NoticeText.word(price.basis()));
        row.put("input", input(price));
        row.put("age", age(price, timeNs));
        row.put("pair", fx == null ? "" : fx.symbol());
        row.put("fx", fx == null ? "" : figure(fx.value()));
        row.put("fx-input", fx == null ? "" : input(fx));
        row.put("fx-age", fx == null ? "" : age(fx, timeNs));
        row.put("roll-weight", term.rollWeight() == null ? "" : figure(term.rollWeight()));
        row.put(terms.kind() == LevelTerms.Kind.EQUITY ? "shares" : "quantity", figure(term.quantity()));
        row.put(
                "weight",
                sum.signum() == 0
                        ? ""
                        : MoveAttribution.round(over(terms.points(term), sum).movePointRight(2), 4) + "%");
        row.put("points", points(terms.points(term)));
        row.put("flags", Flags.describe(price.flags() | (fx == null ? 0 : fx.flags())));
        return row;
    }

    private String points(BigDecimal value) {
        return MoveAttribution.round(value, LevelExplanation.decimals(breakdown))
                .toPlainString();
    }

    private static String input(PriceObservation observation) {
        return observation.input() == 0 ? "" : Long.toString(observation.input());
    }

    /** Lays rows out under their column names, without the columns that are empty throughout. */
    private static List<String> table(List<Map<String, String>> rows) {
        Map<String, Integer> widths = new LinkedHashMap<>();
        rows.forEach(row -> row.forEach((column, cell) -> widths.merge(column, cell.length(), Math::max)));
        widths.values().removeIf(width -> width == 0);
        widths.replaceAll((column, width) -> Math.max(width, column.length()));
        Map<String, String> header =
                widths.keySet().stream().collect(Collectors.toMap(column -> column, column -> column));
        return Stream.concat(Stream.of(header), rows.stream())
                .map(row -> widths.entrySet().stream()
                        .map(column -> pad(column.getKey(), row.getOrDefault(column.getKey(), ""), column.getValue()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }

    private static String pad(String column, String cell, int width) {
        String shown = cell.isEmpty() && !column.equals("flags") ? "-" : cell;
        String room = " ".repeat(width - shown.length());
        return Set.of("symbol", "from", "pair", "flags").contains(column) ? shown + room : room + shown;
    }
}
