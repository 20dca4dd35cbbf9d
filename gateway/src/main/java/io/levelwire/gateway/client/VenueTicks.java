package io.levelwire.gateway.client;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.BookState;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.venue.BookStatus;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueListener;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns a venue's market data into the appliance's numbered ticks and closes. Only a close or a bust allocates. Not thread-safe. */
public final class VenueTicks implements VenueListener {
    /** So many busts are named one by one. All are counted. */
    private static final int MAX_NAMED_BUSTS = 100;

    private final TickWriter writer;
    private final Consumer<String> warnings;
    private @Nullable MarketDataIngress ingress;
    private @Nullable FileFeed feed;
    private long ticks;
    private long busts;
    private @Nullable LocalDate lastCloseDate;

    public VenueTicks(TickWriter writer, Consumer<String> warnings) {
        this.writer = writer;
        this.warnings = warnings;
    }

    /** Must come before any market data. Ticks go through the feed, which paces them and sends a clock ahead of a long step. */
    public void sendTo(MarketDataIngress newIngress, FileFeed newFeed) {
        ingress = newIngress;
        feed = newFeed;
    }

    @Override
    public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {
        send(timeNs, writer.trade(timeNs, instrument.key(), price));
    }

    @Override
    public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {
        send(timeNs, writer.quote(timeNs, instrument.key(), bid, ask));
    }

    @Override
    public void onHalt(long timeNs, VenueInstrument instrument, boolean halted) {
        send(timeNs, writer.halt(timeNs, instrument.key(), halted));
    }

    @Override
    public void onBookStatus(long timeNs, VenueInstrument instrument, BookStatus status) {
        BookState state =
                switch (status) {
                    case UNKNOWN -> BookState.UNKNOWN;
                    case REBUILT -> BookState.REBUILT;
                    case INTACT -> BookState.INTACT;
                };
        send(timeNs, writer.bookStatus(timeNs, instrument.key(), state));
    }

    @Override
    public void onClose(long timeNs, VenueInstrument instrument, int epochDay, long price) {
        LocalDate date = LocalDate.ofEpochDay(epochDay);
        ClosingPrices close;
        try {
            BigDecimal shortest = BigDecimal.valueOf(price, Prices.DECIMALS).stripTrailingZeros();
            close = new ClosingPrices(
                    date,
                    List.of(new ClosingPrices.Entry(
                            instrument.symbol(), shortest.setScale(Math.max(0, shortest.scale())))));
        } catch (RefusalException e) {
            warnings.accept(
                    "the close of " + SafeText.of(instrument.symbol()) + " on " + date + " is left out: " + e.text());
            return;
        }
        lastCloseDate = lastCloseDate == null || date.isAfter(lastCloseDate) ? date : lastCloseDate;
        requireNonNull(ingress).send(close);
    }

    @Override
    public void onBust(long timeNs, VenueInstrument instrument, long price) {
        if (price != Prices.NO_NEWS) {
            send(timeNs, writer.bust(timeNs, instrument.key(), price));
        }
        if (++busts <= MAX_NAMED_BUSTS) {
            warnings.accept("the exchange took back a trade in " + SafeText.of(instrument.symbol()) + " at "
                    + Instant.ofEpochSecond(0, timeNs)
                    + (price == Prices.NO_NEWS
                            ? "; it is not known to be the latest, so the price stays: if it is, send `ctl bust`"
                            : "; it was the latest, so the appliance is told to take it back"));
        }
    }

    /** Returns how many ticks it has numbered. */
    public long ticks() {
        return ticks;
    }

    /** Returns the input that ends the last day with a tick or a close. */
    public EndOfDay end() {
        return new EndOfDay(lastCloseDate);
    }

    private void send(long timeNs, int length) {
        ticks++;
        requireNonNull(feed).send(timeNs, writer.buffer(), length);
    }
}
