package io.levelwire.engine.equity.basket;

import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.WeakHashMap;

/** Gives equal immutable values one copy, and forgets a value that nobody else holds. Only memory and time depend on it. */
public final class WeakInterner {
    private final Map<Object, WeakReference<Object>> values = new WeakHashMap<>();

    /** Returns the first of the equal values that is still in use. Equal values must be of one class. */
    @SuppressWarnings("unchecked")
    public <T> T intern(T value) {
        WeakReference<Object> reference = values.get(value);
        Object known = reference == null ? null : reference.get();
        if (known != null) {
            return (T) known;
        }
        values.put(value, new WeakReference<>(value));
        return value;
    }
}
