package io.levelwire.engine.twin;

import static java.math.BigDecimal.ONE;

import io.levelwire.engine.futures.ContractChain;
import io.levelwire.engine.futures.RollRule;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The scheduled weights of one chain, ignoring disruptions. */
record RollTwin(ContractChain chain, RollRule roll, Days days) {
    /** Returns the weights after a close, by delivery month. */
    Map<YearMonth, BigDecimal> after(LocalDate day) {
        if (roll instanceof RollRule.None none) {
            return Map.of(none.delivery(), ONE);
        }
        // Each contract holds the part that has rolled into it, less the part that has rolled out.
        List<YearMonth> months = FuturesTwin.months(chain, YearMonth.from(day).minusMonths(3))
                .limit(7)
                .toList();
        Map<YearMonth, BigDecimal> weights = new TreeMap<>();
        BigDecimal in = ONE;
        for (int i = 1; i < months.size() && in.signum() > 0; i++) {
            BigDecimal out = rolledOut(months.get(i - 1), months.get(i), day);
            if (in.compareTo(out) > 0) {
                weights.put(months.get(i), in.subtract(out));
            }
            in = out;
        }
        return weights;
    }

    LocalDate lastTrade(YearMonth month) {
        LocalDate thirdFriday = month.atDay(15).with(TemporalAdjusters.nextOrSame(DayOfWeek.FRIDAY));
        LocalDate thirdWednesday = month.atDay(15).with(TemporalAdjusters.nextOrSame(DayOfWeek.WEDNESDAY));
        LocalDate lastFriday = month.atEndOfMonth().with(TemporalAdjusters.previousOrSame(DayOfWeek.FRIDAY));
        return switch (chain.expiry()) {
            case THIRD_FRIDAY -> days.shift(thirdFriday.plusDays(1), -1);
            case BEFORE_THIRD_WEDNESDAY -> days.shift(thirdWednesday, -2);
            case LAST_FRIDAY -> days.shift(lastFriday.plusDays(1), -1);
            default -> throw new IllegalArgumentException(chain.expiry().name());
        };
    }

    /** Returns the days after whose close an equal part leaves a contract. */
    List<LocalDate> steps(YearMonth previous, YearMonth month) {
        if (roll instanceof RollRule.Steps steps) {
            return steps.daysBefore().stream()
                    .map(step -> days.shift(lastTrade(month), -step))
                    .sorted()
                    .toList();
        }
        int ends = ((RollRule.Daily) roll).daysBefore();
        return days.shift(lastTrade(previous), -ends)
                .plusDays(1)
                .datesUntil(days.shift(lastTrade(month), -ends).plusDays(1))
                .filter(days::isOpen)
                .toList();
    }

    private BigDecimal rolledOut(YearMonth previous, YearMonth month, LocalDate day) {
        List<LocalDate> steps = steps(previous, month);
        long done = steps.stream().filter(step -> !step.isAfter(day)).count();
        return Exact.divide(BigDecimal.valueOf(done), BigDecimal.valueOf(steps.size()));
    }
}
