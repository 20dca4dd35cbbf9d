package io.levelwire.engine.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.levelwire.engine.input.InputMessage;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Reads what {@link StateWriter} wrote. The bytes are trusted: whoever stores them keeps a checksum. */
public final class StateReader {
    private static final int RECENT_VALUES = 256;

    private final byte[] bytes;
    private int at;

    /** Values that were read lately, by hash. Made on first use, since many readers are of a few integers. */
    private @Nullable Object @Nullable [] recent;

    public StateReader(byte[] bytes) {
        this.bytes = bytes;
    }

    public boolean isAtEnd() {
        return at == bytes.length;
    }

    public long integer() {
        long raw = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[at++];
            raw |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return (raw >>> 1) ^ -(raw & 1);
            }
        }
    }

    public int small() {
        return Math.toIntExact(integer());
    }

    public boolean flag() {
        return integer() != 0;
    }

    public double real() {
        return Double.longBitsToDouble(integer());
    }

    public byte[] bytes() {
        int length = small();
        Objects.checkFromIndexSize(at, length, bytes.length);
        at += length;
        return Arrays.copyOfRange(bytes, at - length, at);
    }

    public String text() {
        return new String(bytes(), UTF_8);
    }

    public BigDecimal decimal() {
        int scale = small();
        BigInteger unscaled = new BigInteger(bytes());
        return shared(
                unscaled.bitLength() < Long.SIZE
                        ? BigDecimal.valueOf(unscaled.longValue(), scale)
                        : new BigDecimal(unscaled, scale),
                BigDecimal.class);
    }

    public LocalDate date() {
        return shared(LocalDate.ofEpochDay(integer()), LocalDate.class);
    }

    public InputMessage message() {
        byte[] message = bytes();
        return new InputMessage(new UnsafeBuffer(message), 0, message.length);
    }

    public <T> @Nullable T optional(Supplier<T> reader) {
        return flag() ? reader.get() : null;
    }

    public void each(Runnable reader) {
        for (int left = small(); left > 0; left--) {
            reader.run();
        }
    }

    public <T> List<T> list(Supplier<T> reader) {
        List<T> items = new ArrayList<>();
        each(() -> items.add(reader.get()));
        return items;
    }

    public Map<String, BigDecimal> decimals() {
        Map<String, BigDecimal> values = new TreeMap<>();
        each(() -> values.put(text(), decimal()));
        return values;
    }

    /** Returns an equal value that was read lately, if there is one: what was one object before a snapshot is one after it. */
    private <T> T shared(T value, Class<T> type) {
        recent = recent == null ? new Object[RECENT_VALUES] : recent;
        int slot = Math.floorMod(value.hashCode(), RECENT_VALUES);
        Object known = recent[slot];
        if (known != null && known.equals(value)) {
            return type.cast(known);
        }
        recent[slot] = value;
        return value;
    }
}
