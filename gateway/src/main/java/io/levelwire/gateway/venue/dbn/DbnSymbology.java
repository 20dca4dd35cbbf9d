package io.levelwire.gateway.venue.dbn;

import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.book.OrderLimit;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Names the instruments from metadata, mapping records and definitions. Not thread-safe. */
final class DbnSymbology {
    private static final String MONTH_CODES = "FGHJKMNQUVXZ";
    private static final Pattern SHORT_FUTURE = Pattern.compile("(\\w+([" + MONTH_CODES + "]))(\\d{1,2})");
    private static final Pattern CONTINUOUS_FUTURE = Pattern.compile("\\w+\\.[a-zA-Z]\\.\\d+");
    private static final int FIRST_YEAR = 1900;
    private static final int LAST_YEAR = 9999;

    private final InstrumentNames names;
    private final VenueCounters counters;
    private final OrderLimit limit;
    private final Long2ObjectHashMap<DbnInstrument> byId = new Long2ObjectHashMap<>();

    /** A symbol's last quote and halt stay with it when it moves to another id, as a stock's may every day. */
    private final Long2ObjectHashMap<VenueInstrument> byKey = new Long2ObjectHashMap<>();

    private String dataset = "";

    /** The end of the day whose mappings are in force, or -1 before a file's first record. */
    private long mappedUntilNs = -1;

    DbnSymbology(VenueContext context) {
        names = context.names();
        counters = context.counters();
        limit = new OrderLimit(context.limits().restingOrders());
    }

    void startFile(DbnMetadata metadata) {
        mappedUntilNs = -1;
        boolean continuesBooks = metadata.dataset().equals(dataset);
        dataset = metadata.dataset();
        byId.values().forEach(continuesBooks ? DbnInstrument::endSnapshots : DbnInstrument::dropBooks);
    }

    /** Puts the mappings of a record's date in force. */
    void advance(DbnMetadata metadata, long receiveNs) {
        if (receiveNs > mappedUntilNs) {
            mapDay(metadata, receiveNs / DbnLayout.NANOS_PER_DAY);
        }
    }

    /** Returns the instrument of a record with market data, or null if it is left out. */
    @Nullable
    DbnInstrument find(long id) {
        DbnInstrument instrument = byId.get(id);
        if (instrument != null) {
            return instrument;
        }
        VenueInstrument named = names.find(id);
        if (named != null) {
            instrument = new DbnInstrument(firstOfSymbol(named), limit);
            byId.put(id, instrument);
        } else if (!names.isSelective()) {
            names.noteUnnamed(id);
            counters.increment(VenueCounter.UNNAMED_MESSAGES);
        }
        return instrument;
    }

    void onMapping(long id, DirectBuffer buffer, int at, DbnVersion version) {
        String input = DbnLayout.text(buffer, at + version.mapping().inputSymbol(), version.symbolWidth());
        String output = DbnLayout.text(buffer, at + version.mapping().outputSymbol(), version.symbolWidth());
        boolean outputIsId = output.isEmpty() || output.equals(Long.toString(id));
        map(id, outputIsId ? input : output, input);
    }

    void onDefinition(long id, DirectBuffer buffer, int at, DbnVersion version) {
        DbnVersion.Definition layout = version.definition();
        String raw = DbnLayout.text(buffer, at + layout.rawSymbol(), version.symbolWidth());
        String symbol = raw;
        if (buffer.getByte(at + layout.instrumentClass()) == 'F') {
            int year = DbnLayout.uint16(buffer, at + layout.maturityYear());
            symbol = longForm(raw, year, DbnLayout.uint8(buffer, at + layout.maturityMonth()));
        }
        // A list may have selected it by the continuous symbol under which it was requested.
        VenueInstrument known = names.find(id);
        if (known == null || !names.isSelective() || !isContinuous(known.symbol())) {
            define(id, symbol, raw);
        }
    }

    private void mapDay(DbnMetadata metadata, long epochDay) {
        if (mappedUntilNs < 0) {
            metadata.forEachConstantMapping((id, symbol) -> {
                if (names.find(id) == null) {
                    map(id, symbol, symbol);
                }
            });
        }
        metadata.forEachMapping(LocalDate.ofEpochDay(epochDay), (id, symbol) -> map(id, symbol, symbol));
        long startNs = epochDay * DbnLayout.NANOS_PER_DAY;
        mappedUntilNs = startNs + Math.min(DbnLayout.NANOS_PER_DAY - 1, Long.MAX_VALUE - startNs);
    }

    /** Takes a mapping, unless a definition has given the same contract a fuller name. */
    private void map(long id, String symbol, String requested) {
        VenueInstrument known = names.find(id);
        if (known == null
                || !(isLongForm(known.symbol(), symbol) || (isContinuous(symbol) && !isContinuous(known.symbol())))) {
            define(id, symbol, requested);
        }
    }

    private void define(long id, String symbol, String venueSymbol) {
        if (symbol.isEmpty() || symbol.chars().anyMatch(Character::isISOControl)) {
            return;
        }
        VenueInstrument named = names.define(id, symbol, venueSymbol, null);
        DbnInstrument instrument = byId.get(id);
        if (instrument == null || (named != null && named.key() == instrument.target.key())) {
            return;
        }
        String before = instrument.target.symbol();
        if (named != null && (isLongForm(named.symbol(), before) || isContinuous(before))) {
            instrument.target = firstOfSymbol(named);
        } else {
            instrument.dropBooks();
            byId.remove(id);
        }
    }

    private VenueInstrument firstOfSymbol(VenueInstrument named) {
        VenueInstrument first = byKey.get(named.key());
        if (first == null && byKey.size() < InstrumentNames.MAX_INSTRUMENTS) {
            byKey.put(named.key(), named);
        }
        return first == null ? named : first;
    }

    /** Returns ESZ2015 for ESZ5. A symbol of another form, or one that disagrees with the maturity, stays. */
    private static String longForm(String raw, int year, int month) {
        Matcher parts = SHORT_FUTURE.matcher(raw);
        boolean agrees = parts.matches()
                && year >= FIRST_YEAR
                && year <= LAST_YEAR
                && MONTH_CODES.indexOf(parts.group(2)) + 1 == month
                && Integer.toString(year).endsWith(parts.group(3));
        return agrees ? parts.group(1) + year : raw;
    }

    private static boolean isLongForm(String symbol, String raw) {
        Matcher parts = SHORT_FUTURE.matcher(raw);
        return parts.matches()
                && symbol.length() == parts.group(1).length() + "2015".length()
                && symbol.startsWith(parts.group(1))
                && symbol.endsWith(parts.group(3));
    }

    private static boolean isContinuous(String symbol) {
        return CONTINUOUS_FUTURE.matcher(symbol).matches();
    }
}
