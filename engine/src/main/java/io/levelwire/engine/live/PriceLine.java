package io.levelwire.engine.live;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.decimal.Arithmetic;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A line that prices baskets. A subclass is a price rule; this class spreads its result over the baskets.
 *
 * <p>Hot: flat arrays. Prices here are in halves of the wire's unit, so that a midpoint is an integer.
 */
abstract class PriceLine extends Line {
    /** Units of this class in one unit of currency. */
    static final BigDecimal UNITS = BigDecimal.valueOf(2).scaleByPowerOfTen(Prices.DECIMALS);

    private final Subtotals subtotals;

    /** The multiple to which prices are rounded, or 1. */
    private final long step;

    /** Per basket: its subtotal's slot, and its multiplier. */
    private long[] fanOut = new long[2];

    /** Per basket: the high and low half of carried price × multiplier. A carried price is the index's own. */
    private long[] carried = new long[2];

    private LiveBasket[] baskets = new LiveBasket[1];
    private int count;
    private long price = NONE;

    /** The day's latest trade, or {@link #NONE}. */
    long lastTrade = NONE;

    PriceLine(long key, Board board, Pricing pricing) {
        super(key, board, pricing.maxAgeNs());
        subtotals = board.subtotals;
        int dropped = Prices.DECIMALS - pricing.decimals();
        step = pricing.decimals() == Arithmetic.UNROUNDED || dropped < 0
                ? 1
                : 2 * BigInteger.TEN.pow(dropped).longValueExact();
    }

    /** Adds a basket at its carried price. Only before the day's first tick. */
    final void join(LiveBasket basket, int slot, long multiplier, BigInteger carriedValue) {
        if (count == baskets.length) {
            resize(count * 2);
        }
        baskets[count] = basket;
        fanOut[2 * count] = slot;
        fanOut[2 * count + 1] = multiplier;
        carried[2 * count] = carriedValue.shiftRight(64).longValue();
        carried[2 * count + 1] = carriedValue.longValue();
        subtotals.add(slot, carried[2 * count], carried[2 * count + 1]);
        count++;
    }

    /** Trims the arrays once every basket has joined. */
    final void seal() {
        resize(count);
    }

    @Override
    final void onFlagChange(int before) {
        for (LiveBasket basket : baskets) {
            basket.recount(before, flag);
        }
    }

    /** Takes a price that the market has just given. */
    final void observe(long newPrice, long nowNs) {
        moveTo(newPrice);
        refresh(nowNs);
        tellWatchers();
    }

    /** Changes the effective price; {@link #NONE} goes back to each basket's carried price. */
    final void moveTo(long newPrice) {
        long before = price;
        price = newPrice == NONE || step == 1 ? newPrice : rounded(newPrice);
        if (before != NONE && price != NONE) {
            subtotals.move(fanOut, price - before);
        } else if (before != price) {
            swapCarried(before);
        }
    }

    final @Nullable BigDecimal lastTradePrice() {
        return lastTrade == NONE ? null : BigDecimal.valueOf(lastTrade / 2, Prices.DECIMALS);
    }

    private void swapCarried(long before) {
        for (int i = 0; i < fanOut.length; i += 2) {
            if (before == NONE) {
                subtotals.subtract((int) fanOut[i], carried[i], carried[i + 1]);
            } else {
                subtotals.add((int) fanOut[i], carried[i], carried[i + 1]);
            }
        }
        subtotals.move(fanOut, before == NONE ? price : -before);
        if (price == NONE) {
            setFlag(Flags.CARRIED);
        }
    }

    private long rounded(long value) {
        return Long.signum(value) * ((Math.abs(value) + step / 2) / step * step);
    }

    private void resize(int capacity) {
        baskets = Arrays.copyOf(baskets, capacity);
        fanOut = Arrays.copyOf(fanOut, 2 * capacity);
        carried = Arrays.copyOf(carried, 2 * capacity);
    }
}
