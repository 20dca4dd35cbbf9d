package io.levelwire.engine.equity.basket;

import io.levelwire.engine.decimal.MutableDecimal;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The value of each constituent in the holdings that it was last given, and their sum. It recalculates only the rows
 * whose index shares, price or FX factor are other than last time, so the series of one basket and currency share the products.
 */
public final class ConstituentValues {
    /** A total that is remembered without its rows. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Total(BasketHoldings holdings, BasketCurrencies listed, BigDecimal[] factors, BigDecimal value) {
        @SuppressWarnings("ReferenceEquality")
        boolean isOf(BasketHoldings other, BasketCurrencies otherListed, BigDecimal[] otherFactors) {
            return holdings == other && listed == otherListed && Arrays.equals(factors, otherFactors);
        }
    }

    // The series of a family ask in turn for the closing total, which they share, and for one of their own.
    private @Nullable Total latest;
    private @Nullable Total previous;

    private final MutableDecimal sum = new MutableDecimal();
    private MutableDecimal[] values = {};

    // What the values are of.
    private BigDecimal[] indexShares = {};
    private BigDecimal[] prices = {};
    private int[] currencies = {};
    private BigDecimal[] factors = {};

    /** Values some holdings, given the FX factor of each of their currencies. */
    @SuppressWarnings("ReferenceEquality") // The same object is proof enough, and far cheaper.
    public ConstituentValues update(BasketHoldings holdings, BasketCurrencies listed, BigDecimal[] newFactors) {
        BigDecimal[] newShares = holdings.shares().indexShares;
        BigDecimal[] newPrices = holdings.prices();
        boolean sameFx = Arrays.equals(factors, newFactors) && Arrays.equals(currencies, listed.numbers());
        if (sameFx && newShares == indexShares && newPrices == prices) {
            return this;
        }
        makeRoom(newPrices.length);
        currencies = listed.numbers();
        factors = newFactors;
        sum.set(BigDecimal.ZERO);
        for (int row = 0; row < newPrices.length; row++) {
            if (!sameFx || newShares[row] != indexShares[row] || newPrices[row] != prices[row]) {
                values[row].setProduct(newPrices[row], fx(row)).multiply(newShares[row]);
            }
            sum.add(values[row]);
        }
        indexShares = newShares;
        prices = newPrices;

        return this;
    }

    /** Returns Σ index shares × (price × FX), rounded to 34 digits at each step, in the order of the rows. */
    public BigDecimal total(BasketHoldings holdings, BasketCurrencies listed, BigDecimal[] newFactors) {
        if (latest != null && latest.isOf(holdings, listed, newFactors)) {
            return latest.value;
        }
        Total found = previous != null && previous.isOf(holdings, listed, newFactors)
                ? previous
                : new Total(
                        holdings,
                        listed,
                        newFactors,
                        update(holdings, listed, newFactors).sum.toBigDecimal());
        previous = latest;
        latest = found;
        return found.value;
    }

    public BigDecimal fx(int row) {
        return factors[currencies[row]];
    }

    /** Puts a row's part of the total, or 0 if that is 0, into a number and returns it. */
    public MutableDecimal weight(int row, MutableDecimal into) {
        return sum.isZero() ? into.set(BigDecimal.ZERO) : into.set(values[row]).divide(sum);
    }

    /** Returns some rows' part of the total, or 0 if that is 0. */
    public BigDecimal weight(BitSet rows) {
        MutableDecimal part = new MutableDecimal().set(BigDecimal.ZERO);
        rows.stream().forEach(row -> part.add(values[row]));
        return sum.isZero() ? BigDecimal.ZERO : part.divide(sum).toBigDecimal();
    }

    private void makeRoom(int rows) {
        if (rows > values.length) {
            values = Arrays.copyOf(values, rows);
            Arrays.setAll(values, row -> values[row] != null ? values[row] : new MutableDecimal());
        }
    }
}
