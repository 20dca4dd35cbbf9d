package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.DecimalDecoder;
import io.levelwire.codecs.sbe.DecimalEncoder;
import io.levelwire.codecs.sbe.InterestRateDecoder;
import io.levelwire.codecs.sbe.InterestRateEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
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
 * @param spread added to the rate, in percent a year
 */
public record InterestRate(String symbol, int lagDays, int maxAgeDays, boolean perBusinessDay, BigDecimal spread) {
    private static final BigDecimal MAX_PERCENT = BigDecimal.valueOf(300);
    private static final BigDecimal MIN_PERCENT = BigDecimal.valueOf(-50);
    private static final BigDecimal MAX_SPREAD = BigDecimal.valueOf(25);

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
        require(
                InputFields.number(spread).abs().compareTo(MAX_SPREAD) <= 0,
                "rate_spread must be from -25 to 25 percent a year");
    }

    /** Creates a rate without a spread. */
    public InterestRate(String symbol, int lagDays, int maxAgeDays, boolean perBusinessDay) {
        this(symbol, lagDays, maxAgeDays, perBusinessDay, BigDecimal.ZERO);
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
        BigDecimal percent =
                spread.signum() == 0 ? close.price() : close.price().add(spread);
        return new Accrual(percent.scaleByPowerOfTen(-2), days, isIn(day, inputs) ? 0 : Flags.STALE);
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

    /** Reads a rate and its spread, which the first schema lacks. */
    static @Nullable InterestRate decode(InterestRateDecoder in, @Nullable DecimalDecoder spreadIn) {
        BigDecimal spread = spreadIn == null ? null : InputFields.optionalNumber(spreadIn);
        return in.symbol().isEmpty()
                ? null
                : new InterestRate(
                        in.symbol(),
                        in.lagDays(),
                        in.maxAgeDays(),
                        InputFields.flag(in.perBusinessDay()),
                        spread == null ? BigDecimal.ZERO : spread);
    }

    static void encode(InterestRateEncoder out, DecimalEncoder spreadOut, @Nullable InterestRate interest) {
        Decimals.put(spreadOut, interest == null ? null : interest.spread);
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
