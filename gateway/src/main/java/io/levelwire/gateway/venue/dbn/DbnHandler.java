package io.levelwire.gateway.venue.dbn;

import static io.levelwire.gateway.venue.dbn.DbnLayout.int64;
import static io.levelwire.gateway.venue.dbn.DbnLayout.uint16;
import static io.levelwire.gateway.venue.dbn.DbnLayout.uint32;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.BookStatus;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenueOutput;
import io.levelwire.gateway.venue.VenuePacket;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Decodes the metadata and records of DBN files, one file after another. Not thread-safe. */
final class DbnHandler implements VenueHandler {
    private static final int SETTLEMENT = 3;
    private static final int NEW_STATISTIC = 1;
    private static final int FINAL = 1;
    private static final int TRADING = 7;
    private static final int HALT = 8;
    private static final int PAUSE = 9;
    private static final int SUSPEND = 10;

    private final VenueOutput output;
    private final VenueCounters counters;
    private final DbnSymbology symbology;

    /** Records with price levels leave out changes below those levels, and so perhaps the record that ends an event. */
    private final List<DbnInstrument> pending = new ArrayList<>();

    private long pendingNs;
    private @Nullable DbnMetadata metadata;

    DbnHandler(VenueContext context) {
        output = context.output();
        counters = context.counters();
        symbology = new DbnSymbology(context);
    }

    @Override
    public void onPacket(VenuePacket packet) {
        if (packet.kind() != VenuePacket.Kind.FILE_RECORD) {
            throw new MalformedPacketException("DBN comes in Databento's files, not in UDP packets");
        }
        if (packet.length() >= DbnMetadata.PREFIX_LENGTH && DbnMetadata.startsAt(packet.buffer(), packet.offset())) {
            quotePending();
            metadata = new DbnMetadata(packet);
            symbology.startFile(metadata);
        } else if (metadata == null) {
            throw new MalformedPacketException("a DBN record comes before the metadata");
        } else if (packet.length() < DbnLayout.HEADER_LENGTH) {
            throw new MalformedPacketException(packet.length() + " bytes are too few for a DBN record");
        } else {
            onRecord(metadata, packet.buffer(), packet.offset(), packet.length());
        }
    }

    @Override
    public void finish() {
        quotePending();
    }

    private void onRecord(DbnMetadata file, DirectBuffer buffer, int at, int length) {
        int type = DbnLayout.uint8(buffer, at + DbnLayout.TYPE);
        DbnVersion version = file.version();
        int needed = DbnLayout.length(type, version);
        if (needed == 0) {
            return;
        }
        if (length < needed) {
            throw new MalformedPacketException(
                    "a DBN record of type " + type + " has " + length + " bytes, but needs " + needed);
        }
        // An undefined time is the largest unsigned number.
        long eventNs = int64(buffer, at + DbnLayout.EVENT_TIME);
        long receiveNs = int64(buffer, at + DbnLayout.receiveTime(type));
        eventNs = eventNs < 0 ? receiveNs : eventNs;
        receiveNs = receiveNs < 0 ? eventNs : receiveNs;
        if (eventNs != pendingNs) {
            quotePending();
        }
        symbology.advance(file, receiveNs);
        long id = uint32(buffer, at + DbnLayout.INSTRUMENT);
        if (type == DbnLayout.SYMBOL_MAPPING) {
            symbology.onMapping(id, buffer, at, version);
            return;
        }
        if (type == DbnLayout.DEFINITION) {
            symbology.onDefinition(id, buffer, at, version);
            return;
        }
        if (eventNs < 0) {
            throw new MalformedPacketException("a DBN record of type " + type + " has no time");
        }
        DbnInstrument instrument = symbology.find(id);
        if (instrument == null) {
            return;
        }
        switch (type) {
            case DbnLayout.MBO -> onOrder(instrument, buffer, at, eventNs, receiveNs);
            case DbnLayout.TRADE -> onTrade(instrument, type, buffer, at, eventNs);
            case DbnLayout.STATUS -> onStatus(instrument, buffer, at, eventNs);
            case DbnLayout.STATISTIC -> onStatistic(instrument, version.statistic(), buffer, at, eventNs);
            case DbnLayout.BBO_1S, DbnLayout.BBO_1M, DbnLayout.CBBO_1S, DbnLayout.CBBO_1M -> {
                setTop(instrument, type, buffer, at);
                instrument.quote(output, receiveNs);
            }
            default -> {
                if (type == DbnLayout.TCBBO || file.isTbbo()) {
                    setTop(instrument, type, buffer, at);
                    instrument.quote(output, eventNs);
                    onTrade(instrument, type, buffer, at, eventNs);
                } else {
                    onLevels(instrument, type, buffer, at, eventNs, receiveNs);
                }
            }
        }
    }

