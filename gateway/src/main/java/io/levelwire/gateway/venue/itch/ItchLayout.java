package io.levelwire.gateway.venue.itch;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.levelwire.gateway.venue.MalformedPacketException;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;

/** Where the fields of ITCH messages are, and what a valid message is. */
final class ItchLayout {
    static final int LOCATE = 1;
    static final int EVENT_CODE = 11;
    static final int TRADING_STATE = 19;
    static final int ORDER = 11;

    // Add Order, and the non-cross Trade.
    static final int SIDE = 19;
    static final int ADDED_SHARES = 20;
    static final int ADDED_PRICE = 32;
    static final int TRADE_MATCH = 36;

    // Order Executed, with a price or without, and Order Cancel.
    static final int REMOVED_SHARES = 19;
    static final int EXECUTION_MATCH = 23;
    static final int PRINTABLE = 31;
    static final int EXECUTION_PRICE = 32;

    static final int NEW_ORDER = 19;
    static final int NEW_SHARES = 27;
    static final int NEW_PRICE = 31;

    static final int CROSS_SHARES = 11;
    static final int CROSS_PRICE = 27;
    static final int CROSS_MATCH = 31;
    static final int CROSS_TYPE = 39;

    static final int BUSTED_MATCH = 11;

    static final int SYMBOL_LENGTH = 8;

    private static final long NANOS_PER_DAY = TimeUnit.DAYS.toNanos(1);
    private static final long FOUR_TO_EIGHT_DECIMALS = 10_000;
    private static final long SPACES = 0x2020202020202020L;
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final byte[] LENGTHS = new byte[256];
    private static final byte[] SYMBOL_OFFSETS = new byte[256];

    static {
        describe("SW", 12, 0);
        describe("R", 39, 11);
        describe("H", 25, 11);
        describe("YN", 20, 11);
        describe("L", 26, 15);
        describe("V", 35, 0);
        describe("K", 28, 11);
        describe("J", 35, 11);
        describe("h", 21, 11);
        describe("A", 36, 24);
        describe("F", 40, 24);
        describe("E", 31, 0);
        describe("C", 36, 0);
        describe("X", 23, 0);
        describe("DB", 19, 0);
        describe("U", 35, 0);
        describe("P", 44, 24);
        describe("Q", 40, 19);
        describe("I", 50, 28);
        describe("O", 48, 11);
    }

    private ItchLayout() {}

    /** Returns the length of a type of message, or 0 if version 5.0 has no such type. */
    static int length(byte type) {
        return LENGTHS[type & 0xff];
    }

    /** Returns where a type of message has its symbol, or 0. */
    static int symbolOffset(byte type) {
        return SYMBOL_OFFSETS[type & 0xff];
    }

    static int uint16(DirectBuffer buffer, int at) {
        return buffer.getShort(at, BIG_ENDIAN) & 0xffff;
    }

    static long uint32(DirectBuffer buffer, int at) {
        return buffer.getInt(at, BIG_ENDIAN) & 0xffff_ffffL;
    }

    static long int64(DirectBuffer buffer, int at) {
        return buffer.getLong(at, BIG_ENDIAN);
    }

    static long price(DirectBuffer buffer, int at) {
        return uint32(buffer, at) * FOUR_TO_EIGHT_DECIMALS;
    }

    /** Returns a message's timestamp: the six bytes after its two-byte tracking number. */
    static long sinceMidnightNs(DirectBuffer buffer, int message) {
        return int64(buffer, message + 3) & 0xffff_ffff_ffffL;
    }

    /** Checks a message of at least one byte. It may be longer than its type needs, or of an unknown type. */
    static void check(DirectBuffer buffer, int at, int length) {
        byte type = buffer.getByte(at);
        int needed = length(type);
        if (needed == 0) {
            if (!Character.isLetter(type)) {
                throw new MalformedPacketException("byte " + (type & 0xff) + " is not an ITCH message type");
            }
            return;
        }
        if (length < needed) {
            throw malformed(type, "has " + length + " bytes, but needs " + needed);
        }
        if (sinceMidnightNs(buffer, at) >= NANOS_PER_DAY) {
            throw malformed(type, "has a timestamp beyond the end of the day");
        }
        int symbol = symbolOffset(type);
        if (symbol != 0 && !isText(buffer.getLong(at + symbol))) {
            throw malformed(type, "has a symbol that is blank or not text");
        }
        switch (type) {
            case 'A', 'F' -> {
                byte side = buffer.getByte(at + SIDE);
                if (side != 'B' && side != 'S') {
                    throw malformed(type, "is neither a buy nor a sell");
                }
            }
            case 'Q' -> {
                if (int64(buffer, at + CROSS_SHARES) < 0) {
                    throw malformed(type, "has an impossible number of shares");
                }
            }
            default -> {}
        }
    }

    /** A byte below a space borrows in the subtraction, and so gets the high bit that one above ASCII has. */
    private static boolean isText(long symbol) {
        return symbol != SPACES && ((symbol | (symbol - SPACES)) & HIGH_BITS) == 0;
    }

    private static MalformedPacketException malformed(byte type, String fault) {
        return new MalformedPacketException("an ITCH message of type " + (char) type + " " + fault);
    }

    private static void describe(String types, int length, int symbolOffset) {
        types.chars().forEach(type -> {
            LENGTHS[type] = (byte) length;
            SYMBOL_OFFSETS[type] = (byte) symbolOffset;
        });
    }
}
