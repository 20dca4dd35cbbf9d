package io.levelwire.gateway.venue.dbn;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** Builds simulated DBN of version 2, with a {@code ts_out} after each record. Prices are whole numbers. */
final class DbnRecords {
    static final long NONE = Long.MAX_VALUE;
    private static final int SYMBOL_WIDTH = 71;

    /** A symbol's instrument from one date, such as 19700101, until another. */
    record Interval(String symbol, int from, int until, int id) {}

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int id = 1;
    int publisher = 1;
    long eventNs = 10;
    long receiveNs = 20;

    DbnRecords metadata(int schema, Interval... intervals) {
        ByteBuffer out = ByteBuffer.allocate(128 + intervals.length * (2 * SYMBOL_WIDTH + 12))
                .order(LITTLE_ENDIAN);
        out.put("DBN\2".getBytes(US_ASCII)).putInt(out.capacity() - 8).putShort(24, (short) schema);
        out.put(50, (byte) 1)
                .put(52, (byte) 1)
                .putShort(53, (short) SYMBOL_WIDTH)
                .position(124)
                .putInt(intervals.length);
        for (Interval interval : intervals) {
            out.put(text(interval.symbol())).putInt(1).putInt(interval.from()).putInt(interval.until());
            out.put(text(Integer.toString(interval.id())));
        }
        return add(out);
    }

    DbnRecords mapping(String input, String output) {
        return add(start(0x16, 176).put(17, text(input)).put(89, text(output)));
    }

    DbnRecords future(String symbol, int year, int month) {
        return add(start(0x13, 400)
                .putLong(receiveNs)
                .putShort(180, (short) year)
                .put(200, text(symbol))
                .put(374, (byte) 'F')
                .put(383, (byte) month));
    }

    DbnRecords order(char action, char side, long order, long price, int size, int flags) {
        return add(start(0xa0, 56)
                .putLong(order)
                .putLong(scaled(price))
                .putInt(size)
                .putShort((short) flags)
                .put((byte) action)
                .put((byte) side)
                .putLong(receiveNs));
    }

    DbnRecords trade(long price) {
        return add(priced(0, 48, 'T', price, 0));
    }

    DbnRecords levels(int type, char action, long price, long bid, long ask, int flags) {
        return add(priced(type, type == 10 ? 368 : 80, action, price, flags)
                .putLong(48, scaled(bid))
                .putLong(56, scaled(ask)));
    }

    DbnRecords status(int action) {
        return add(start(0x12, 40).putLong(receiveNs).putShort((short) action));
    }

    DbnRecords settlement(int epochDay, long price, int updateAction, int flags) {
        return add(start(0x18, 64)
                .putLong(receiveNs)
                .putLong(TimeUnit.DAYS.toNanos(epochDay))
                .putLong(scaled(price))
                .putShort(52, (short) 3)
                .put(56, (byte) updateAction)
                .put(57, (byte) flags));
    }

    byte[] toBytes() {
        return bytes.toByteArray();
    }

    private ByteBuffer priced(int type, int length, char action, long price, int flags) {
        return start(type, length)
                .putLong(scaled(price))
                .putInt(1)
                .put((byte) action)
                .put(30, (byte) flags)
                .putLong(32, receiveNs);
    }

    private ByteBuffer start(int type, int length) {
        ByteBuffer out = ByteBuffer.allocate(length + Long.BYTES).order(LITTLE_ENDIAN);
        return out.put((byte) (out.capacity() / 4))
                .put((byte) type)
                .putShort((short) publisher)
                .putInt(id)
                .putLong(eventNs);
    }

    private DbnRecords add(ByteBuffer record) {
        bytes.write(record.array(), record.arrayOffset(), record.capacity());
        return this;
    }

    private static long scaled(long price) {
        return price == NONE ? NONE : price * 1_000_000_000;
    }

    private static byte[] text(String text) {
        return Arrays.copyOf(text.getBytes(US_ASCII), SYMBOL_WIDTH);
    }
}
