package io.levelwire.engine.refdata;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.codecs.sbe.ListingEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one currency into another: by the direct pair, else by its inverse, else by the cross through the dollar.
 * One of the {@link MinorCurrencies} that has no fixings of its own converts as its major currency does.
 *
 * @param fixing the preferred source of fixings, such as {@code WM}; empty for the plain pair
 * @param decimals the places of the final factor, or {@link DecimalMath#UNROUNDED}
 */
public record FxConversion(String from, String to, String fixing, int decimals) {
    /** The currency through which rates are crossed. */
    public static final String DOLLAR = "USD";

    /** Returns the canonical form of a fixing's source, which must leave room for the pair in a symbol. */
    public static String source(String fixing) {
        return Symbols.canonical(
                InputFields.text("fixing", fixing, ListingEncoder.symbolLength() - "USD/BRL@".length()));
    }

    /** Returns the pair whose rate is this factor. */
    public String pair() {
        return from + "/" + to;
    }

    /** Tells whether a cross rate is an option. */
    public boolean canCross() {
        return !from.equals(DOLLAR) && !to.equals(DOLLAR);
    }

    /** Returns the factor at the latest fixings up to a day, dated by the oldest fixing in it; null if there is none. */
    public @Nullable ClosingPrice on(LocalDate day, InstrumentRegistry instruments) {
        FxConversion quoted = asQuoted(day, instruments);
        ClosingPrice rate = quoted.atOwnFixings(day, instruments);
        return rate == null || quoted.equals(this)
                ? rate
                : new ClosingPrice(rate.date(), rate.price().movePointRight(exponentOver(quoted)), rate.input());
    }

    /** Returns the conversion whose pairs give this one's rate on a day: itself, or that of the major currencies. */
    public FxConversion asQuoted(LocalDate day, InstrumentRegistry instruments) {
        boolean isMinor = MinorCurrencies.exponent(from) != 0 || MinorCurrencies.exponent(to) != 0;
        return isMinor && instruments.follows(RuleChange.MINOR_CURRENCIES) && atOwnFixings(day, instruments) == null
                ? new FxConversion(MinorCurrencies.major(from), MinorCurrencies.major(to), fixing, decimals)
                : this;
    }

    /** Returns the power of ten by which this factor exceeds that of {@link #asQuoted}. It applies after rounding. */
    public int exponentOver(FxConversion quoted) {
        return quoted.equals(this) ? 0 : MinorCurrencies.exponent(from) - MinorCurrencies.exponent(to);
    }

    private @Nullable ClosingPrice atOwnFixings(LocalDate day, InstrumentRegistry instruments) {
        if (from.equals(to)) {
            return new ClosingPrice(day, BigDecimal.ONE);
        }
        return instruments
                .fixings()
                .factors
                .computeIfAbsent(
                        new FixingCache.Key(this, day), key -> Optional.ofNullable(calculate(day, instruments)))
                .orElse(null);
    }

    private @Nullable ClosingPrice calculate(LocalDate day, InstrumentRegistry instruments) {
        ClosingPrice rate = leg(from, to, day, instruments);
        if (rate == null && canCross()) {
            ClosingPrice first = leg(from, DOLLAR, day, instruments);
            ClosingPrice second = leg(DOLLAR, to, day, instruments);
            if (first != null && second != null) {
                LocalDate older = first.date().isBefore(second.date()) ? first.date() : second.date();
                rate = new ClosingPrice(
                        older, times(first.price(), second.price()), Math.max(first.input(), second.input()));
            }
        }
        return rate == null
                ? null
                : new ClosingPrice(rate.date(), DecimalMath.round(rate.price(), decimals), rate.input());
    }

    /** Returns the factor as {@link #on} does, or refuses for want of a usable fixing. */
    public ClosingPrice required(LocalDate day, InstrumentRegistry instruments) {
        ClosingPrice rate = on(day, instruments);
        if (rate == null) {
            throw new RefusalException(
                    RefusalReason.NO_PRICE,
                    "there is no fixing of " + asQuoted(day, instruments).pair() + " on or before " + day
                            + ", nor of its inverse or a cross through USD");
        }
        if (rate.price().signum() == 0) {
            throw new RefusalException(
                    RefusalReason.OUT_OF_RANGE, from + "/" + to + " is zero at " + decimals + " decimals");
        }
        return rate;
    }

    /** Tells whether the fixings of this very day are in. */
    public boolean isFixed(LocalDate day, InstrumentRegistry instruments) {
        ClosingPrice rate = on(day, instruments);
        if (rate == null || !rate.date().equals(day)) {
            return false;
        }
        // While the preferred source has been fixing, the plain pair is no reason to stop waiting for it.
        FxConversion quoted = asQuoted(day, instruments);
        boolean needsNoFixing = quoted.from.equals(quoted.to) && !quoted.equals(this);
        return fixing.isEmpty()
                || needsNoFixing
                || instruments
                        .fixings()
                        .fixed
                        .computeIfAbsent(
                                new FixingCache.Key(quoted, day), key -> quoted.sourceHasFixed(day, instruments));
    }

    private boolean sourceHasFixed(LocalDate day, InstrumentRegistry instruments) {
        return Stream.of(from, to, DOLLAR)
                .flatMap(base -> Stream.of(from, to, DOLLAR).map(quote -> base + "/" + quote + "@" + fixing))
                .map(pair -> instruments.get(pair).closeOnOrBefore(day))
                .allMatch(close -> close == null || close.date().equals(day));
    }

    /** Returns one pair's latest fixing up to a day: the preferred source's, unless the plain pair has a later one. */
    public @Nullable ClosingPrice fixing(String base, String quote, LocalDate day, InstrumentRegistry instruments) {
        String pair = base + "/" + quote;
        ClosingPrice plain = instruments.get(pair).closeOnOrBefore(day);
        return fixing.isEmpty()
                ? plain
                : ClosingPrice.later(instruments.get(pair + "@" + fixing).closeOnOrBefore(day), plain);
    }

    private @Nullable ClosingPrice leg(String base, String quote, LocalDate day, InstrumentRegistry instruments) {
        ClosingPrice direct = fixing(base, quote, day, instruments);
        if (direct != null) {
            return direct;
        }
        ClosingPrice inverse = fixing(quote, base, day, instruments);
        return inverse == null
                ? null
                : new ClosingPrice(inverse.date(), over(BigDecimal.ONE, inverse.price()), inverse.input());
    }
}
