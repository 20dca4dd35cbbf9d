package io.levelwire.engine.twin;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.futures.ContractChain;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.Roll;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.TemporalAdjusters;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** ER(t) = ER(t−1) × Σ w P(t) / Σ w P(t−1), chained from the base date at every call. */
final class FuturesTwin implements Twin {
    private static final String MONTH_CODES = "FGHJKMNQUVXZ";

    private final Scenario scenario;
    private final FuturesDefinition index;
    private final Days days;

    /** The weights held after each close. */
    private final Map<LocalDate, Map<String, BigDecimal>> held = new HashMap<>();

    FuturesTwin(Scenario scenario) {
        this.scenario = scenario;
        index = (FuturesDefinition) scenario.definition();
        days = scenario.days();
        Map<String, BigDecimal> weights = scheduled(index.terms().baseDate());
        for (LocalDate day = index.terms().baseDate(); !day.isAfter(scenario.lastDay()); day = days.shift(day, 1)) {
            // A step waits for a day on which both settlements exist.
            if (allSettled(weights, day) && allSettled(scheduled(day), day)) {
                weights = scheduled(day);
            }
            held.put(day, weights);
        }
    }

    /** Returns the delivery months of a chain, from one of the calendar on. */
    static Stream<YearMonth> months(ContractChain chain, YearMonth from) {
        return Stream.iterate(from, month -> month.plusMonths(1))
                .filter(month -> chain.months().indexOf(code(month)) >= 0);
    }

    static String symbol(ContractChain chain, YearMonth month) {
        return chain.root() + code(month) + month.getYear();
    }

    @Override
    public BigDecimal close(LocalDate day) {
        return day.equals(index.terms().baseDate())
                ? index.terms().baseLevel()
                : level(day, symbol -> settlement(symbol, day));
    }

    @Override
    public BigDecimal live(LocalDate day, Seen seen) {
        return level(
                day,
                symbol -> seen.price(PriceRule.LAST, symbol).orElseGet(() -> settlement(symbol, day.minusDays(1))));
    }

    private BigDecimal level(LocalDate day, Function<String, BigDecimal> price) {
        LocalDate previous = days.shift(day, -1);
        Map<String, BigDecimal> weights = held.get(previous);
        return Exact.divide(
                close(previous).multiply(Exact.value(weights, price)),
                Exact.value(weights, symbol -> settlement(symbol, previous)));
    }

    /** Each contract holds the part that has rolled into it, less the part that has rolled out. */
    private Map<String, BigDecimal> scheduled(LocalDate day) {
        Map<String, BigDecimal> weights = new HashMap<>();
        List<Integer> steps = ((Roll.Steps) index.roll()).daysBefore();
        long in = steps.size();
        for (YearMonth month : months(index.legs().get(0).chain(), YearMonth.from(day))
                .limit(3)
                .toList()) {
            long out = steps.stream()
                    .filter(step -> !days.shift(lastTrade(month), -step).isAfter(day))
                    .count();
            if (in > out) {
                weights.put(
                        symbol(index.legs().get(0).chain(), month),
                        Exact.divide(BigDecimal.valueOf(in - out), BigDecimal.valueOf(steps.size())));
            }
            in = out;
        }
        return weights;
    }

    private LocalDate lastTrade(YearMonth month) {
        LocalDate thirdFriday = month.atDay(15).with(TemporalAdjusters.nextOrSame(DayOfWeek.FRIDAY));
        LocalDate thirdWednesday = month.atDay(15).with(TemporalAdjusters.nextOrSame(DayOfWeek.WEDNESDAY));
        LocalDate lastFriday = month.atEndOfMonth().with(TemporalAdjusters.previousOrSame(DayOfWeek.FRIDAY));
        return switch (index.legs().get(0).chain().expiry()) {
            case THIRD_FRIDAY -> days.shift(thirdFriday.plusDays(1), -1);
            case BEFORE_THIRD_WEDNESDAY -> days.shift(thirdWednesday, -2);
            case LAST_FRIDAY -> days.shift(lastFriday.plusDays(1), -1);
            default ->
                throw new IllegalArgumentException(
                        index.legs().get(0).chain().expiry().name());
        };
    }

    private boolean allSettled(Map<String, BigDecimal> weights, LocalDate day) {
        return weights.keySet().stream()
                .allMatch(symbol -> scenario.closes(symbol, day).containsKey(day));
    }

    private BigDecimal settlement(String symbol, LocalDate through) {
        return scenario.closes(symbol, through).lastEntry().getValue();
    }

    private static char code(YearMonth month) {
        return MONTH_CODES.charAt(month.getMonthValue() - 1);
    }
}
