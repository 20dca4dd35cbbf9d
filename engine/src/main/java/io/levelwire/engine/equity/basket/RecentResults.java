package io.levelwire.engine.equity.basket;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last few results of calculations that the series of one basket ask for in turn. */
public final class RecentResults {

    /** Room for several return types, and a rebalance. */
    private static final int KEPT = 16;

    private final Map<Record, Object> results = new LinkedHashMap<>();

    /** Returns a result, if it is kept. A key holds all that its result depends on. */
    public <V> @Nullable V get(Record key, Class<V> type) {
        return type.cast(results.get(key));
    }

    public void put(Record key, Object result) {
        results.put(key, result);
        if (results.size() > KEPT) {
            results.remove(results.keySet().iterator().next());
        }
    }
}
