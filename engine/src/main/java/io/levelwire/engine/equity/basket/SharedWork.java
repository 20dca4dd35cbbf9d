package io.levelwire.engine.equity.basket;

import java.util.HashMap;
import java.util.Map;

/** What all the equity indices of one engine share, to save time and memory. No output or snapshot depends on it. */
public final class SharedWork {
    private final WeakInterner interner = new WeakInterner();
    private final RecentResults recent = new RecentResults();
    private final Map<String, ConstituentValues> valuesByCurrency = new HashMap<>();

    public RecentResults recent() {
        return recent;
    }

    public WeakInterner interner() {
        return interner;
    }

    /** Returns the values that were last worked out in an index currency. */
    public ConstituentValues valuesIn(String currency) {
        return valuesByCurrency.computeIfAbsent(currency, code -> new ConstituentValues());
    }
}
