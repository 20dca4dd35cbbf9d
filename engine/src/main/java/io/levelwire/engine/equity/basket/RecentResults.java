package io.levelwire.engine.equity.basket;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last few results of calculations that the series of one basket ask for in turn. */
public final class RecentResults {
    /** Holds all that a result depends on. */
    public interface Key<V> {
        Class<V> resultType();
    }

    /** Room for several return types, and a rebalance. */
    private static final int KEPT = 16;

    private final Map<Key<?>, Object> results = new LinkedHashMap<>();

    public <V> @Nullable V get(Key<V> key) {
        return key.resultType().cast(results.get(key));
    }

    public <V> void put(Key<V> key, V result) {
        results.put(key, result);
        if (results.size() > KEPT) {
            results.remove(results.keySet().iterator().next());
        }
    }
}
