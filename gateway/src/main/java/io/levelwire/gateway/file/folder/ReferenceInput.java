package io.levelwire.gateway.file.folder;

import io.levelwire.engine.input.Input;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.Located;
import java.util.Map;

/**
 * One input of reference data, with its place in the files.
 *
 * @param rows the row of each symbol, if the input was made of several rows
 */
public record ReferenceInput(Input input, FileLocation location, Map<String, FileLocation> rows) {
    static ReferenceInput of(Located<? extends Input> located) {
        return new ReferenceInput(located.value(), located.location(), Map.of());
    }

    /** Returns the row of one symbol, or else the location of the whole input. */
    public FileLocation locationOf(String symbol) {
        return rows.getOrDefault(symbol, location);
    }
}
