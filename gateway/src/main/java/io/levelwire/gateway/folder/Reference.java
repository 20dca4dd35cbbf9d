package io.levelwire.gateway.folder;

import io.levelwire.engine.input.Input;
import io.levelwire.gateway.fault.Located;
import io.levelwire.gateway.fault.Location;
import java.util.Map;

/**
 * One input of reference data, with its place in the files.
 *
 * @param rows the row of each symbol, if the input was made of several rows
 */
public record Reference(Input input, Location location, Map<String, Location> rows) {
    static Reference of(Located<? extends Input> located) {
        return new Reference(located.value(), located.location(), Map.of());
    }

    /** Returns the row of one symbol, or else the location of the whole input. */
    public Location locationOf(String symbol) {
        return rows.getOrDefault(symbol, location);
    }
}
