package io.levelwire.engine.equity.basket;

import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an index holds from one change to the next. It is immutable and equal by content, scales included, so series that
 * hold the same share one. The rules work on a {@link Portfolio} that is drawn from it.
 *
 * <pre>
 * row            0      1      2
 * shares         A      B      C       all series on a basket by shares have the same
 * prices        50.0   24.3   10.0     one column for each way of treating tonight's dividends
 * priceDates    d      d      d − 1
 * adjustments          [0.7]           only the rows that have any
 * </pre>
 */
public final class BasketHoldings {
    /** The result of taking the closes up to a day. It is weak, so that an index that has ended keeps no later day alive. */
    private record Closed(LocalDate through, int places, long revision, WeakReference<BasketHoldings> result) {}

    private final BasketShares shares;
    private final BigDecimal[] prices;
    private final LocalDate[] priceDates;
    private final Map<Integer, List<Holding.Adjustment>> adjustments;
    private final int hash;

    /** The date of every price, or null if they differ. */
    private final @Nullable LocalDate commonDate;

    private @Nullable Closed closed;
    private boolean knownToFit;

    private BasketHoldings(
            BasketShares shares,
            BigDecimal[] prices,
            LocalDate[] priceDates,
            Map<Integer, List<Holding.Adjustment>> adjustments,
            int priceHash,
            @Nullable LocalDate commonDate) {
        this.shares = shares;
        this.prices = prices;
        this.priceDates = priceDates;
        this.adjustments = adjustments;
        hash = priceHash;
        this.commonDate = commonDate;
    }

    /** Returns some holdings, which must be in the order of their symbols. */
    public static BasketHoldings of(boolean byWeight, List<Holding> sorted, WeakInterner interner) {
        BigDecimal[] prices = new BigDecimal[sorted.size()];
        LocalDate[] dates = new LocalDate[sorted.size()];
        Arrays.fill(prices, BigDecimal.ZERO);
        Arrays.fill(dates, LocalDate.MIN);
        BasketShares shares = interner.intern(BasketShares.of(byWeight, sorted));
        Repricing repricing = new BasketHoldings(shares, prices, dates, Map.of(), 0, LocalDate.MIN).new Repricing();
        for (int row = 0; row < sorted.size(); row++) {
            repricing.put(row, sorted.get(row));
        }
        return interner.intern(repricing.finish(shares, interner));
    }

    public BasketShares shares() {
        return shares;
    }

    /** Returns each row's price. The array must not be changed. */
    public BigDecimal[] prices() {
        return prices;
    }

    /** Returns the date of the close behind a row's price. */
    public LocalDate priceDate(int row) {
        return priceDates[row];
    }

    /** Returns a copy of one row. */
    public Holding holding(int row) {
        Holding holding = shares.rows[row].toHolding();
        holding.price = prices[row];
        holding.priceDate = priceDates[row];
        holding.adjustments = adjustmentsOf(row);
        return holding;
    }

    /** Returns a copy of every row. */
    public List<Holding> toList() {
        List<Holding> holdings = new ArrayList<>(prices.length);
        for (int row = 0; row < prices.length; row++) {
            holdings.add(holding(row));
        }
        return holdings;
    }

    /** Tells whether every price is from a close of this day. */
    public boolean isPricedOn(LocalDate day) {
        return prices.length == 0 || day.equals(commonDate);
    }

    /** Tells whether every price is small enough for the tick path. */
    public boolean pricesFit() {
        knownToFit = knownToFit || Arrays.stream(prices).allMatch(ClosingPrice::fits);
        return knownToFit;
    }

    /** Returns the holdings at each constituent's latest close up to a day, where that is newer than its price. */
    public BasketHoldings withCloses(
            LocalDate through, int places, InstrumentRegistry instruments, WeakInterner interner) {
        Closed last = closed;
        BasketHoldings result = last != null
                        && last.through.equals(through)
                        && last.places == places
                        && last.revision == instruments.closesRevision()
                ? last.result.get()
                : null;
        if (result == null) {
            result = commonDate != null && !through.isAfter(commonDate)
                    ? this
                    : takeCloses(through, places).finish(shares, interner);
            closed = new Closed(through, places, instruments.closesRevision(), new WeakReference<>(result));
        }
        return result;
    }

