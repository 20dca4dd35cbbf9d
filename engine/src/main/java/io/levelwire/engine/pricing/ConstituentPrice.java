package io.levelwire.engine.pricing;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.pricing.FanOut.LAST_TRADE;
import static io.levelwire.engine.pricing.FanOut.PREVIOUS_TRADE;
import static io.levelwire.engine.pricing.FanOut.PRICE;
import static io.levelwire.engine.pricing.FanOut.TRADE_INPUT;
import static io.levelwire.engine.pricing.FanOut.UPDATED_NS;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One instrument's price in the baskets that hold it. A subclass is a price rule; this class applies the operator's
 * override to its result, and spreads that over the baskets.
 *
 * <p>Prices here are in halves of the wire's unit, so that a midpoint is an integer. Three of them are {@link #NONE}
 * for the carried price: what the rule gives, what an operator has set, and what the sums hold.
 */
abstract class ConstituentPrice extends InstrumentPrice {
    /** Units of this class in one unit of currency. */
    static final BigDecimal UNITS = BigDecimal.valueOf(2).scaleByPowerOfTen(Prices.DECIMALS);

    // How many baskets hold it, and its run in the FanOut.
    int basketCount;
    int run;
    int groups;

    /** Another price of the same instrument, whose run follows this one's. */
    @Nullable
    ConstituentPrice nextInLayout;

    /** Whether its run follows that of another price of its instrument. */
    boolean followsInLayout;

    private final FanOut fanOut;
    final PricingRule pricing;
    private final @Nullable PriceBand band;

    /** The multiple to which prices are rounded, or 1. */
    private final long step;

    /** The rows of its listeners, until its run has them. */
    private @Nullable IntArrayList listenerRows;

    private boolean hasListeners;
    private long ruled = NONE;
    private long forced = NONE;
    private long forcedInput;

    ConstituentPrice(long key, IntradayState intraday, PricingRule pricing) {
        super(key, intraday, pricing.maxAgeNs());
        this.pricing = pricing;
        fanOut = intraday.fanOut;
        band = pricing.bandMillionths() == 0 ? null : new PriceBand(pricing.bandMillionths());
        int dropped = Prices.DECIMALS - pricing.decimals();
        step = pricing.decimals() == DecimalMath.UNROUNDED || dropped < 0
                ? 1
                : 2 * BigInteger.TEN.pow(dropped).longValueExact();
    }

    /** Works out the rule's price afresh, after a trade has been taken back. */
    abstract void onBust();

    /** Returns the rule's price. */
    long ruled() {
        return ruled;
    }

    void setRuled(long price) {
        ruled = price;
    }

    final PriceRule rule() {
        return pricing.rule();
    }

    /** Returns the input that set the rule's price if that is from the book, else 0. */
    long quoteInput() {
        return 0;
    }

    /** Returns what kind of price it takes from the book. */
    PriceObservation.Basis quoteBasis() {
        return PriceObservation.Basis.MIDPOINT;
    }

    /** Returns the price in use and where it is from, given the basket's carried one. */
    final PriceObservation observation(PriceObservation carriedPrice) {
        if (cell(PRICE) == NONE) {
            return carriedPrice.flagged(flags());
        }
        BigDecimal price = currency(cell(PRICE));
        if (forced != NONE) {
            return carriedPrice.movedTo(price, PriceObservation.Basis.OVERRIDE, forcedInput, 0, flags());
        }
        return quoteInput() != 0
                ? carriedPrice.movedTo(price, quoteBasis(), quoteInput(), updatedNs(), flags())
                : carriedPrice.movedTo(price, PriceObservation.Basis.TRADE, cell(TRADE_INPUT), updatedNs(), flags());
    }

    /** Counts a basket that holds it. The first one's carried price is the centre of the band. */
    final void join(BigDecimal carriedPrice) {
        if (basketCount++ == 0 && band != null) {
            band.startAt(carriedPrice.multiply(UNITS).longValue());
        }
    }

    @Override
    final void restoreTicks(StateReader in) {
        restore(in);
        if (band != null && cell(PRICE) == NONE && lastTrade() == NONE) {
            band.centreOnCarried();
        }
    }

    /** Asks for the listener with this row to be told whenever the price or its flags may have changed. */
    final void addListener(int row) {
        hasListeners = true;
        listenerRows = listenerRows == null ? new IntArrayList() : listenerRows;
        listenerRows.addInt(row);
    }

    final boolean hasListeners() {
        return hasListeners;
    }

