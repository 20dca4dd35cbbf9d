package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.InterestRateDecoder;
import io.levelwire.codecs.sbe.InterestRateEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrice;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * An interest rate input: the latest close of a symbol, in percent a year, dated on or before the calculation day that
 * is {@code lagDays} before today.
 *
 * @param maxAgeDays how much older than that day the rate may be without making the level stale
 * @param perBusinessDay whether each calculation day accrues one day, rather than the calendar days since the last
 */
public record InterestRate(String symbol, int lagDays, int maxAgeDays, boolean perBusinessDay) {
    private static final BigDecimal MAX_PERCENT = BigDecimal.valueOf(300);
    private static final BigDecimal MIN_PERCENT = BigDecimal.valueOf(-50);

    /** The rate as a fraction a year, the days that it accrues for, and its {@link Flags}. */
    record Accrual(BigDecimal rate, int days, int flags) {
        static final Accrual NONE = new Accrual(BigDecimal.ZERO, 0, 0);

        /** Returns r × Δ / 360. */
        BigDecimal simple() {
            return times(rate, over(days, 360));
        }
    }

    public InterestRate {
        symbol = InputFields.symbol(symbol);
        require(lagDays >= 0 && lagDays <= 5, "rate_lag must be from 0 to 5");
        require(maxAgeDays >= 0 && maxAgeDays <= 250, "rate_max_days must be from 0 to 250");
    }

    /** Refuses a close for which there is no rate at all. */
    void requireAny(LocalDate day, FormulaInputs inputs) {
        if (close(day, inputs) == null) {
            throw new RefusalException(
                    RefusalReason.NO_PRICE,
                    "the rate " + symbol + " has no close on or before " + rateDay(day, inputs));
        }
    }

    /** Returns the accrual from one close to the next. Until the first rate arrives it is zero, and flagged stale. */
    Accrual between(LocalDate previous, LocalDate day, FormulaInputs inputs) {
        ClosingPrice close = close(day, inputs);
        if (close == null) {
            return new Accrual(BigDecimal.ZERO, 0, Flags.STALE);
        }
        require(
                close.price().compareTo(MIN_PERCENT) >= 0 && close.price().compareTo(MAX_PERCENT) <= 0,
                "the rate " + symbol + " of " + close.date() + " is not between -50 and 300 percent a year");
        int days = perBusinessDay ? 1 : (int) ChronoUnit.DAYS.between(previous, day);
        return new Accrual(close.price().scaleByPowerOfTen(-2), days, isIn(day, inputs) ? 0 : Flags.STALE);
    }

    /** Tells whether a rate that is recent enough for a day has arrived. */
    boolean isIn(LocalDate day, FormulaInputs inputs) {
        ClosingPrice close = close(day, inputs);
        return close != null && !close.date().plusDays(maxAgeDays).isBefore(rateDay(day, inputs));
    }

    void listIfAwaited(LocalDate day, FormulaInputs inputs, AwaitedPrices awaited) {
        if (!isIn(day, inputs)) {
            awaited.add(day, symbol, close(day, inputs) != null);
        }
    }

    static @Nullable InterestRate decode(InterestRateDecoder in) {
        return in.symbol().isEmpty()
                ? null
                : new InterestRate(in.symbol(), in.lagDays(), in.maxAgeDays(), InputFields.flag(in.perBusinessDay()));
    }

    static void encode(InterestRateEncoder out, @Nullable InterestRate interest) {
        if (interest == null) {
            out.symbol("").lagDays((short) 0).maxAgeDays((short) 0).perBusinessDay(Bool.FALSE);
        } else {
            out.symbol(interest.symbol)
                    .lagDays((short) interest.lagDays)
                    .maxAgeDays((short) interest.maxAgeDays)
                    .perBusinessDay(InputFields.flag(interest.perBusinessDay));
        }
    }

    private @Nullable ClosingPrice close(LocalDate day, FormulaInputs inputs) {
        return inputs.instruments().get(symbol).closeOnOrBefore(rateDay(day, inputs));
    }

    private LocalDate rateDay(LocalDate day, FormulaInputs inputs) {
        return inputs.calendar().shift(day, -lagDays);
    }
}
