package io.levelwire.gateway.venue.b3;

import io.levelwire.gateway.venue.MalformedPacketException;

/** One change to a book, from an incremental message, from a snapshot or from the queue. It is reused. */
final class BookChange {
    static final int NEW = 0;
    static final int CHANGE = 1;
    static final int DELETE = 2;

    /** Deletes a side from a position down; B3 sends 1, for all of it. */
    static final int DELETE_THRU = 3;

    /** Deletes a side from a position up to the best. */
    static final int DELETE_FROM = 4;

    static final int OVERLAY = 5;

    /** How many longs hold one. */
    static final int WIDTH = 3;

    private static final int ACTION = 9;
    private static final int SIDE = 10;
    private static final int BUYS = 1 << 8;
    private static final int POSITIONED = 1 << 9;

    int action;
    boolean isBuy;

    /** Whether it is of a schema before 2.0. */
    boolean hasPosition;

    int position;
    long id;

    /** Has four decimals, or is {@link UmdfMessage#NO_PRICE} for a market order. */
    long price;

    static void check(UmdfMessage message) {
        checkSide(message.uint8(SIDE));
        int action = action(message);
        if (action > OVERLAY
                || (message.template() == UmdfTemplate.MASS_DELETE && action != DELETE_THRU && action != DELETE_FROM)) {
            throw new MalformedPacketException(
                    "template " + message.template().id + " has the update action " + action);
        }
    }

    static void checkSide(int side) {
        if (side != '0' && side != '1') {
            throw new MalformedPacketException("an order's entry type is " + side + ", which is neither bid nor offer");
        }
    }

    BookChange read(UmdfMessage message) {
        action = action(message);
        isBuy = message.uint8(SIDE) == '0';
        hasPosition = message.hasPositions();
        if (message.template() == UmdfTemplate.ORDER) {
            return set(message.uint32(28), message.int64(44), message.int64(12));
        }
        return set(
                message.uint32(12),
                message.template() == UmdfTemplate.DELETE_ORDER ? message.int64(24) : 0,
                UmdfMessage.NO_PRICE);
    }

    /** Reads the order of a snapshot that starts at an offset. */
    BookChange readEntry(UmdfMessage message, int at) {
        action = NEW;
        isBuy = message.uint8(at + SnapshotReader.ENTRY_SIDE) == '0';
        hasPosition = message.hasPositions();
        return set(message.uint32(at + 16), message.int64(at + 32), message.int64(at));
    }

    void store(long[] to, int at) {
        to[at] = (long) position << Integer.SIZE | (hasPosition ? POSITIONED : 0) | (isBuy ? BUYS : 0) | action;
        to[at + 1] = id;
        to[at + 2] = price;
    }

    BookChange load(long[] from, int at) {
        action = (int) from[at] & 0xff;
        isBuy = (from[at] & BUYS) != 0;
        hasPosition = (from[at] & POSITIONED) != 0;
        return set(from[at] >>> Integer.SIZE, from[at + 1], from[at + 2]);
    }

    private BookChange set(long newPosition, long newId, long newPrice) {
        position = (int) Math.min(newPosition, Integer.MAX_VALUE);
        id = newId;
        price = newPrice;
        return this;
    }

    private static int action(UmdfMessage message) {
        return message.template() == UmdfTemplate.DELETE_ORDER ? DELETE : message.uint8(ACTION);
    }
}
