package io.levelwire.engine.futures;

import static io.levelwire.engine.decimal.Arithmetic.over;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.price.Instruments;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;

/** The weights that a roll calls for after each close. Business days are the index calendar's. */
public final class RollSchedule {
    private final ContractChain chain;
    private final Roll roll;
    private final TradingCalendar calendar;
    private final Instruments instruments;

    public RollSchedule(ContractChain chain, Roll roll, TradingCalendar calendar, Instruments instruments) {
        this.chain = chain;
        this.roll = roll;
        this.calendar = calendar;
        this.instruments = instruments;
    }

    /** Returns the weights above zero after a day's close, the nearest contract first. */
    public List<Weight> after(LocalDate day) {
        int steps = roll.daysBefore().size();
        YearMonth month = chain.after(YearMonth.from(day).minusMonths(1));
        for (; ; month = chain.after(month)) {
            Contract front = contract(month);
            long done = roll.daysBefore().stream()
                    .filter(days -> !calendar.shift(front.lastTrade(), -days).isAfter(day))
                    .count();
            if (done < steps) {
                return split(front, done, steps);
            }
        }
    }

    private List<Weight> split(Contract front, long moved, long of) {
        if (moved == 0) {
            return List.of(new Weight(front, BigDecimal.ONE));
        }
        return List.of(
                new Weight(front, over(of - moved, of)),
                new Weight(contract(chain.after(front.month())), over(moved, of)));
    }

    private Contract contract(YearMonth month) {
        return new Contract(chain, month, calendar, instruments);
    }
}
