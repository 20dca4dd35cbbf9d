package io.levelwire.gateway.venue.cme;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;

/** One instrument's last message from the snapshot feed. */
final class BookSnapshot {
    static final int SECURITY_ID = 8;

    final PriceLadder bids = new PriceLadder(1);
    final PriceLadder offers = new PriceLadder(1);

    /** The last incremental packet that it includes. */
    long sequence;

    long rptSeq;
    long timeNs;
    int status;

    /** Whether a channel keeps it until its packets have caught up. */
    boolean isWaiting;

    void read(DirectBuffer buffer, CmeTemplate template, int block, int group, int depth) {
        sequence = CmeFraming.uint32(buffer, block);
        rptSeq = CmeFraming.uint32(buffer, block + 12);
        timeNs = buffer.getLong(block + 16, LITTLE_ENDIAN);
        status = buffer.getByte(block + 34) & 0xFF;
        bids.resize(depth);
        offers.resize(depth);
        bids.fill(PriceLadder.EMPTY);
        offers.fill(PriceLadder.EMPTY);
        int header = CmeFraming.groupHeader(buffer, group);
        int entry = group + CmeFraming.GROUP_HEADER;
        for (int left = CmeFraming.entryCount(header); left > 0; left--, entry += CmeFraming.entryLength(header)) {
            // MDEntryType is the last field that is read.
            int type = buffer.getByte(entry + template.entryNeeded() - 1);
            if (type == InstrumentBook.BID || type == InstrumentBook.OFFER) {
                (type == InstrumentBook.BID ? bids : offers)
                        .apply(
                                PriceLadder.OVERLAY,
                                buffer.getByte(entry + template.detail()),
                                template.price(buffer, entry));
            }
        }
    }
}
