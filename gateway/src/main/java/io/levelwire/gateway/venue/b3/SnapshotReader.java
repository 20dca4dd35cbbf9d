package io.levelwire.gateway.venue.b3;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Reads a channel's snapshot stream. An instrument's orders are collected, and replace its book only when all have come. */
final class SnapshotReader implements SequencedStream.Reader {
    static final int ENTRY_SIDE = 40;

    /** Where a snapshot stands in the incremental stream. */
    static final class Header {
        long sequence;

        /** The sequence version, or 0 before schema 2.0. */
        int version;

        long rptSeq;
        long sentNs;
    }

    private static final int LAST_SEQUENCE = 8;
    private static final int BIDS = 16;
    private static final int OFFERS = 20;
    private static final int LAST_RPT_SEQ = 28;
    private static final int LAST_VERSION = 32;

    private final VenueContext context;
    private final ChannelBooks books;
    private final ReferenceReader reference;
    private final UmdfMessage message = new UmdfMessage();
    private final BookChange order = new BookChange();
    private final Header header = new Header();
    private @Nullable B3Instrument collecting;
    private long[] orders = new long[0];
    private int count;
    private long bidsLeft;
    private long offersLeft;

    SnapshotReader(VenueContext context, ChannelBooks books, ReferenceReader reference) {
        this.context = context;
        this.books = books;
        this.reference = reference;
    }

    static void checkOrders(UmdfMessage message) {
        int group = message.blockLength();
        int first = group + UmdfMessage.GROUP_HEADER_LENGTH;
        if (first > message.bodyLength()) {
            throw new MalformedPacketException("a snapshot's message ends before its orders");
        }
        int width = message.uint16(group);
        int entries = message.uint8(group + 2);
        if ((entries > 0 && width <= ENTRY_SIDE) || first + entries * width > message.bodyLength()) {
            throw new MalformedPacketException("a snapshot has " + entries + " orders of " + width + " bytes in "
                    + (message.bodyLength() - first) + " bytes");
        }
        for (int i = 0; i < entries; i++) {
            BookChange.checkSide(message.uint8(first + i * width + ENTRY_SIDE));
        }
    }

    @Override
    public void onStart(int version, long first, long sentNs) {
        collecting = null;
        books.expectSnapshots();
    }

    @Override
    public void onGap(long from, long to) {
        collecting = null;
    }

    @Override
    public void onPacket(long sequence, int repeated, DirectBuffer buffer, int offset, int length) {
        long sentNs = UmdfPacket.sentNs(buffer, offset);
        message.wrap(buffer, offset, length);
        while (message.next()) {
            switch (message.template()) {
                case SNAPSHOT_HEADER -> begin(sentNs);
                case SNAPSHOT_ORDERS -> collect();
                default -> reference.readRepeated(message, sentNs);
            }
            B3Instrument instrument = collecting;
            if (instrument != null && bidsLeft == 0 && offersLeft == 0) {
                collecting = null;
                // The incremental stream has gone on meanwhile, and a definition may have replaced the instrument.
                if (books.needs(instrument, header) && instrument.equals(books.find(instrument.name.id()))) {
                    books.rebuild(instrument, header, orders, count);
                }
            }
        }
    }

    private void begin(long sentNs) {
        header.sequence = message.uint32(LAST_SEQUENCE);
        header.rptSeq = message.uint32(LAST_RPT_SEQ);
        header.version = !message.hasPositions() && message.blockLength() >= LAST_VERSION + Short.BYTES
                ? message.uint16(LAST_VERSION)
                : 0;
        header.sentNs = sentNs;
        bidsLeft = message.uint32(BIDS);
        offersLeft = message.uint32(OFFERS);
        count = 0;
        collecting = books.find(message.securityId());
        if (collecting == null) {
            books.noteUnnamed(message.securityId());
            return;
        }
        collecting.latestSnapshotSequence = header.sequence;
        if ((bidsLeft + offersLeft) * BookChange.WIDTH * Long.BYTES
                > context.limits().recoveryBytes()) {
            context.counters().increment(VenueCounter.BOOK_OVERFLOWS);
            collecting = null;
        }
    }

    private void collect() {
        int group = message.blockLength();
        int width = message.uint16(group);
        int entries = message.uint8(group + 2);
        if (collecting == null || collecting.name.id() != message.securityId() || entries > bidsLeft + offersLeft) {
            collecting = null;
            return;
        }
        if ((count + entries) * BookChange.WIDTH > orders.length) {
            orders = Arrays.copyOf(
                    orders, (int) Math.min(2L * (count + entries), count + bidsLeft + offersLeft) * BookChange.WIDTH);
        }
        for (int i = 0; i < entries; i++) {
            order.readEntry(message, group + UmdfMessage.GROUP_HEADER_LENGTH + i * width)
                    .store(orders, count++ * BookChange.WIDTH);
            if (order.isBuy) {
                bidsLeft--;
            } else {
                offersLeft--;
            }
        }
    }
}
