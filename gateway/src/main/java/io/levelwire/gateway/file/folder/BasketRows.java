package io.levelwire.gateway.file.folder;

import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.file.csv.RowLocations;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.LongArrayList;
import org.agrona.collections.Object2IntHashMap;
import org.jspecify.annotations.Nullable;

/** The rows of one composition, by symbol. A folder can have millions, so a row has no object of its own. */
final class BasketRows {
    private static final int NONE = -1;

    private final Object2IntHashMap<String> rows = new Object2IntHashMap<>(NONE);
    private final List<String> symbols = new ArrayList<>();
    private final List<Path> files = new ArrayList<>();
    private final LongArrayList lines = new LongArrayList();

    /** Adds a symbol's row and returns null, or returns the row that the symbol has already. */
    @Nullable
    FileLocation putIfAbsent(String symbol, FileLocation location) {
        int row = rows.getValue(symbol);
        if (row != NONE) {
            return new FileLocation(files.get(row), lines.getLong(row));
        }
        rows.put(symbol, symbols.size());
        symbols.add(symbol);
        files.add(location.file());
        lines.addLong(location.line());
        return null;
    }

    /** Returns the rows so far. The result does not hold on to this object. */
    RowLocations locations() {
        List<String> names = List.copyOf(symbols);
        List<Path> paths = List.copyOf(files);
        long[] numbers = lines.toLongArray();
        return symbol -> {
            int row = names.indexOf(symbol);
            return row == NONE ? null : new FileLocation(paths.get(row), numbers[row]);
        };
    }
}
