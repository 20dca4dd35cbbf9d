package io.levelwire.engine.equity.basket;

import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The constituents of a basket and their shares, in the order of their symbols. It is immutable and equal by content,
 * so series share one, and with it what has been worked out from it. It lasts until a composition or an action changes a share count.
 */
public final class BasketShares {
    final boolean byWeight;
    final HeldShares[] rows;
    final BigDecimal[] indexShares;

    /** The symbols of those with a removal or a share count that waits. */
    final List<String> pending;

    private final int hash;

    private @Nullable BasketCurrencies currencies;
    private long currenciesRevision;

    /** The row whose close was last found missing. */
    private int awaited;

    private @Nullable LocalDate completeDay;
    private long completeRevision;

    private BasketShares(boolean byWeight, HeldShares[] rows, BigDecimal[] indexShares) {
        this.byWeight = byWeight;
        this.rows = rows;
        this.indexShares = indexShares;
        List<String> waiting = new ArrayList<>();
        int sum = 0;
        for (HeldShares row : rows) {
            sum = 31 * sum + row.hashCode();
            if (row.pendingRemoval() != null || row.pendingShares() != null) {
                waiting.add(row.instrument().symbol());
            }
        }
        hash = sum;
        pending = List.copyOf(waiting);
    }

    static BasketShares of(boolean byWeight, List<Holding> sorted) {
        HeldShares[] rows = new HeldShares[sorted.size()];
        BigDecimal[] indexShares = new BigDecimal[rows.length];
        for (int row = 0; row < rows.length; row++) {
            rows[row] = HeldShares.of(sorted.get(row));
            indexShares[row] = sorted.get(row).indexShares();
        }
        return new BasketShares(byWeight, rows, indexShares);
    }

    /** Returns the same constituents, with the shares of some rows replaced. */
    BasketShares with(Map<Integer, Holding> changed) {
        HeldShares[] newRows = rows.clone();
        BigDecimal[] newIndexShares = indexShares.clone();
        changed.forEach((row, holding) -> {
            newRows[row] = HeldShares.of(holding);
            newIndexShares[row] = holding.indexShares();
        });
        return new BasketShares(byWeight, newRows, newIndexShares);
    }

    public int size() {
        return rows.length;
    }

    public Instrument instrument(int row) {
        return rows[row].instrument();
    }

    public BigDecimal indexShares(int row) {
        return indexShares[row];
    }

    /** Returns a symbol's row, or a negative number if it has none. */
    public int find(String symbol) {
        return search(symbol, rows.length, row -> instrument(row).symbol());
    }

    /** Returns a symbol's place among rows in the order of their symbols, as {@code Collections.binarySearch} would. */
    static int search(String symbol, int size, IntFunction<String> symbolOf) {
        int low = 0;
        int high = size - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = symbolOf.apply(middle).compareTo(symbol);
            if (order == 0) {
                return middle;
            }
            if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -low - 1;
    }

    public boolean holds(String symbol) {
        return find(symbol) >= 0;
    }

    /** Returns the currencies as they are listed, in which having none counts as a currency of its own. */
    public BasketCurrencies currencies(InstrumentRegistry instruments) {
        if (currencies == null || currenciesRevision != instruments.listingsRevision()) {
            currencies = new BasketCurrencies(rows, indexShares, "");
            currenciesRevision = instruments.listingsRevision();
        }
        return currencies;
    }

    /** Tells whether every constituent has a close of this very day. It is asked after each message of closes. */
    public boolean haveCloses(LocalDate day, InstrumentRegistry instruments) {
        if (day.equals(completeDay) && completeRevision == instruments.closesRevision()) {
            return true;
        }
        for (int left = rows.length; left > 0; left--) {
            if (!instrument(awaited).hasClose(day)) {
                return false;
            }
            awaited = awaited + 1 < rows.length ? awaited + 1 : 0;
        }
        completeDay = day;
        completeRevision = instruments.closesRevision();
        return true;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof BasketShares that
                        && hash == that.hash
                        && byWeight == that.byWeight
                        && Arrays.equals(rows, that.rows));
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
