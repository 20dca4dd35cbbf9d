package io.levelwire.gateway.venue;

import io.levelwire.codecs.wire.Prices;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Keeps a venue's market data as short lines, such as {@code ESZ2015 trade 2078 x 11}, and the time of each. */
public final class RecordingListener implements VenueListener {
    private final List<String> events = new ArrayList<>();
    private final List<Long> timesNs = new ArrayList<>();

    public List<String> events() {
        return events;
    }

    public List<Long> timesNs() {
        return timesNs;
    }

    @Override
    public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {
        add(timeNs, instrument, "trade " + text(price) + " x " + size);
    }

    @Override
    public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {
        add(timeNs, instrument, "quote " + text(bid) + " " + text(ask));
    }

    @Override
    public void onHalt(long timeNs, VenueInstrument instrument, boolean halted) {
        add(timeNs, instrument, halted ? "halted" : "resumed");
    }

    @Override
    public void onClose(long timeNs, VenueInstrument instrument, int epochDay, long price) {
        add(timeNs, instrument, "close " + LocalDate.ofEpochDay(epochDay) + " " + text(price));
    }

    @Override
    public void onBust(long timeNs, VenueInstrument instrument, long price) {
        add(timeNs, instrument, price == Prices.NO_NEWS ? "bust" : "bust " + text(price));
    }

    @Override
    public void onBookStatus(long timeNs, VenueInstrument instrument, BookStatus status) {
        add(timeNs, instrument, "book " + status);
    }

    private void add(long timeNs, VenueInstrument instrument, String event) {
        timesNs.add(timeNs);
        events.add(instrument.symbol() + " " + event);
    }

    private static String text(long price) {
        if (price == Prices.NO_NEWS || price == Prices.WITHDRAWN) {
            return price == Prices.NO_NEWS ? "?" : "-";
        }
        return BigDecimal.valueOf(price, Prices.DECIMALS).stripTrailingZeros().toPlainString();
    }
}
