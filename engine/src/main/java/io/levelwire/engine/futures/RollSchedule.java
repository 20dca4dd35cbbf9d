package io.levelwire.engine.futures;

import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.state.StateReader;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The scheduled roll weights of one chain of contracts, after each close.
 *
 * @param scheduled the calendar without its unscheduled closures, so that those move no roll date
 */
public record RollSchedule(
        ContractChain chain, RollRule roll, Supplier<TradingCalendar> scheduled, InstrumentRegistry instruments) {
    /** Returns the weights above zero after a day's close if no day is disrupted, the nearest contract first. */
    public List<RollWeight> after(LocalDate day) {
        if (roll instanceof RollRule.None none) {
            return List.of(new RollWeight(contract(none.delivery()), BigDecimal.ONE));
        }
        YearMonth first = chain.isListed()
                ? listedFront(day)
                : chain.after(YearMonth.from(day).minusMonths(1));
        for (YearMonth month = first; ; month = chain.after(month)) {
            FuturesContract front = contract(month);
            if (roll instanceof RollRule.Steps steps) {
                long done = steps.daysBefore().stream()
                        .filter(days -> !before(front, days).isAfter(day))
                        .count();
                if (done < steps.daysBefore().size()) {
                    return split(front, done, steps.daysBefore().size());
                }
            } else if (rollEnd(front.lastTrade()).isAfter(day)) {
                LocalDate start = rollEnd(contract(chain.before(month)).lastTrade());
                return split(
                        front,
                        scheduled.get().businessDays(start, day),
                        scheduled.get().businessDays(start, rollEnd(front.lastTrade())));
            }
        }
    }

    /**
     * Returns the weights after a day's close, given those before it. On a disrupted day the step is deferred, and the
     * next undisrupted day catches up. An expired contract will never settle again, so it defers nothing.
     *
     * @param isPriced tells whether a contract has a price of that day
     */
    public List<RollWeight> after(LocalDate day, List<RollWeight> held, Predicate<FuturesContract> isPriced) {
        List<RollWeight> target = after(day);
        boolean undisrupted = Stream.concat(held.stream(), target.stream())
                .map(RollWeight::contract)
                .filter(contract -> !contract.lastTrade().isBefore(day))
                .allMatch(contract -> isPriced.test(contract) && !contract.isDisrupted(day));
        return undisrupted ? target : held;
    }

    /** Returns the date of the last close before the first step of the roll out of a contract. */
    LocalDate eveOfRoll(FuturesContract contract) {
        return before(contract, ((RollRule.Steps) roll).daysBefore().get(0) + 1);
    }

    FuturesContract contract(YearMonth month) {
        return new FuturesContract(chain, month, scheduled.get(), instruments, null);
    }

    RollWeight restore(StateReader in) {
        return new RollWeight(
                new FuturesContract(chain, YearMonth.from(in.date()), scheduled.get(), instruments, in.date()),
                in.decimal());
    }

    /**
     * Returns the nearest contract whose roll has not ended by a day's close, in a chain without an expiry rule.
     * Contracts that the roll has passed need no listing, but one that it may not have passed does.
     */
    private YearMonth listedFront(LocalDate day) {
        YearMonth today = YearMonth.from(day);
        YearMonth needed = chain.after(today.minusMonths(1));
        for (YearMonth month = chain.after(today.minusMonths(ContractChain.MAX_MONTHS_APART + 1));
                month.isBefore(today.plusYears(2));
                month = chain.after(month)) {
            LocalDate lastTrade = chain.listedLastTrade(month, instruments);
            if (lastTrade != null && isRolling(lastTrade, day)) {
                return withoutGapBefore(month, lastTrade, day);
            }
            if (lastTrade != null && !chain.after(month).isBefore(needed)) {
                needed = chain.after(month);
            }
        }
        throw chain.unlisted(needed);
    }

    /** An unlisted contract is taken to expire as long before a listed one as its month is. */
    private YearMonth withoutGapBefore(YearMonth front, LocalDate lastTrade, LocalDate day) {
        YearMonth missing = front;
        for (YearMonth month = chain.before(front);
                chain.listedLastTrade(month, instruments) == null
                        && isRolling(lastTrade.minusMonths(ChronoUnit.MONTHS.between(month, front)), day);
                month = chain.before(month)) {
            missing = month;
        }
        if (!missing.equals(front)) {
            throw chain.unlisted(missing);
        }
        return front;
    }

    /** Tells whether the roll out of a contract ends after a day's close. */
    private boolean isRolling(LocalDate lastTrade, LocalDate day) {
        return lastTrade.isAfter(day) && rollEnd(lastTrade).isAfter(day);
    }

    /** Returns the date of the close after which the last part leaves a contract. */
    private LocalDate rollEnd(LocalDate lastTrade) {
        int daysBefore = roll instanceof RollRule.Steps steps
                ? Collections.min(steps.daysBefore())
                : ((RollRule.Daily) roll).daysBefore();
        return scheduled.get().shift(lastTrade, -daysBefore);
    }

    private LocalDate before(FuturesContract contract, int businessDays) {
        return scheduled.get().shift(contract.lastTrade(), -businessDays);
    }

    private List<RollWeight> split(FuturesContract front, long moved, long of) {
        if (moved == 0) {
            return List.of(new RollWeight(front, BigDecimal.ONE));
        }
        return List.of(
                new RollWeight(front, over(of - moved, of)),
                new RollWeight(contract(chain.after(front.month())), over(moved, of)));
    }
}
