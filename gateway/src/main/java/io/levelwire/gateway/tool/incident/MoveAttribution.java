package io.levelwire.gateway.tool.incident;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.gateway.error.SafeText;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Why a level moved, gathered from one {@link LevelBreakdown} to the next.
 *
 * <p>A price's part is its change at the earlier exchange rate, and a rate's part is its change at the later price. Prices
 * are measured from their adjusted opening values, so a split is no move. What neither explains is an event. So the parts
 * always sum to the move.
 */
public final class MoveAttribution {
    static final String ROUNDING = "divisor rounding";
    static final String ROLL = "roll";

    public record Cause(String name, BigDecimal points) {}

    private final Map<String, BigDecimal> points = new TreeMap<>();
    private final LevelBreakdown first;
    private LevelBreakdown last;

    public MoveAttribution(LevelBreakdown first) {
        this.first = first;
        last = first;
    }

    /** Attributes the move up to the next breakdown to prices and exchange rates. */
    public void to(LevelBreakdown next) {
        Map<String, BigDecimal> step = new TreeMap<>();
        Map<String, BigDecimal> before = new HashMap<>();
        last.levelTerms()
                .parts()
                .forEach(term -> Stream.concat(Stream.of(term.price()), Stream.ofNullable(term.fx()))
                        .forEach(observation -> before.put(observation.symbol(), observation.value())));
        for (LevelTerms.Term term : next.levelTerms().parts()) {
            BigDecimal units = over(term.quantity(), next.levelTerms().divisor());
            PriceObservation price = term.price();
            PriceObservation fx = term.fx();
            BigDecimal rate = fx == null ? BigDecimal.ONE : before.getOrDefault(fx.symbol(), fx.value());
            BigDecimal change = minus(price.value(), before.getOrDefault(price.symbol(), price.value()));
            step.merge(price.symbol(), times(times(units, change), rate), DecimalMath::plus);
            if (fx != null) {
                step.merge(fx.symbol(), times(times(units, price.value()), minus(fx.value(), rate)), DecimalMath::plus);
            }
        }
        if (last.stage() == LevelBreakdown.Stage.OVERNIGHT && next.stage() != LevelBreakdown.Stage.OVERNIGHT) {
            step.putAll(last.levelTerms().events());
        }
        step.forEach(this::add);
        add(
                residualCause(next),
                minus(minus(next.level(), last.level()), DecimalMath.sum(step.values(), term -> term)));
        last = next;
    }

    /** Attributes the whole move up to the next breakdown to an event. */
    void by(String event, LevelBreakdown next) {
        add(event, minus(next.level(), last.level()));
        last = next;
    }

    /** Returns the causes, largest first, rounded so that they sum to the rounded move. */
    public List<Cause> causes(int decimals) {
        List<Cause> causes = new ArrayList<>(points.entrySet().stream()
                .map(cause -> new Cause(cause.getKey(), round(cause.getValue(), decimals)))
                .filter(cause -> cause.points().signum() != 0)
                .sorted(Comparator.comparing((Cause cause) -> cause.points().abs())
                        .reversed())
                .toList());
        if (!causes.isEmpty()) {
            BigDecimal others = causes.stream().skip(1).map(Cause::points).reduce(BigDecimal.ZERO, BigDecimal::add);
            causes.set(0, new Cause(causes.get(0).name(), total(decimals).subtract(others)));
        }
        return causes;
    }

    String summary(int decimals) {
        return SafeText.of(last.terms().id()) + " moved by " + total(decimals).toPlainString() + ", from "
                + round(first.level(), decimals).toPlainString() + " to "
                + round(last.level(), decimals).toPlainString() + ".";
    }

    private BigDecimal total(int decimals) {
        return round(minus(last.level(), first.level()), decimals);
    }

    static BigDecimal round(BigDecimal value, int decimals) {
        return value.setScale(decimals, RoundingMode.HALF_EVEN);
    }

    private void add(String cause, BigDecimal more) {
        points.merge(cause, more, DecimalMath::plus);
    }

    private static String residualCause(LevelBreakdown breakdown) {
        return switch (breakdown.levelTerms().kind()) {
            case EQUITY -> ROUNDING;
            case FUTURES -> (breakdown.flags() & Flags.OUT_OF_RANGE) != 0 ? "held close" : ROLL;
            case DERIVED -> "accrual";
        };
    }
}
