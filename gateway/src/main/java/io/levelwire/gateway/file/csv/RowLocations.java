package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.FileLocation;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The place of each symbol's row. Places are mostly needed for error messages, so the map is built at its first use. */
public final class RowLocations extends AbstractMap<String, FileLocation> {
    private final int rows;
    private final IntFunction<String> symbolOf;
    private final IntFunction<FileLocation> locationOf;
    private @Nullable Map<String, FileLocation> built;

    /** Takes rows that are numbered from 0, and that all have different symbols. */
    public RowLocations(int rows, IntFunction<String> symbolOf, IntFunction<FileLocation> locationOf) {
        this.rows = rows;
        this.symbolOf = symbolOf;
        this.locationOf = locationOf;
    }

    @Override
    public @Nullable FileLocation get(Object symbol) {
        return map().get(symbol);
    }

    @Override
    public boolean containsKey(Object symbol) {
        return map().containsKey(symbol);
    }

    @Override
    public Set<Map.Entry<String, FileLocation>> entrySet() {
        return map().entrySet();
    }

    private Map<String, FileLocation> map() {
        if (built == null) {
            Map<String, FileLocation> map = new HashMap<>();
            for (int row = 0; row < rows; row++) {
                map.put(symbolOf.apply(row), locationOf.apply(row));
            }
            built = Collections.unmodifiableMap(map);
        }
        return built;
    }
}
