package io.levelwire.engine.equity;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The members of one index, in the order in which they joined. */
final class Portfolio implements Iterable<Holding> {
    private final List<Holding> holdings = new ArrayList<>();

    /** Whether it was given by weight, in which case a company's share count and free float mean nothing to it. */
    final boolean byWeight;

    Portfolio(boolean byWeight) {
        this.byWeight = byWeight;
    }

    void add(Holding holding) {
        holdings.add(holding);
    }

    /** Returns the members by symbol. Made on demand, because a map for each of many indices is costly to keep. */
    Map<String, Holding> bySymbol() {
        Map<String, Holding> bySymbol = new HashMap<>();
        holdings.forEach(holding -> bySymbol.put(holding.symbol(), holding));
        return bySymbol;
    }

    Stream<Holding> stream() {
        return holdings.stream();
    }

    @Override
    public Iterator<Holding> iterator() {
        return holdings.iterator();
    }
}
