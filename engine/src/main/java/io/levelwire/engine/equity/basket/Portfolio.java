package io.levelwire.engine.equity.basket;

import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The constituents of one index, in the order of their symbols. A sorted list, because a map for each index is costly.
 */
public final class Portfolio implements Iterable<Holding> {
    private final List<Holding> holdings;

    /** Whether it was given by weight, in which case a company's share count and free float mean nothing to it. */
    public final boolean byWeight;

    public Portfolio(boolean byWeight, Collection<Holding> constituents) {
        this.byWeight = byWeight;
        holdings = new ArrayList<>(constituents);
        holdings.sort(Comparator.comparing(Holding::symbol));
    }

    public int size() {
        return holdings.size();
    }

    public @Nullable Holding get(String symbol) {
        int at = find(symbol);
        return at < 0 ? null : holdings.get(at);
    }

    /** Removes a constituent, or refuses if no other has a value. */
    public void removeUnlessLast(Holding holding) {
        require(
                stream().anyMatch(other -> other != holding && other.price.signum() > 0),
                holding.symbol() + " is the last member with a value, and cannot leave");
        remove(holding);
    }

    public void remove(Holding holding) {
        holdings.remove(find(holding.symbol()));
    }

    /**
     * Gives the index a ratio of shares in a company for each that it has in a holding. A constituent keeps its own
     * factors; an addition takes the holding's, and has no price yet.
     */
    public Holding receive(Instrument company, Holding from, BigDecimal ratio) {
        int at = find(company.symbol());
        if (at >= 0) {
            Holding constituent = holdings.get(at);
            constituent.setIndexShares(plus(constituent.indexShares(), times(from.indexShares(), ratio)));
            return constituent;
        }
        Holding addition = new Holding(company, times(from.shares, ratio));
        addition.freeFloat = from.freeFloat;
        addition.capFactor = from.capFactor;
        holdings.add(-at - 1, addition);
        return addition;
    }

    public Stream<Holding> stream() {
        return holdings.stream();
    }

    @Override
    public Iterator<Holding> iterator() {
        return holdings.iterator();
    }

    /** Returns a symbol's place as {@code Collections.binarySearch} would. */
    private int find(String symbol) {
        int low = 0;
        int high = holdings.size() - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = holdings.get(middle).symbol().compareTo(symbol);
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

    public void save(StateWriter out) {
        out.flag(byWeight).each(holdings, holding -> holding.save(out));
    }

    public static Portfolio restore(StateReader in, InstrumentRegistry instruments) {
        return new Portfolio(in.flag(), in.list(() -> Holding.restore(in, instruments)));
    }
}