    private void onOrder(DbnInstrument instrument, DirectBuffer buffer, int at, long eventNs, long receiveNs) {
        int flags = buffer.getByte(at + DbnLayout.ORDER_FLAGS);
        long timeNs = (flags & DbnLayout.SNAPSHOT) != 0 ? receiveNs : eventNs;
        PublisherBook book = instrument.book(uint16(buffer, at + DbnLayout.PUBLISHER));
        boolean wasBad = book.isBad;
        boolean fits = book.apply(buffer, at, receiveNs);
        if (book.isBad != wasBad) {
            counters.increment(wasBad ? VenueCounter.REBUILDS : fits ? VenueCounter.GAPS : VenueCounter.BOOK_OVERFLOWS);
        }
        if (book.isBad) {
            output.bookStatus(timeNs, instrument.target, BookStatus.UNKNOWN);
        }
        if (buffer.getByte(at + DbnLayout.ORDER_ACTION) == 'T') {
            long price = DbnLayout.price(buffer, at + DbnLayout.ORDER_PRICE);
            trade(instrument, DbnLayout.MBO, price, uint32(buffer, at + DbnLayout.ORDER_SIZE), eventNs);
        }
        if ((flags & DbnLayout.LAST) != 0) {
            instrument.quote(output, timeNs);
        }
    }

    private void onLevels(
            DbnInstrument instrument, int type, DirectBuffer buffer, int at, long eventNs, long receiveNs) {
        int flags = buffer.getByte(at + DbnLayout.FLAGS);
        onTrade(instrument, type, buffer, at, eventNs);
        if ((flags & (DbnLayout.LAST | DbnLayout.SNAPSHOT)) != 0) {
            setTop(instrument, type, buffer, at);
            instrument.quote(output, (flags & DbnLayout.SNAPSHOT) != 0 ? receiveNs : eventNs);
        } else if (buffer.getByte(at + DbnLayout.ACTION) != 'T') {
            setTop(instrument, type, buffer, at);
            pendingNs = eventNs;
            if (!instrument.isPending) {
                instrument.isPending = true;
                pending.add(instrument);
            }
        }
    }

    private void quotePending() {
        for (int i = 0; i < pending.size(); i++) {
            pending.get(i).isPending = false;
            pending.get(i).quote(output, pendingNs);
        }
        pending.clear();
    }

    private void setTop(DbnInstrument instrument, int type, DirectBuffer buffer, int at) {
        boolean isConsolidated = type >= DbnLayout.CMBP_1 && type <= DbnLayout.TCBBO;
        PublisherBook book =
                instrument.book(isConsolidated ? DbnInstrument.CONSOLIDATED : uint16(buffer, at + DbnLayout.PUBLISHER));
        boolean wasBad = book.isBad;
        book.setTop(buffer, at);
        if (book.isBad && !wasBad) {
            counters.increment(VenueCounter.GAPS);
        }
    }

    private void onTrade(DbnInstrument instrument, int type, DirectBuffer buffer, int at, long eventNs) {
        if (buffer.getByte(at + DbnLayout.ACTION) == 'T') {
            long price = DbnLayout.price(buffer, at + DbnLayout.PRICE);
            trade(instrument, type, price, uint32(buffer, at + DbnLayout.SIZE), eventNs);
        }
    }

    private void trade(DbnInstrument instrument, int type, long price, long size, long eventNs) {
        if (price != Prices.WITHDRAWN && instrument.takesTrade(type, eventNs)) {
            output.trade(eventNs, instrument.target, price, size);
        }
    }

    private void onStatus(DbnInstrument instrument, DirectBuffer buffer, int at, long eventNs) {
        int action = uint16(buffer, at + DbnLayout.STATUS_ACTION);
        if (action == HALT || action == PAUSE || action == SUSPEND) {
            output.halt(eventNs, instrument.target, true);
        } else if (action == TRADING || buffer.getByte(at + DbnLayout.IS_TRADING) == 'Y') {
            output.halt(eventNs, instrument.target, false);
        }
    }

    private void onStatistic(
            DbnInstrument instrument, DbnVersion.Statistic layout, DirectBuffer buffer, int at, long eventNs) {
        long referenceNs = int64(buffer, at + DbnLayout.REFERENCE_TIME);
        long price = DbnLayout.price(buffer, at + DbnLayout.STATISTIC_PRICE);
        if (uint16(buffer, at + layout.type()) == SETTLEMENT
                && buffer.getByte(at + layout.updateAction()) == NEW_STATISTIC
                && (buffer.getByte(at + layout.flags()) & FINAL) != 0
                && referenceNs >= 0
                && price != Prices.WITHDRAWN) {
            output.close(eventNs, instrument.target, (int) (referenceNs / DbnLayout.NANOS_PER_DAY), price);
        }
    }
}
