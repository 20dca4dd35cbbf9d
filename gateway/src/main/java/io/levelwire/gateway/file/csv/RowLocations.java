package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.FileLocation;
import org.jspecify.annotations.Nullable;

/** Finds the row of each symbol in an input that was made of several rows. It is seldom asked, so it may search. */
@FunctionalInterface
public interface RowLocations {
    RowLocations NONE = symbol -> null;

    /** Returns null for a symbol that has no row. */
    @Nullable
    FileLocation of(String symbol);
}
