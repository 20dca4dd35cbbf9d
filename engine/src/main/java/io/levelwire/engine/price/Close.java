package io.levelwire.engine.price;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A closing or settlement price, an FX fixing or an interest rate, with its date.
 *
 * @param input the input that brought it, or 0 for one that was worked out
 */
public record Close(LocalDate date, BigDecimal price, long input) {
    private static final BigDecimal MAX_PRICE = BigDecimal.valueOf(Prices.MAX, Prices.DECIMALS);

    public Close(LocalDate date, BigDecimal price) {
        this(date, price, 0);
    }

    /** Tells whether a price is small enough for the tick path's integer sums. */
    public static boolean fits(BigDecimal price) {
        return price.abs().compareTo(MAX_PRICE) <= 0;
    }

    /** Returns the more recent of two closes that may be missing; the first if they are of the same day. */
    public static @Nullable Close later(@Nullable Close first, @Nullable Close second) {
        return first == null || (second != null && second.date.isAfter(first.date)) ? second : first;
    }

    public void save(StateOut out) {
        out.date(date).decimal(price).integer(input);
    }

    public static Close restore(StateIn in) {
        return new Close(in.date(), in.decimal(), in.integer());
    }
}
