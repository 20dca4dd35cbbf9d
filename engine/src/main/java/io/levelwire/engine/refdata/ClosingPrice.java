package io.levelwire.engine.refdata;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A closing or settlement price, an FX fixing or an interest rate, with its date.
 *
 * @param input the input that brought it, or 0 for one that was worked out
 */
public record ClosingPrice(LocalDate date, BigDecimal price, long input) {
    private static final BigDecimal MAX_PRICE = BigDecimal.valueOf(Prices.MAX, Prices.DECIMALS);

    private static final int MAX_PRICE_DIGITS = MAX_PRICE.precision() - MAX_PRICE.scale();

    public ClosingPrice(LocalDate date, BigDecimal price) {
        this(date, price, 0);
    }

    /** Tells whether a price is small enough for the tick path's integer sums. */
    public static boolean fits(BigDecimal price) {
        return price.precision() - price.scale() < MAX_PRICE_DIGITS
                || price.abs().compareTo(MAX_PRICE) <= 0;
    }

    /** Returns the more recent of two closes that may be missing; the first if they are of the same day. */
    public static @Nullable ClosingPrice later(@Nullable ClosingPrice first, @Nullable ClosingPrice second) {
        return first == null || (second != null && second.date.isAfter(first.date)) ? second : first;
    }

    /** Returns it rounded to a number of places, or as it is for {@link DecimalMath#UNROUNDED}. */
    public ClosingPrice rounded(int places) {
        return places == DecimalMath.UNROUNDED ? this : new ClosingPrice(date, DecimalMath.round(price, places));
    }

    public void save(StateWriter out) {
        out.date(date).decimal(price).integer(input);
    }

    public static ClosingPrice restore(StateReader in) {
        return new ClosingPrice(in.date(), in.decimal(), in.integer());
    }
}
