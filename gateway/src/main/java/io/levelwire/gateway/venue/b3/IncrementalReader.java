package io.levelwire.gateway.venue.b3;

import io.levelwire.gateway.venue.VenueContext;
import org.agrona.DirectBuffer;

/** Reads a channel's incremental stream, once it is in order. */
final class IncrementalReader implements SequencedStream.Reader {
    private static final int TRADE_CONDITION = 10;
    private static final int TRADE_PRICE = 12;
    private static final int TRADE_SIZE = 20;
    private static final int TRADE_ID = 28;
    private static final int TRADE_SUBTYPE = 42;
    private static final int SUBTYPE_SINCE_VERSION = 7;
    private static final int OUT_OF_SEQUENCE = 1 << 3;
    private static final int LEG_TRADE = 102;

    private final VenueContext context;
    private final ChannelBooks books;
    private final ReferenceReader reference;
    private final UmdfMessage message = new UmdfMessage();
    private final BookChange change = new BookChange();

    IncrementalReader(VenueContext context, ChannelBooks books, ReferenceReader reference) {
        this.context = context;
        this.books = books;
        this.reference = reference;
    }

    @Override
    public void onStart(int version, long first, long sentNs) {
        books.onStart(version, first, sentNs);
    }

    @Override
    public void onGap(long from, long to) {
        books.onGap(to - 1);
    }

    @Override
    public void onPacket(long sequence, int repeated, DirectBuffer buffer, int offset, int length) {
        long sentNs = UmdfPacket.sentNs(buffer, offset);
        message.wrap(buffer, offset, length);
        while (message.next()) {
            books.advance(sequence, message.timeNs(), sentNs);
            switch (message.template()) {
                case DEFINITION, OLD_DEFINITION -> reference.define(message);
                case GROUP_PHASE -> reference.readPhase(message, books.timeNs(), false);
                case CHANNEL_RESET -> books.reset();
                case SEQUENCE_RESET, HEARTBEAT, NEWS, SNAPSHOT_HEADER, SNAPSHOT_ORDERS, UNKNOWN -> {}
                default -> readOfInstrument();
            }
            if (message.endsEvent()) {
                books.publish();
            }
        }
    }

    private void readOfInstrument() {
        B3Instrument instrument = books.find(message.securityId());
        if (instrument == null) {
            books.leaveOut(message.securityId());
            return;
        }
        if (!instrument.hasJoinedGroup) {
            reference.joinGroup(instrument);
        }
        if (message.template() == UmdfTemplate.EMPTY_BOOK) {
            books.empty(instrument);
            return;
        }
        books.follow(instrument, message.rptSeq());
        switch (message.template()) {
            case ORDER, DELETE_ORDER, MASS_DELETE -> books.change(instrument, change.read(message));
            case TRADE -> readTrade(instrument);
            case TRADE_BUST ->
                context.output()
                        .bust(
                                books.timeNs(),
                                instrument.name,
                                message.uint32(TRADE_ID),
                                instrument.fromFourDecimals(message.int64(TRADE_PRICE)));
            default -> reference.readState(message, instrument, books.timeNs(), false);
        }
    }

    private void readTrade(B3Instrument instrument) {
        boolean isLeg = message.version() >= SUBTYPE_SINCE_VERSION && message.uint8(TRADE_SUBTYPE) == LEG_TRADE;
        if (!isLeg && (message.uint16(TRADE_CONDITION) & OUT_OF_SEQUENCE) == 0) {
            context.output()
                    .trade(
                            books.timeNs(),
                            instrument.name,
                            instrument.fromFourDecimals(message.int64(TRADE_PRICE)),
                            Math.max(0, message.int64(TRADE_SIZE)),
                            message.uint32(TRADE_ID));
        }
    }
}
