package io.levelwire.engine.equity;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last few results of a calculation that the series of one basket ask for in turn. A key holds all that one depends on. */
final class RecentResults<K, V> {
    /** More than a basket has return types. */
    private static final int KEPT = 16;

    private final Map<K, V> results = new LinkedHashMap<>();

    @Nullable
    V get(K key) {
        return results.get(key);
    }

    void put(K key, V result) {
        results.put(key, result);
        if (results.size() > KEPT) {
            results.remove(results.keySet().iterator().next());
        }
    }
}
