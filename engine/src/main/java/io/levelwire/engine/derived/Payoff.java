package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static java.math.BigDecimal.ZERO;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A day's level: max(0, constant + a G + b S + c G S + d F), where G is the underlying over its {@code base} level, and
 * S and F are the spot and forward FX rates. Every derived type has this form, so ticks need only one evaluator.
 *
 * @param base if it is zero, the underlying has been wiped out and G is 1
 * @param flags the {@link Flags} of the inputs in the coefficients
 * @param exposure the multiple of the underlying's return, for the types that publish one
 */
public record Payoff(
        BigDecimal base,
        BigDecimal constant,
        BigDecimal a,
        BigDecimal b,
        BigDecimal c,
        BigDecimal d,
        int flags,
        @Nullable BigDecimal exposure) {
    /** The payoff of the base date, whose level depends on no input. */
    static final Payoff NONE = new Payoff(ZERO, ZERO, ZERO, ZERO, ZERO, ZERO, 0, null);

    /** Returns X × (1 + exposure × R + accrual), where R is the underlying's return since the previous close. */
    static Payoff ofReturn(DerivedClose previous, BigDecimal exposure, BigDecimal accrual, int flags) {
        BigDecimal constant = times(previous.level(), plus(minus(BigDecimal.ONE, exposure), accrual));
        return new Payoff(
                previous.underlying(), constant, times(previous.level(), exposure), ZERO, ZERO, ZERO, flags, null);
    }

    /** Returns a payoff that has no term in G alone. */
    static Payoff ofRates(DerivedClose from, BigDecimal constant, BigDecimal b, BigDecimal c, BigDecimal d) {
        return new Payoff(from.underlying(), constant, ZERO, b, c, d, 0, null);
    }

    Payoff publishing(BigDecimal newExposure) {
        return new Payoff(base, constant, a, b, c, d, flags, newExposure);
    }

    Payoff less(BigDecimal points) {
        return new Payoff(base, minus(constant, points), a, b, c, d, flags, exposure);
    }

    BigDecimal at(BigDecimal underlying, BigDecimal spot, BigDecimal forward) {
        BigDecimal growth = base.signum() == 0 ? BigDecimal.ONE : over(underlying, base);
        BigDecimal onGrowth = times(plus(a, times(c, spot)), growth);
        return plus(plus(constant, onGrowth), plus(times(b, spot), times(d, forward)))
                .max(ZERO);
    }

    /**
     * Returns all terms but the constant. Terms of zero are included, since they may not be zero on the next day.
     *
     * @param from the close whose rates the day began with
     */
    List<LevelTerms.Term> parts(
            DerivedClose from,
            PriceObservation underlying,
            @Nullable PriceObservation spot,
            @Nullable PriceObservation forward) {
        BigDecimal perPoint = base.signum() == 0 ? ZERO : over(BigDecimal.ONE, base);
        List<LevelTerms.Term> parts =
                new ArrayList<>(List.of(term(times(a, perPoint), underlying, null, from.underlying())));
        if (spot != null) {
            parts.add(term(times(c, perPoint), underlying, spot, from.underlying()));
            parts.add(term(base.signum() == 0 ? plus(b, c) : b, spot, null, from.spot()));
        }
        if (forward != null) {
            parts.add(term(d, forward, null, from.forward()));
        }
        return parts;
    }

    /** Returns what the level has beside its {@link #parts}. */
    BigDecimal fixedPoints() {
        return base.signum() == 0 ? plus(constant, a) : constant;
    }

    private static LevelTerms.Term term(
            BigDecimal quantity, PriceObservation price, @Nullable PriceObservation fx, BigDecimal basePrice) {
        return new LevelTerms.Term(quantity, price, fx, null, "", basePrice);
    }

    /** Returns a payoff that holds an exposure to the underlying, and cash that earns a rate if there is one, or pays it. */
    static Payoff levered(
            DerivedClose previous,
            LocalDate day,
            BigDecimal exposure,
            BigDecimal cash,
            @Nullable InterestRate rate,
            FormulaInputs inputs) {
        InterestRate.Accrual accrual =
                rate == null ? InterestRate.Accrual.NONE : rate.between(previous.date(), day, inputs);
        return ofReturn(previous, exposure, times(cash, accrual.simple()), accrual.flags())
                .publishing(exposure);
    }

    void save(StateWriter out) {
        Stream.of(base, constant, a, b, c, d).forEach(out::decimal);
        out.integer(flags).optional(exposure, out::decimal);
    }

    static Payoff restore(StateReader in) {
        return new Payoff(
                in.decimal(),
                in.decimal(),
                in.decimal(),
                in.decimal(),
                in.decimal(),
                in.decimal(),
                in.small(),
                in.optional(in::decimal));
    }
}
