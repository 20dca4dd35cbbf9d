package io.levelwire.gateway.folder;

import io.levelwire.engine.input.Input;
import io.levelwire.gateway.fault.Located;
import io.levelwire.gateway.fault.Location;
import java.util.Map;

/**
 * An input that is not a price, with where it came from.
 *
 * @param rows the row of each symbol, where the input was made of several
 */
public record Reference(Input input, Location location, Map<String, Location> rows) {
    static Reference of(Located<? extends Input> located) {
        return new Reference(located.value(), located.location(), Map.of());
    }

    /** Returns the row of one symbol, or else the place of the whole. */
    public Location locationOf(String symbol) {
        return rows.getOrDefault(symbol, location);
    }
}
