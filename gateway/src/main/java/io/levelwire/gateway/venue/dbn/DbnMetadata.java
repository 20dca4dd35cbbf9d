package io.levelwire.gateway.venue.dbn;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenuePacket;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.regex.Pattern;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The head of a DBN file: its version, dataset and schema, and which instrument a symbol stands for on which dates. */
final class DbnMetadata {
    static final int VERSION = 3;
    static final int LENGTH = 4;
    static final int PREFIX_LENGTH = 8;

    private static final int DATASET_WIDTH = 16;
    private static final int SCHEMA = 24;
    private static final int SYMBOL_WIDTH = 53;
    private static final int FIXED_LENGTH = 108;
    private static final int SYMBOL_LISTS = 3;
    private static final int DATES_LENGTH = 8;
    private static final int TBBO_SCHEMA = 3;
    private static final int BY_INSTRUMENT_ID = 0;
    private static final Pattern INSTRUMENT_ID = Pattern.compile("\\d{1,10}");
    private static final Map<Integer, String> UNUSABLE_SCHEMAS =
            Map.of(5, "ohlcv-1s", 6, "ohlcv-1m", 7, "ohlcv-1h", 8, "ohlcv-1d", 12, "imbalance", 13, "ohlcv-eod");

    /** Receives a symbol with its instrument. */
    interface MappingConsumer {
        void accept(long id, String symbol);
    }

    private interface IntervalConsumer {
        void accept(int symbolAt, int intervalAt, int intervalCount);
    }

    private final UnsafeBuffer bytes;
    private final DbnVersion version;
    private final int symbolWidth;
    private final int mappingsAt;

    /** Copies and checks a file's metadata. */
    DbnMetadata(VenuePacket packet) {
        bytes = new UnsafeBuffer(new byte[packet.length()]);
        bytes.putBytes(0, packet.buffer(), packet.offset(), packet.length());
        version = DbnVersion.of(DbnLayout.uint8(bytes, VERSION));
        int at = skip(0, FIXED_LENGTH);
        symbolWidth = bytes.getByte(VERSION) == 1 ? version.symbolWidth() : DbnLayout.uint16(bytes, SYMBOL_WIDTH);
        at = skipList(at, 1);
        for (int i = 0; i < SYMBOL_LISTS; i++) {
            at = skipList(at, symbolWidth);
        }
        mappingsAt = at;
        forEachInterval((symbolAt, intervalAt, intervalCount) -> {});
        String schema = UNUSABLE_SCHEMAS.get(DbnLayout.uint16(bytes, SCHEMA));
        if (schema != null) {
            throw new MalformedPacketException(
                    "the schema " + schema + " has no trades, quotes or settlements to convert",
                    "use trades, tbbo, bbo-1m, mbp-1, mbp-10, mbo or statistics");
        }
    }

    /** No record starts like this, since there is no record type with the code of B. */
    static boolean startsAt(DirectBuffer buffer, int at) {
        return buffer.getByte(at) == 'D' && buffer.getByte(at + 1) == 'B' && buffer.getByte(at + 2) == 'N';
    }

    static boolean isInstrumentId(String symbol) {
        return INSTRUMENT_ID.matcher(symbol).matches();
    }

    DbnVersion version() {
        return version;
    }

    String dataset() {
        return DbnLayout.text(bytes, PREFIX_LENGTH, DATASET_WIDTH);
    }

    /** Tells whether its records, which look like those of MBP-1, are trades with the quote before each. */
    boolean isTbbo() {
        return DbnLayout.uint16(bytes, SCHEMA) == TBBO_SCHEMA;
    }

    /** Gives the symbols that stand for one instrument throughout the file. */
    void forEachConstantMapping(MappingConsumer consumer) {
        forEachInterval((symbolAt, intervalAt, intervalCount) -> {
            if (intervalCount == 1) {
                give(symbolAt, intervalAt, consumer);
            }
        });
    }

    /** Gives the mappings that hold on a date in UTC. */
    void forEachMapping(LocalDate date, MappingConsumer consumer) {
        long digits = Long.parseLong(date.format(DateTimeFormatter.BASIC_ISO_DATE));
        forEachInterval((symbolAt, intervalAt, intervalCount) -> {
            if (DbnLayout.uint32(bytes, intervalAt) <= digits
                    && digits < DbnLayout.uint32(bytes, intervalAt + Integer.BYTES)) {
                give(symbolAt, intervalAt, consumer);
            }
        });
    }

    private void give(int symbolAt, int intervalAt, MappingConsumer consumer) {
        String input = DbnLayout.text(bytes, symbolAt, symbolWidth);
        String output = DbnLayout.text(bytes, intervalAt + DATES_LENGTH, symbolWidth);
        boolean isInverse = bytes.getByte(version.inputSymbology()) == BY_INSTRUMENT_ID;
        String id = isInverse ? input : output;
        if (isInstrumentId(id) && !input.equals(output)) {
            consumer.accept(Long.parseLong(id), isInverse ? output : input);
        }
    }

    private void forEachInterval(IntervalConsumer consumer) {
        int at = skip(mappingsAt, Integer.BYTES);
        int intervalLength = DATES_LENGTH + symbolWidth;
        for (long left = DbnLayout.uint32(bytes, mappingsAt); left > 0; left--) {
            int symbolAt = at;
            int listAt = skip(symbolAt, symbolWidth);
            at = skipList(listAt, intervalLength);
            int count = (int) DbnLayout.uint32(bytes, listAt);
            for (int intervalAt = listAt + Integer.BYTES; intervalAt < at; intervalAt += intervalLength) {
                consumer.accept(symbolAt, intervalAt, count);
            }
        }
    }

    private int skipList(int at, int itemLength) {
        return skip(skip(at, Integer.BYTES), DbnLayout.uint32(bytes, at) * itemLength);
    }

    private int skip(int at, long length) {
        if (length > bytes.capacity() - at) {
            throw new MalformedPacketException(
                    "the DBN metadata's content goes beyond its length of " + bytes.capacity() + " bytes");
        }
        return at + (int) length;
    }
}
