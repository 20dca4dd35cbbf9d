package io.levelwire.engine.equity.basket;

import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The constituents of one index while the rules change them, in the order of their symbols. Most nights concern only a
 * few, so one that starts from {@link BasketHoldings} copies a constituent only when it is asked for.
 */
public final class Portfolio implements Iterable<Holding> {
    /** Whether it was given by weight, in which case a company's share count and free float mean nothing to it. */
    public final boolean byWeight;

    /** What it holds apart from the copies; null once it has them all in a list. */
    private @Nullable BasketHoldings source;

    private final Map<String, Holding> copies = new HashMap<>();
    private List<Holding> holdings = List.of();

    public Portfolio(boolean byWeight, Collection<Holding> constituents) {
        this.byWeight = byWeight;
        holdings = new ArrayList<>(constituents);
        holdings.sort(Comparator.comparing(Holding::symbol));
    }

    public Portfolio(BasketHoldings source) {
        byWeight = source.shares().byWeight;
        this.source = source;
    }

    /** Returns what it holds now. */
    public BasketHoldings toHoldings(WeakInterner interner) {
        return source == null
                ? BasketHoldings.of(byWeight, holdings, interner)
                : source.with(copies.values(), interner);
    }

    public int size() {
        return source == null ? holdings.size() : source.shares().size();
    }

    public @Nullable Holding get(String symbol) {
        if (source == null) {
            int at = find(symbol);
            return at < 0 ? null : holdings.get(at);
        }
        Holding copy = copies.get(symbol);
        int row = copy != null || symbol.isEmpty() ? -1 : source.shares().find(symbol);
        if (row >= 0) {
            copy = source.holding(row);
            copies.put(symbol, copy);
        }
        return copy;
    }

    /** Returns the constituents with a removal or a share count that waits, in order. */
    public List<Holding> withPendingChanges() {
        if (source != null) {
            source.shares().pending.forEach(this::get);
        }
        List<Holding> pending = new ArrayList<>();
        for (Holding holding : source == null ? holdings : copies.values()) {
            if (holding.pendingRemoval != null || holding.pendingShares != null) {
                pending.add(holding);
            }
        }
        pending.sort(Comparator.comparing(Holding::symbol));
        return pending;
    }

    /** Removes a constituent, or refuses if no other has a value. */
    public void removeUnlessLast(Holding holding) {
        require(
                stream().anyMatch(other -> other != holding && other.price.signum() > 0),
                holding.symbol() + " is the last member with a value, and cannot leave");
        remove(holding);
    }

    public void remove(Holding holding) {
        all().remove(find(holding.symbol()));
    }

    /**
     * Gives the index a ratio of shares in a company for each that it has in a holding. A constituent keeps its own
     * factors; an addition takes the holding's, and has no price yet.
     */
    public Holding receive(Instrument company, Holding from, BigDecimal ratio) {
        Holding constituent = get(company.symbol());
        if (constituent != null) {
            constituent.setIndexShares(plus(constituent.indexShares(), times(from.indexShares(), ratio)));
            return constituent;
        }
        Holding addition = new Holding(company, times(from.shares, ratio));
        addition.freeFloat = from.freeFloat;
        addition.capFactor = from.capFactor;
        all().add(-find(company.symbol()) - 1, addition);
        return addition;
    }

    /** Puts a constituent, as it is, under the instrument of a symbol that is not held. */
    public void rename(Holding holding, Instrument instrument) {
        remove(holding);
        Holding renamed = HeldShares.of(holding).toHolding(instrument);
        renamed.copyPrice(holding);
        all().add(-find(instrument.symbol()) - 1, renamed);
        stream()
                .filter(child -> child.parent.equals(holding.symbol()))
                .forEach(child -> child.parent = instrument.symbol());
    }

    public Stream<Holding> stream() {
        return all().stream();
    }

    @Override
    public Iterator<Holding> iterator() {
        return all().iterator();
    }

    private List<Holding> all() {
        if (source != null) {
            holdings = source.toList();
            holdings.replaceAll(holding -> copies.getOrDefault(holding.symbol(), holding));
            source = null;
        }
        return holdings;
    }

    private int find(String symbol) {
        return BasketShares.search(
                symbol, holdings.size(), at -> holdings.get(at).symbol());
    }
}