    /** Returns the holdings with some of its constituents replaced by changed copies. */
    BasketHoldings with(Collection<Holding> copies, WeakInterner interner) {
        Repricing repricing = new Repricing();
        Map<Integer, Holding> resized = new HashMap<>();
        for (Holding copy : copies) {
            int row = shares.find(copy.symbol());
            repricing.put(row, copy);
            if (!shares.rows[row].equals(HeldShares.of(copy))) {
                resized.put(row, copy);
            }
        }
        return repricing.finish(resized.isEmpty() ? shares : interner.intern(shares.with(resized)), interner);
    }

    private Repricing takeCloses(LocalDate through, int places) {
        Repricing repricing = new Repricing();
        for (int row = 0; row < prices.length; row++) {
            ClosingPrice close = shares.instrument(row).closeOnOrBefore(through);
            if (close != null && close.date().isAfter(priceDates[row]) && Instrument.isSharePrice(close.price())) {
                repricing.putPrice(row, close.rounded(places).price(), close.date());
            }
        }
        for (int row : adjustments.keySet()) {
            if (!repricing.newDates[row].equals(priceDates[row])) {
                Holding holding = holding(row);
                holding.setClose(new ClosingPrice(repricing.newDates[row], repricing.newPrices[row]));
                repricing.put(row, holding);
            }
        }
        return repricing;
    }

    private List<Holding.Adjustment> adjustmentsOf(int row) {
        return adjustments.isEmpty() ? List.of() : adjustments.getOrDefault(row, List.of());
    }

    public void save(StateWriter out) {
        out.flag(shares.byWeight).each(toList(), holding -> holding.save(out));
    }

    public static BasketHoldings restore(StateReader in, InstrumentRegistry instruments, WeakInterner interner) {
        return of(in.flag(), in.list(() -> Holding.restore(in, instruments)), interner);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof BasketHoldings that
                        && hash == that.hash
                        && shares.equals(that.shares)
                        && Arrays.equals(prices, that.prices)
                        && Arrays.equals(priceDates, that.priceDates)
                        && adjustments.equals(that.adjustments));
    }

    @Override
    public int hashCode() {
        return 31 * shares.hashCode() + hash;
    }

    /** Changes to the prices. A column is copied when it first changes. */
    @SuppressWarnings("ReferenceEquality")
    private final class Repricing {
        private BigDecimal[] newPrices = prices;
        private LocalDate[] newDates = priceDates;
        private Map<Integer, List<Holding.Adjustment>> newAdjustments = adjustments;
        private int newHash = hash;

        void put(int row, Holding holding) {
            putPrice(row, holding.price, holding.priceDate);
            List<Holding.Adjustment> before = adjustmentsOf(row);
            if (holding.adjustments.size() != before.size()
                    || (!before.isEmpty() && !before.equals(holding.adjustments))) {
                newAdjustments = newAdjustments == adjustments ? new HashMap<>(adjustments) : newAdjustments;
                newAdjustments.compute(row, (key, old) -> holding.adjustments.isEmpty() ? null : holding.adjustments);
            }
        }

        @SuppressWarnings("BigDecimalEquals") // The scale shows in outputs, so it counts.
        void putPrice(int row, BigDecimal price, LocalDate date) {
            if (!price.equals(newPrices[row])) {
                newPrices = newPrices == prices ? prices.clone() : newPrices;
                newHash += (2 * row + 1) * (price.hashCode() - newPrices[row].hashCode());
                newPrices[row] = price;
            }
            if (!date.equals(newDates[row])) {
                newDates = newDates == priceDates ? priceDates.clone() : newDates;
                newDates[row] = date;
            }
        }

        BasketHoldings finish(BasketShares newShares, WeakInterner interner) {
            if (newShares == shares && newPrices == prices && newDates == priceDates && newAdjustments == adjustments) {
                return BasketHoldings.this;
            }
            return interner.intern(new BasketHoldings(
                    newShares,
                    newPrices,
                    newDates,
                    Map.copyOf(newAdjustments),
                    newHash,
                    newDates == priceDates ? commonDate : newCommonDate()));
        }

        private @Nullable LocalDate newCommonDate() {
            for (LocalDate date : newDates) {
                if (!date.equals(newDates[0])) {
                    return null;
                }
            }
            return newDates[0];
        }
    }
}
