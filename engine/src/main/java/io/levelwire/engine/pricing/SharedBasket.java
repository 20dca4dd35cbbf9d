package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.refdata.ClosingPrice;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The sums and flags of all series that have the same positions and read ticks in the same way, such as one basket's
 * price, net and gross series in each currency. A tick moves the sums once for all of them.
 *
 * <p>The series differ only until a constituent has its first price of the day: in its carried price, which each has
 * adjusted by its own rules, and in its weight.
 */
final class SharedBasket {
    /** The carried prices of some of the series, and for each place that price × multiplier as an exact sum. */
    private static final class CarriedPrices {
        final BigDecimal[] prices;
        final long[] values;
        final int firstCell;

        /** Kept from the second series on until the day is built, since most baskets have one series or many. */
        @Nullable
        OpeningWeights weights;

        CarriedPrices(BigDecimal[] prices, int firstCell) {
            this.prices = prices;
            this.firstCell = firstCell;
            values = new long[prices.length * ExactSums.CELLS];
        }
    }

    /** Where its subtotals begin in {@link LevelCells#sums}. */
    final int firstSum;

    /** Where its constituents' flags are in {@link LevelCells#details}. */
    final int flagsCell;

    final BasketMultipliers layout;

    private final CellArray details;

    /** By place. */
    private final ConstituentPrice[] prices;

    /** How many constituents have each of the {@link Flags}, by bit. */
    private final int[] flagged = new int[Short.SIZE];

    private final List<CarriedPrices> carried = new ArrayList<>(1);
    private final List<LiveBasket> series = new ArrayList<>(1);

    /** Opens the sums for the first series on these positions. */
    SharedBasket(LevelCells cells, OpeningBasket opening, LongFunction<ConstituentPrice> priceOfKey) {
        layout = opening.positions().multipliers();
        details = cells.details;
        firstSum = cells.sums.open(sumCells());
        flagsCell = details.open(1);
        details.cells[flagsCell] = Flags.CARRIED;
        prices = new ConstituentPrice[layout.constituents.length];
        flagged[Integer.numberOfTrailingZeros(Flags.CARRIED)] = prices.length;
        for (int place = 0; place < prices.length; place++) {
            int constituent = layout.constituents[place];
            prices[place] = priceOfKey.apply(opening.positions().keys[constituent]);
            prices[place].join(opening.carriedPrices()[constituent]);
        }
    }

    /** Adds a series. Only before the day's first tick. */
    LiveBasket addSeries(LevelCells cells, OpeningBasket opening, BigDecimal divisor) {
        CarriedPrices set = carriedPrices(opening.carriedPrices());
        OpeningWeights weights = set.weights == null ? new OpeningWeights(layout, set.prices) : set.weights;
        set.weights = series.isEmpty() ? null : weights;
        LiveBasket added = new LiveBasket(cells, this, set.firstCell, weights.of(opening), opening, divisor);
        series.add(added);
        return added;
    }

    /** Has each of its prices tell the listener with this row. */
    void addListener(int row) {
        for (ConstituentPrice price : prices) {
            price.addListener(row);
        }
    }

    /** Enters each constituent in the run of its price. */
    void enter(FanOut fanOut) {
        carried.forEach(set -> set.weights = null);
        int sum = firstSum;
        for (BasketMultipliers.Subtotal subtotal : layout.subtotals) {
            for (int place = subtotal.from(); place < subtotal.to(); place++) {
                fanOut.add(prices[place], this, place, sum, layout.multipliers[place]);
            }
            sum += ExactSums.CELLS;
        }
    }

    /** Puts a constituent's carried prices into the levels, or takes them out. */
    void setCarried(int place, int sum, boolean isCarried) {
        for (int i = 0; i < carried.size(); i++) {
            CarriedPrices set = carried.get(i);
            long low = set.values[place * ExactSums.CELLS];
            long high = set.values[place * ExactSums.CELLS + 1];
            if (isCarried) {
                ExactSums.add(details.cells, set.firstCell + sum - firstSum, low, high);
            } else {
                ExactSums.subtract(details.cells, set.firstCell + sum - firstSum, low, high);
            }
        }
    }

    /** Notes that one constituent's flags have changed. */
    void onFlagChange(int place, int before, int after) {
        long flags = details.cells[flagsCell];
        for (int changed = before ^ after; changed != 0; changed &= changed - 1) {
            int flag = Integer.lowestOneBit(changed);
            int count = flagged[Integer.numberOfTrailingZeros(flag)] += (after & flag) != 0 ? 1 : -1;
            flags = count > 0 ? flags | flag : flags & ~flag;
        }
        details.cells[flagsCell] = flags;
        if (((before ^ after) & Flags.CARRIED) != 0) {
            for (int i = 0; i < series.size(); i++) {
                series.get(i).setTraded(place, (after & Flags.CARRIED) == 0);
            }
        }
    }

    /** Returns the set of these prices, whose subtotals are opened if it is new. */
    private CarriedPrices carriedPrices(BigDecimal[] carriedPrices) {
        for (CarriedPrices set : carried) {
            if (Arrays.equals(set.prices, carriedPrices)) {
                return set;
            }
        }
        CarriedPrices set = new CarriedPrices(carriedPrices, details.open(sumCells()));
        carried.add(set);
        int sum = set.firstCell;
        for (BasketMultipliers.Subtotal subtotal : layout.subtotals) {
            for (int place = subtotal.from(); place < subtotal.to(); place++) {
                int at = place * ExactSums.CELLS;
                putValue(set.values, at, carriedPrices[layout.constituents[place]], layout.multipliers[place]);
                ExactSums.add(details.cells, sum, set.values[at], set.values[at + 1]);
            }
            sum += ExactSums.CELLS;
        }
        return set;
    }

    /** An adjusted price can have more places than a tick's. The fraction of its product is then dropped. */
    private static void putValue(long[] values, int at, BigDecimal price, long multiplier) {
        if (price.scale() <= Prices.DECIMALS && ClosingPrice.fits(price)) {
            ExactSums.addProduct(
                    values, at, 2 * price.movePointRight(Prices.DECIMALS).longValue(), multiplier);
        } else {
            BigInteger value = price.multiply(ConstituentPrice.UNITS)
                    .multiply(BigDecimal.valueOf(multiplier))
                    .toBigInteger();
            ExactSums.add(values, at, value);
        }
    }

    /** A basket without constituents still has a sum to read. */
    private int sumCells() {
        return Math.max(1, layout.subtotals.size()) * ExactSums.CELLS;
    }
}
