package io.levelwire.benchmarks.venue;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.gateway.venue.Venue;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.b3.B3Venue;
import io.levelwire.gateway.venue.dbn.DbnVenue;
import io.levelwire.gateway.venue.itch.ItchVenue;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.concurrent.TimeUnit;
import org.agrona.MutableDirectBuffer;

/** Writes a simulated order's events in each protocol that has a book by order. Each goes into zeroed bytes. */
enum OrderEncoding {
    /** Records of Nasdaq's file format. */
    ITCH {
        @Override
        Venue venue() {
            return new ItchVenue();
        }

        @Override
        int write(Event event, MutableDirectBuffer out, int at) {
            out.putShort(at + 1, (short) event.instrument, BIG_ENDIAN);
            out.putLong(at + 3, event.number * 1000, BIG_ENDIAN);
            out.putLong(at + 11, event.order, BIG_ENDIAN);
            if (event.kind == Kind.DELETE) {
                out.putByte(at, (byte) 'D');
                return 19;
            }
            if (event.kind == Kind.FILL) {
                out.putByte(at, (byte) 'E');
                out.putInt(at + 19, SIZE, BIG_ENDIAN);
                return 31;
            }
            out.putByte(at, (byte) 'A');
            out.putByte(at + 19, (byte) (event.isBuy ? 'B' : 'S'));
            out.putInt(at + 20, SIZE, BIG_ENDIAN);
            out.putStringWithoutLengthAscii(at + 24, "S       ");
            out.putNaturalIntAscii(at + 25, event.instrument);
            out.putInt(at + 32, event.cents * 100, BIG_ENDIAN);
            return 36;
        }
    },

    /** Packets of schema 2.2, with one event each. */
    B3 {
        @Override
        Venue venue() {
            return new B3Venue();
        }

        @Override
        VenuePacket.Kind packetKind() {
            return VenuePacket.Kind.CAPTURED;
        }

        @Override
        int write(Event event, MutableDirectBuffer out, int at) {
            out.putShort(at + 2, (short) 1, LITTLE_ENDIAN);
            out.putInt(at + 4, (int) event.number, LITTLE_ENDIAN);
            out.putLong(at + 8, event.timeNs(), LITTLE_ENDIAN);
            int end = at + 16;
            if (event.kind == Kind.FILL) {
                int trade = message(event, out, end, 53, 56, 44);
                out.putLong(trade + 12, event.cents * 100L, LITTLE_ENDIAN);
                out.putLong(trade + 20, SIZE, LITTLE_ENDIAN);
                end = trade + 56;
            }
            boolean isNew = event.kind == Kind.ADD;
            int length = isNew ? 72 : 52;
            int block = message(event, out, end, isNew ? 50 : 51, length, isNew ? 56 : 32);
            out.putByte(block + 8, (byte) END_OF_EVENT);
            out.putByte(block + 10, (byte) (event.isBuy ? '0' : '1'));
            out.putLong(block + (isNew ? 12 : 44), event.cents * 100L, LITTLE_ENDIAN);
            out.putLong(block + (isNew ? 20 : 16), SIZE, LITTLE_ENDIAN);
            out.putLong(block + (isNew ? 44 : 24), event.order, LITTLE_ENDIAN);
            return block + length - at;
        }

        /** Starts a message, and returns where its block is. */
        private int message(Event event, MutableDirectBuffer out, int at, int template, int length, int timeAt) {
            out.putInt(at, 0xEB50 << 16 | (12 + length), LITTLE_ENDIAN);
            out.putInt(at + 4, template << 16 | length, LITTLE_ENDIAN);
            out.putInt(at + 8, 16 << 16 | 2, LITTLE_ENDIAN);
            out.putLong(at + 12, event.instrument, LITTLE_ENDIAN);
            out.putLong(at + 12 + timeAt, event.timeNs(), LITTLE_ENDIAN);
            return at + 12;
        }
    },

    /** Records of the schema MBO, version 3. */
    DBN {
        @Override
        Venue venue() {
            return new DbnVenue();
        }

        @Override
        byte[] metadata() {
            return ByteBuffer.allocate(128)
                    .order(LITTLE_ENDIAN)
                    .put(new byte[] {'D', 'B', 'N', 3})
                    .putInt(120)
                    .putShort(53, (short) 71)
                    .array();
        }

        @Override
        int write(Event event, MutableDirectBuffer out, int at) {
            out.putByte(at, (byte) (56 / 4));
            out.putByte(at + 1, (byte) 0xa0);
            out.putInt(at + 4, event.instrument, LITTLE_ENDIAN);
            out.putLong(at + 8, event.timeNs(), LITTLE_ENDIAN);
            out.putLong(at + 16, event.order, LITTLE_ENDIAN);
            out.putLong(at + 24, event.cents * 10_000_000L, LITTLE_ENDIAN);
            out.putInt(at + 32, SIZE, LITTLE_ENDIAN);
            out.putByte(at + 36, (byte) END_OF_EVENT);
            out.putByte(at + 38, (byte) (event.kind == Kind.ADD ? 'A' : 'C'));
            out.putByte(at + 39, (byte) (event.isBuy ? 'B' : 'A'));
            out.putLong(at + 40, event.timeNs(), LITTLE_ENDIAN);
            return 56;
        }
    };

    static final LocalDate DATE = LocalDate.of(2025, 6, 3);
    static final int MAX_LENGTH = 160;

    private static final long START_NS = TimeUnit.DAYS.toNanos(DATE.toEpochDay());
    private static final int SIZE = 100;
    private static final int END_OF_EVENT = 0x80;

    enum Kind {
        ADD,
        DELETE,
        FILL
    }

    /** What happens to an order. It is reused. */
    static final class Event {
        long number;
        Kind kind = Kind.ADD;
        int instrument;
        long order;
        boolean isBuy;
        int cents;

        long timeNs() {
            return START_NS + number * 1000;
        }
    }

    abstract Venue venue();

    /** Returns the length that it has written. */
    abstract int write(Event event, MutableDirectBuffer out, int at);

    VenuePacket.Kind packetKind() {
        return VenuePacket.Kind.FILE_RECORD;
    }

    /** Returns what must come before the first event, if anything. */
    byte[] metadata() {
        return new byte[0];
    }
}
