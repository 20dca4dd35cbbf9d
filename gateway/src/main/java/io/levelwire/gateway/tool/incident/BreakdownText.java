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

/** A level taken apart, as a page of text. */
public record BreakdownText(LevelBreakdown anatomy, long timeNs, ZoneId zone) {
    private static final MathContext SHOWN = new MathContext(12, RoundingMode.HALF_EVEN);

    /** Returns the terms that count, the largest first. */
    public static List<LevelTerms.Term> largestFirst(LevelTerms makeup) {
        return makeup.parts().stream()
                .filter(part -> part.quantity().signum() != 0)
                .map(part -> Map.entry(part, makeup.points(part).abs()))
                .sorted(Map.Entry.<LevelTerms.Term, BigDecimal>comparingByValue()
                        .reversed())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Returns a figure with as many digits as a person wants to see. */
    public static String figure(BigDecimal value) {
        return value.round(SHOWN).stripTrailingZeros().toPlainString();
    }

    /** Returns how old a price is: in seconds for a tick, and as its date for a close. */
    public static String age(PriceObservation seen, long nowNs) {
        if (seen.timeNs() == 0) {
            return seen.date() == null ? "" : seen.date().toString();
        }
        return BigDecimal.valueOf(nowNs - seen.timeNs(), 9)
                        .setScale(3, RoundingMode.DOWN)
                        .stripTrailingZeros()
                        .toPlainString()
                + "s";
    }

    List<String> lines() {
        LevelTerms makeup = anatomy.makeup();
        List<String> lines = new ArrayList<>();
        lines.add(SafeText.of(anatomy.terms().id()) + " "
                + switch (anatomy.stage()) {
                    case LIVE -> "at " + TimeArgument.show(timeNs, zone);
                    case CLOSE -> "at the close of " + anatomy.date();
                    case OVERNIGHT ->
                        "at " + TimeArgument.show(timeNs, zone) + ": the close of " + anatomy.date()
                                + ", with the next day's basket";
                });
        lines.add("level    " + points(anatomy.level()) + " " + anatomy.terms().currency());
        if (anatomy.flags() != 0) {
            lines.add("flags    " + Flags.describe(anatomy.flags()));
        }
        BigDecimal sum = DecimalMath.sum(makeup.parts(), makeup::points);
        if (makeup.kind() == LevelTerms.Kind.DERIVED) {
            lines.add("constant " + points(minus(anatomy.level(), sum)));
        } else {
            lines.add("divisor  "
                    + makeup.divisor()
                            .round(new MathContext(20))
                            .stripTrailingZeros()
                            .toPlainString());
        }
        makeup.changes()
                .forEach(change -> lines.add("         from " + change.date() + ": " + figure(change.before()) + " to "
                        + figure(change.after()) + ", by " + SafeText.of(change.causes())));
        lines.add("");
        lines.addAll(
                table(largestFirst(makeup).stream().map(part -> row(part, sum)).toList()));
        return lines;
    }

    private Map<String, String> row(LevelTerms.Term part, BigDecimal sum) {
        LevelTerms makeup = anatomy.makeup();
        PriceObservation price = part.price();
        PriceObservation fx = part.fx();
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
        row.put("roll-weight", part.rollWeight() == null ? "" : figure(part.rollWeight()));
        row.put(makeup.kind() == LevelTerms.Kind.EQUITY ? "shares" : "quantity", figure(part.quantity()));
        row.put(
                "weight",
                sum.signum() == 0
                        ? ""
                        : MoveAttribution.round(over(makeup.points(part), sum).movePointRight(2), 4) + "%");
        row.put("points", points(makeup.points(part)));
        row.put("flags", Flags.describe(price.flags() | (fx == null ? 0 : fx.flags())));
        return row;
    }

    private String points(BigDecimal value) {
        return MoveAttribution.round(value, LevelExplanation.decimals(anatomy)).toPlainString();
    }

    private static String input(PriceObservation seen) {
        return seen.input() == 0 ? "" : Long.toString(seen.input());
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