    final int listenerCount() {
        return listenerRows == null ? 0 : listenerRows.size();
    }

    final int[] takeListenerRows() {
        int[] rows = listenerRows == null ? new int[0] : listenerRows.toIntArray();
        listenerRows = null;
        return rows;
    }

    /** Returns the route to its run if it has no flag, band or rounding; else 0. */
    final long routeIfPlain() {
        return flags() == 0 && !isPreviousTradeFlagged() && band == null && step == 1
                ? PriceTable.routeTo(intraday.owner, run, groups, hasListeners)
                : 0;
    }

    @Override
    final void notifyListeners() {
        if (hasListeners) {
            fanOut.onLevelChange(run, groups);
        }
    }

    @Override
    final long updatedNs() {
        return cell(UPDATED_NS);
    }

    @Override
    final void setUpdatedNs(long timeNs) {
        setCell(UPDATED_NS, timeNs);
    }

    @Override
    final String stateId() {
        return pricing.name();
    }

    @Override
    final void onFlagChange(int before) {
        fanOut.onFlagChange(this, before);
        intraday.router().reroute(key);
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
        boolean wasFlagged = isPreviousTradeFlagged();
        updateTrade();
        if (wasFlagged != isPreviousTradeFlagged()) {
            intraday.router().reroute(key);
        }
        setCell(PREVIOUS_TRADE, lastTrade());
        setCell(LAST_TRADE, newPrice);
        setCell(TRADE_INPUT, intraday.input());
        if (has(Flags.HALTED) && !intraday.keepsHalts()) {
            setFlag(Flags.HALTED, false);
        }
    }

    /** Returns the day's latest trade, or {@link #NONE}. */
    final long lastTrade() {
        return cell(LAST_TRADE);
    }

    /** Takes a price that the market has just given. */
    final void observe(long newPrice, long nowNs) {
        moveTo(newPrice);
        refresh(nowNs);
        notifyListeners();
    }

    /** Changes the rule's price; {@link #NONE} goes back to each basket's carried price. */
    final void moveTo(long newPrice) {
        setRuled(newPrice);
        spread();
        if (newPrice == NONE) {
            setFlag(Flags.CARRIED, true);
        } else if (basisFlags() != 0) {
            setFlag(basisFlags(), true);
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

    @Override
    final void bustAt(long price) {
        if (lastTrade() != 2 * price) {
            return;
        }
        revertTrade();
        setCell(LAST_TRADE, cell(PREVIOUS_TRADE));
        setCell(TRADE_INPUT, intraday.input());
        setCell(PREVIOUS_TRADE, NONE);
        onBust();
        if (band != null && ruled() != NONE) {
            band.centreOn(ruled());
        }
        notifyListeners();
    }

    static BigDecimal currency(long units) {
        return over(BigDecimal.valueOf(units), UNITS);
    }

    /** Called before a cell of its run is read or written. */
    void beforeCell(int column) {}

    final long cell(int column) {
        beforeCell(column);
        return fanOut.cells[run + column];
    }

    final void setCell(int column, long value) {
        beforeCell(column);
        fanOut.cells[run + column] = value;
    }

    private void spread() {
        long before = cell(PRICE);
        long wanted = forced == NONE ? ruled() : forced;
        long price = wanted == NONE || step == 1 ? wanted : rounded(wanted);
        setCell(PRICE, price);
        if (before != NONE && price != NONE) {
            fanOut.move(run, groups, price - before);
        } else if (before != price) {
            fanOut.setCarried(this, price == NONE);
            fanOut.move(run, groups, before == NONE ? price : -before);
        }
    }

    private long rounded(long value) {
        return Long.signum(value) * ((Math.abs(value) + step / 2) / step * step);
    }

    @Override
    void save(StateWriter out) {
        super.save(out);
        out.integer(ruled()).integer(forced).integer(cell(PREVIOUS_TRADE)).integer(lastTrade());
        out.integer(cell(TRADE_INPUT)).integer(forcedInput);
        if (band != null) {
            band.save(out);
        }
    }

    @Override
    void restore(StateReader in) {
        super.restore(in);
        setRuled(in.integer());
        forced = in.integer();
        setCell(PREVIOUS_TRADE, in.integer());
        setCell(LAST_TRADE, in.integer());
        setCell(TRADE_INPUT, in.integer());
        forcedInput = in.integer();
        if (band != null) {
            band.restore(in);
        }
        spread();
    }
}
