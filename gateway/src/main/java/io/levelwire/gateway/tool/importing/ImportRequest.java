package io.levelwire.gateway.tool.importing;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to import.
 *
 * @param symbol says that the files are price histories of this symbol
 * @param basket says that the files are a fund's holdings, for this basket
 * @param date the date of those holdings, in place of the file's own
 */
public record ImportRequest(
        List<Path> files,
        @Nullable String symbol,
        @Nullable String basket,
        @Nullable LocalDate date) {}
