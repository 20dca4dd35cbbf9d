package io.levelwire.engine.pricing;

import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's price in the baskets that hold it. A subclass is a price rule; this class applies the operator's
 * override to its result, and spreads that over the baskets.
 *
 * <p>Hot: flat arrays. Prices here are in halves of the wire's unit, so that a midpoint is an integer.
 */
abstract class ConstituentPrice extends InstrumentPrice {
    /** Units of this class in one unit of currency. */
    static final BigDecimal UNITS = BigDecimal.valueOf(2).scaleByPowerOfTen(Prices.DECIMALS);

    private final ExactSums subtotals;
    private final PricingRule pricing;
    private final @Nullable PriceBand band;

    /** The multiple to which prices are rounded, or 1. */
    private final long step;

    /** Per basket: its subtotal's slot, and its multiplier. */
    private long[] fanOut = new long[2];

    /** Per basket: the high and low half of carried price × multiplier. A carried price is the index's own. */
    private long[] carried = new long[2];

    /** Per basket: the constituent's part of its opening value. */
    private int[] weights = new int[1];

    private LiveBasket[] baskets = new LiveBasket[1];
    private int count;

    // Each is NONE for the carried price: what the rule gives, what an operator has set, and what the sums hold.
    private long ruled = NONE;
    private long forced = NONE;
    private long price = NONE;

    private long previousTrade = NONE;
    private long lastTrade = NONE;

    // The inputs that set the latest trade and the operator's price.
    private long tradeInput;
    private long forcedInput;

    ConstituentPrice(long key, IntradayState intraday, PricingRule pricing) {
        super(key, intraday, pricing.maxAgeNs());
        this.pricing = pricing;
        subtotals = intraday.subtotals;
        band = pricing.bandMillionths() == 0 ? null : new PriceBand(pricing.bandMillionths());
        int dropped = Prices.DECIMALS - pricing.decimals();
        step = pricing.decimals() == DecimalMath.UNROUNDED || dropped < 0
                ? 1
                : 2 * BigInteger.TEN.pow(dropped).longValueExact();
    }

    /** Works out the rule's price afresh, after a trade has been taken back. */
    abstract void onBust();

    /** Returns the input that set the midpoint if that is the rule's price, else 0. */
    long midpointInput() {
        return 0;
    }

    /** Returns the price in use and where it is from, given the basket's carried one. */
    final PriceObservation observation(PriceObservation carriedPrice) {
        if (price == NONE) {
            return carriedPrice.flagged(flags());
        }
        if (forced != NONE) {
            return carriedPrice.movedTo(currency(price), PriceObservation.Basis.OVERRIDE, forcedInput, 0, flags());
        }
        return midpointInput() != 0
                ? carriedPrice.movedTo(
                        currency(price), PriceObservation.Basis.MIDPOINT, midpointInput(), updatedNs(), flags())
                : carriedPrice.movedTo(currency(price), PriceObservation.Basis.TRADE, tradeInput, updatedNs(), flags());
    }

    /** Adds a basket at its carried price. Only before the day's first tick. */
    final void join(LiveBasket basket, int slot, long multiplier, OpeningPosition position, int weight) {
        if (count == baskets.length) {
            resize(count * 2);
        }
        BigDecimal carriedPrice = position.carriedPrice().multiply(UNITS);
        BigInteger value = carriedPrice.multiply(BigDecimal.valueOf(multiplier)).toBigInteger();
        if (band != null && count == 0) {
            band.centreOn(carriedPrice.longValue());
        }
        baskets[count] = basket;
        weights[count] = weight;
        fanOut[2 * count] = slot;
        fanOut[2 * count + 1] = multiplier;
        carried[2 * count] = value.shiftRight(64).longValue();
        carried[2 * count + 1] = value.longValue();
        subtotals.add(slot, carried[2 * count], carried[2 * count + 1]);
        count++;
    }

    /** Reads the cache lines that a tick starts with. The result means nothing. */
    final long touch() {
        int last = fanOut.length - 1;
        return flags() + price + lastTrade + fanOut[last >> 1] + fanOut[last];
    }

