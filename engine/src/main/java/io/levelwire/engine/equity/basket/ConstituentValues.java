package io.levelwire.engine.equity.basket;

import io.levelwire.engine.decimal.MutableDecimal;
import java.math.BigDecimal;
import java.util.Arrays;

/**
 * The value of each constituent in the holdings that it was last given, and their sum. It recalculates only the rows
 * whose index shares, price or FX factor are other than last time, so the series of one basket and currency share the products.
 */
public final class ConstituentValues {
    private final MutableDecimal sum = new MutableDecimal();
    private MutableDecimal[] values = {};
    private BigDecimal total = BigDecimal.ZERO;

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
        total = sum.toBigDecimal();
        return this;
    }

    /** Returns Σ index shares × (price × FX), rounded to 34 digits at each step, in the order of the rows. */
    public BigDecimal total() {
        return total;
    }

    public BigDecimal fx(int row) {
        return factors[currencies[row]];
    }

    /** Puts a row's part of the total, or 0 if that is 0, into a number and returns it. */
    public MutableDecimal weight(int row, MutableDecimal into) {
        return sum.isZero() ? into.set(BigDecimal.ZERO) : into.set(values[row]).divide(sum);
    }

    private void makeRoom(int rows) {
        if (rows > values.length) {
            values = Arrays.copyOf(values, rows);
            Arrays.setAll(values, row -> values[row] != null ? values[row] : new MutableDecimal());
        }
    }
}
