package io.levelwire.gateway.tool.convert;

import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.VenueInstrument;
import java.io.StringWriter;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The CSV cell of each instrument's symbol, quoted and guarded once. A symbol that a folder would refuse has none. */
final class SymbolCells {
    private static final char[] REFUSED = {};

    private final Long2ObjectHashMap<char[]> byKey = new Long2ObjectHashMap<>();
    private final ProblemReport problems;

    SymbolCells(ProblemReport problems) {
        this.problems = problems;
    }

    /** Returns the cell, or null if the instrument must be left out. */
    char @Nullable [] of(VenueInstrument instrument) {
        char[] cell = byKey.get(instrument.key());
        if (cell == null) {
            if (byKey.size() >= InstrumentNames.MAX_INSTRUMENTS) {
                byKey.clear();
            }
            cell = format(instrument);
            byKey.put(instrument.key(), cell);
        }
        return cell.length == 0 ? null : cell;
    }

    private char[] format(VenueInstrument instrument) {
        String symbol = instrument.symbol();
        if (!isValid(symbol)) {
            problems.warning("left out instrument " + Long.toUnsignedString(instrument.id()) + ", as "
                    + SafeText.quoted(symbol) + " cannot be a symbol; name it with --symbols");
            return REFUSED;
        }
        StringWriter row = new StringWriter();
        new CsvOutput(row).plain("0").text(symbol).endRow();
        return row.getBuffer()
                .substring("0,".length(), row.getBuffer().length() - 1)
                .toCharArray();
    }

    private static boolean isValid(String symbol) {
        try {
            InputFields.symbol(symbol);
            return !symbol.isBlank() && symbol.chars().noneMatch(Character::isISOControl);
        } catch (RefusalException e) {
            return false;
        }
    }
}