    /** Trims the arrays once every basket has joined. */
    final void seal() {
        resize(count);
    }

    @Override
    final String stateId() {
        return pricing.name();
    }

    @Override
    final void onFlagChange(int before) {
        for (int i = 0; i < count; i++) {
            baskets[i].recount(before, flags(), weights[i]);
        }
    }

    @Override
    final void onHalt(boolean halted, long nowNs) {
        setFlag(Flags.HALTED, halted);
        notifyListeners();
    }

    /** Tells whether a price passes the band. If not, it is set aside, and the level says so. */
    final boolean isCredible(long newPrice) {
        if (band == null || band.admits(newPrice)) {
            return true;
        }
        if (!has(Flags.SUSPECT)) {
            setFlag(Flags.SUSPECT, true);
            intraday.alarmOutsideBand(key, currency(newPrice), currency(band.centre()));
            notifyListeners();
        }
        return false;
    }

    /** Notes a trade, which also ends a halt. */
    final void traded(long newPrice) {
        previousTrade = lastTrade;
        lastTrade = newPrice;
        tradeInput = intraday.input();
        if (has(Flags.HALTED) && !intraday.tickRouter.keepsHalts()) {
            setFlag(Flags.HALTED, false);
        }
    }

    /** Returns the day's latest trade, or {@link #NONE}. */
    final long lastTrade() {
        return lastTrade;
    }

    /** Takes a price that the market has just given. */
    final void observe(long newPrice, long nowNs) {
        moveTo(newPrice);
        refresh(nowNs);
        notifyListeners();
    }

    /** Changes the rule's price; {@link #NONE} goes back to each basket's carried price. */
    final void moveTo(long newPrice) {
        ruled = newPrice;
        spread();
        if (newPrice == NONE) {
            setFlag(Flags.CARRIED, true);
        }
    }

    /** Sets the price whatever the market says, or for {@link #NONE} leaves it to the market again. */
    final void override(long newPrice) {
        forced = newPrice;
        forcedInput = intraday.input();
        if (band != null && newPrice != NONE) {
            band.centreOn(newPrice);
        }
        spread();
        setFlag(Flags.OVERRIDDEN, newPrice != NONE);
    }

    /** Takes back the latest trade. */
    final void bust() {
        lastTrade = previousTrade;
        tradeInput = intraday.input();
        previousTrade = NONE;
        onBust();
        if (band != null && ruled != NONE) {
            band.centreOn(ruled);
        }
    }

    static BigDecimal currency(long units) {
        return over(BigDecimal.valueOf(units), UNITS);
    }

    private void spread() {
        long before = price;
        long wanted = forced == NONE ? ruled : forced;
        price = wanted == NONE || step == 1 ? wanted : rounded(wanted);
        if (before != NONE && price != NONE) {
            subtotals.move(fanOut, price - before);
        } else if (before != price) {
            swapCarried(before);
        }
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
    }

    private long rounded(long value) {
        return Long.signum(value) * ((Math.abs(value) + step / 2) / step * step);
    }

    private void resize(int capacity) {
        baskets = Arrays.copyOf(baskets, capacity);
        weights = Arrays.copyOf(weights, capacity);
        fanOut = Arrays.copyOf(fanOut, 2 * capacity);
        carried = Arrays.copyOf(carried, 2 * capacity);
    }

    @Override
    void save(StateWriter out) {
        super.save(out);
        out.integer(ruled)
                .integer(forced)
                .integer(previousTrade)
                .integer(lastTrade)
                .integer(tradeInput)
                .integer(forcedInput);
        if (band != null) {
            band.save(out);
        }
    }

    @Override
    void restore(StateReader in) {
        super.restore(in);
        ruled = in.integer();
        forced = in.integer();
        previousTrade = in.integer();
        lastTrade = in.integer();
        tradeInput = in.integer();
        forcedInput = in.integer();
        if (band != null) {
            band.restore(in);
        }
        spread();
    }
}
