package io.levelwire.gateway.venue.dbn;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.codecs.wire.Prices;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;

/** Where the fields of DBN records are. Those that have moved between versions are in {@link DbnVersion}. */
final class DbnLayout {
    static final int TYPE = 1;
    static final int PUBLISHER = 2;
    static final int INSTRUMENT = 4;
    static final int EVENT_TIME = 8;
    static final int HEADER_LENGTH = 16;

    // Record types.
    static final int TRADE = 0x00;
    static final int MBP_1 = 0x01;
    static final int MBP_10 = 0x0a;
    static final int STATUS = 0x12;
    static final int DEFINITION = 0x13;
    static final int SYMBOL_MAPPING = 0x16;
    static final int STATISTIC = 0x18;
    static final int MBO = 0xa0;
    static final int CMBP_1 = 0xb1;
    static final int CBBO_1S = 0xc0;
    static final int CBBO_1M = 0xc1;
    static final int TCBBO = 0xc2;
    static final int BBO_1S = 0xc3;
    static final int BBO_1M = 0xc4;

    // Flags.
    static final int LAST = 0x80;
    static final int TOP_OF_BOOK = 0x40;
    static final int SNAPSHOT = 0x20;
    static final int MAYBE_BAD_BOOK = 0x04;

    // MBO.
    static final int ORDER_ID = 16;
    static final int ORDER_PRICE = 24;
    static final int ORDER_SIZE = 32;
    static final int ORDER_FLAGS = 36;
    static final int ORDER_ACTION = 38;
    static final int ORDER_SIDE = 39;

    // Trades, and every record with price levels.
    static final int PRICE = 16;
    static final int SIZE = 24;
    static final int ACTION = 28;
    static final int FLAGS = 30;
    static final int BID = 48;
    static final int ASK = 56;

    static final int STATUS_ACTION = 24;
    static final int IS_TRADING = 30;
    static final int REFERENCE_TIME = 24;
    static final int STATISTIC_PRICE = 32;

    static final long NANOS_PER_DAY = TimeUnit.DAYS.toNanos(1);

    private DbnLayout() {}

    /** Returns the least length of a type of record, or 0 for one that is skipped. A {@code ts_out} comes after it. */
    static int length(int type, DbnVersion version) {
        return switch (type) {
            case STATUS -> 40;
            case TRADE -> 48;
            case MBO -> 56;
            case MBP_1, CMBP_1, CBBO_1S, CBBO_1M, TCBBO, BBO_1S, BBO_1M -> 80;
            case MBP_10 -> 368;
            case STATISTIC -> version.statistic().length();
            case DEFINITION -> version.definition().length();
            case SYMBOL_MAPPING -> version.mapping().length();
            default -> 0;
        };
    }

    /** Returns where a type of record has {@code ts_recv}, or its event time if it has none. */
    static int receiveTime(int type) {
        return switch (type) {
            case MBO -> 40;
            case STATUS, STATISTIC, DEFINITION -> 16;
            case SYMBOL_MAPPING -> EVENT_TIME;
            default -> 32;
        };
    }

    static int uint8(DirectBuffer buffer, int at) {
        return buffer.getByte(at) & 0xff;
    }

    static int uint16(DirectBuffer buffer, int at) {
        return buffer.getShort(at, LITTLE_ENDIAN) & 0xffff;
    }

    static long uint32(DirectBuffer buffer, int at) {
        return buffer.getInt(at, LITTLE_ENDIAN) & 0xffff_ffffL;
    }

    static long int64(DirectBuffer buffer, int at) {
        return buffer.getLong(at, LITTLE_ENDIAN);
    }

    /** Returns a price rounded half away from zero to a tick's eight decimals, or {@link Prices#WITHDRAWN} for none. */
    static long price(DirectBuffer buffer, int at) {
        long price = int64(buffer, at);
        return price == Long.MAX_VALUE ? Prices.WITHDRAWN : price / 10 + price % 10 / 5;
    }

    /** Returns the text of a field that is padded with zero bytes. */
    static String text(DirectBuffer buffer, int at, int width) {
        int length = 0;
        while (length < width && buffer.getByte(at + length) != 0) {
            length++;
        }
        byte[] bytes = new byte[length];
        buffer.getBytes(at, bytes);
        return new String(bytes, UTF_8).strip();
    }
}
