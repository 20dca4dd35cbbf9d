package io.levelwire.gateway.venue.cme;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.InstrumentTerms;
import io.levelwire.gateway.venue.VenueInstrument;
import java.math.BigDecimal;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2LongHashMap;

/** Names instruments from their definitions. One that is repeated, or is not selected, allocates nothing. */
final class DefinitionDecoder {
    static final int LAST_UPDATE_TIME = 6;
    static final int FEED_TYPE_LENGTH = 4;

    private static final int TOTAL_REPORTS = 1;
    private static final int GROUP = 23;
    private static final int ASSET = 29;
    private static final int SYMBOL = 35;
    private static final int SYMBOL_LENGTH = 20;
    private static final int SECURITY_ID = 55;
    private static final int MATURITY_YEAR = 71;

    /** The feed type {@code GBX}, of the book without implied prices. */
    private static final int OUTRIGHT_FEED = 'G' | ('B' << 8) | ('X' << 16);

    private static final String MONTH_CODES = "FGHJKMNQUVXZ";

    private final InstrumentNames names;
    private final InstrumentBooks books;
    private final StringBuilder venueSymbol = new StringBuilder();
    private final StringBuilder symbol = new StringBuilder();

    /** A hash of each selected instrument's last definition. */
    private final Long2LongHashMap hashes = new Long2LongHashMap(0);

    DefinitionDecoder(InstrumentNames names, InstrumentBooks books) {
        this.names = names;
        this.books = books;
    }

    /** Tells whether a definition is of the definition feed: only there is {@code TotNumReports} given. */
    static boolean isReplayed(DirectBuffer buffer, int block) {
        int total = buffer.getInt(block + TOTAL_REPORTS, LITTLE_ENDIAN);
        return total != -1 && total != 0;
    }

    void decode(DirectBuffer buffer, CmeTemplate template, int block, int events) {
        int id = buffer.getInt(block + SECURITY_ID, LITTLE_ENDIAN);
        long factor = buffer.getLong(block + template.detail(), LITTLE_ENDIAN);
        if (factor <= 0 || factor == Long.MAX_VALUE || !readSymbols(buffer, template, block)) {
            return;
        }
        InstrumentBook before = books.existing(id);
        if (before == null && !names.maySelect(id, symbol, venueSymbol)) {
            return;
        }
        long group = CmeFraming.code(buffer, block + GROUP);
        long asset = CmeFraming.code(buffer, block + ASSET);
        int depth = depth(buffer, events + CmeFraming.groupLength(CmeFraming.groupHeader(buffer, events)));
        long hash = mix(mix(mix(mix(depth, template.decimals()), factor), group), asset);
        for (int i = 0; i < symbol.length(); i++) {
            hash = mix(hash, symbol.charAt(i));
        }
        if (hashes.get(id) == (hash | 1)) {
            return;
        }
        VenueInstrument instrument = names.define(
                id, symbol.toString(), venueSymbol.toString(), BigDecimal.valueOf(factor, template.decimals()));
        if (instrument != null) {
            InstrumentTerms terms = new InstrumentTerms(group, asset, depth);
            names.setTerms(id, terms);
            books.define(instrument, terms);
            hashes.put(id, hash | 1);
        } else if (before != null) {
            books.remove(before);
            before.retire();
            hashes.remove(id);
        }
    }

    /** Returns false if the symbol is empty, or is not printable ASCII. */
    private boolean readSymbols(DirectBuffer buffer, CmeTemplate template, int block) {
        venueSymbol.setLength(0);
        int length = 0;
        for (int i = 0; i < SYMBOL_LENGTH && buffer.getByte(block + SYMBOL + i) != 0; i++) {
            byte letter = buffer.getByte(block + SYMBOL + i);
            if (letter < ' ' || letter > '~') {
                return false;
            }
            venueSymbol.append((char) letter);
            length = letter == ' ' ? length : i + 1;
        }
        venueSymbol.setLength(length);
        symbol.setLength(0);
        symbol.append(venueSymbol);
        if (template.role() == CmeTemplate.Role.FUTURE_DEFINITION) {
            spellOutYear(CmeFraming.uint16(buffer, block + MATURITY_YEAR));
        }
        return length > 0;
    }

    /** Turns {@code ESZ5} or {@code NGZ25} into the long form, if those are the last digits of the year. */
    private void spellOutYear(int year) {
        int end = symbol.length();
        for (int rest = year; end > 0 && rest > 0 && symbol.charAt(end - 1) == '0' + rest % 10; rest /= 10) {
            end--;
        }
        if (year >= 1000
                && year <= 9999
                && end >= 2
                && end < symbol.length()
                && MONTH_CODES.indexOf(symbol.charAt(end - 1)) >= 0) {
            symbol.setLength(end);
            symbol.append(year);
        }
    }

    private static int depth(DirectBuffer buffer, int feedTypes) {
        int header = CmeFraming.groupHeader(buffer, feedTypes);
        for (int i = 0; i < CmeFraming.entryCount(header); i++) {
            int typeAndDepth = buffer.getInt(
                    feedTypes + CmeFraming.GROUP_HEADER + i * CmeFraming.entryLength(header), LITTLE_ENDIAN);
            if ((typeAndDepth & 0xFF_FFFF) == OUTRIGHT_FEED && typeAndDepth >> 24 > 0) {
                return typeAndDepth >> 24;
            }
        }
        return InstrumentBook.DEFAULT_DEPTH;
    }

    static long mix(long hash, long value) {
        long product = (hash * 31 + value) * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 29);
    }
}
