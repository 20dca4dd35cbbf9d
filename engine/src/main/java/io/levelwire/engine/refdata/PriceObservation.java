package io.levelwire.engine.refdata;

import io.levelwire.codecs.wire.Flags;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A price or a rate in a level, with where it is from.
 *
 * @param input the input that set it, or 0 if no one input did
 * @param timeNs when a tick last set or confirmed it, or 0
 * @param date of the close behind it, if it is carried
 * @param flags the {@link Flags} that it gives a live level
 */
public record PriceObservation(
        String symbol,
        BigDecimal value,
        Basis basis,
        long input,
        long timeNs,
        @Nullable LocalDate date,
        int flags) {
    /** What kind of figure it is. */
    public enum Basis {
        TRADE,
        MIDPOINT,
        BID,
        ASK,
        RATE,
        OVERRIDE,
        CLOSE,
        ADJUSTED_CLOSE,

        /** Worked out by the engine: a level, an average, or a last trade that stands in for a close. */
        DERIVED
    }

    public static PriceObservation of(String symbol, ClosingPrice close) {
        return new PriceObservation(
                symbol,
                close.price(),
                close.input() == 0 ? Basis.DERIVED : Basis.CLOSE,
                close.input(),
                0,
                close.date(),
                0);
    }

    public static PriceObservation derived(String symbol, BigDecimal value, LocalDate date) {
        return of(symbol, new ClosingPrice(date, value));
    }

    /** Returns the same source with the value that an index really uses. */
    public PriceObservation at(BigDecimal used) {
        return new PriceObservation(symbol, used, basis, input, timeNs, date, flags);
    }

    public PriceObservation flagged(int newFlags) {
        return new PriceObservation(symbol, value, basis, input, timeNs, date, newFlags);
    }

    /** Returns today's figure for the same symbol. */
    public PriceObservation movedTo(BigDecimal newValue, Basis newBasis, long newInput, long newTimeNs, int newFlags) {
        return new PriceObservation(symbol, newValue, newBasis, newInput, newTimeNs, null, newFlags);
    }
}
