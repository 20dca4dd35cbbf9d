package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Prices;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;

/** Takes each tick to the lines of its instrument. A tick of an instrument that no index holds costs one lookup. */
public final class TickRouter {
    private static final float LOAD_FACTOR = 0.35f;

    private final Long2ObjectHashMap<InstrumentPrice> prices = new Long2ObjectHashMap<>(64, LOAD_FACTOR);
    private final Long2ObjectHashMap<InstrumentPrice> rates = new Long2ObjectHashMap<>(64, LOAD_FACTOR);
    private final List<IntradayState> boards = new ArrayList<>();
    final CycleSnapshot recall = new CycleSnapshot(this, boards);
    private boolean gapOpen;
    private boolean keepsHalts;

    /** Java has no prefetch instruction, so memory is read instead. The sum keeps the JIT from leaving the reads out. */
    @SuppressWarnings("UnusedVariable")
    private long prefetched;

    public CycleSnapshot recall() {
        return recall;
    }

    /** Reads the memory that a tick of this instrument will need. */
    public void prefetch(long key) {
        if (prices.get(key) instanceof ConstituentPrice line) {
            prefetched += line.touch();
        }
    }

    public void onTrade(long key, long price, long nowNs) {
        for (InstrumentPrice line = prices.get(key); line != null; line = line.next) {
            line.onTrade(price, nowNs);
        }
    }

    /** Takes a trade that has arrived after a newer halt, and so must not end it. */
    public void onTradeBeforeHalt(long key, long price, long nowNs) {
        keepsHalts = true;
        onTrade(key, price, nowNs);
        keepsHalts = false;
    }

    /** Takes a quote with news on at least one side. */
    public void onQuote(long key, long bid, long ask, long nowNs) {
        for (InstrumentPrice line = prices.get(key); line != null; line = line.next) {
            line.onQuote(bid, ask, nowNs);
        }
    }

    public void onFxRate(long key, long last, long bid, long ask, long nowNs) {
        InstrumentPrice first = rates.get(key);
        for (InstrumentPrice line = first; line != null; line = line.next) {
            // A rate without either side must not pass for a confirmation of the old midpoint.
            if (bid != Prices.NO_NEWS || ask != Prices.NO_NEWS) {
                line.onQuote(bid, ask, nowNs);
            }
            if (last != Prices.NO_NEWS) {
                line.onTrade(last, nowNs);
            }
        }
        // Only now: an index can depend on one pair through several conversions.
        for (InstrumentPrice line = first; line != null; line = line.next) {
            line.tellWatchers();
        }
    }

    public void onHalt(long key, boolean halted, long nowNs) {
        for (InstrumentPrice line = prices.get(key); line != null; line = line.next) {
            line.onHalt(halted, nowNs);
        }
    }

    /** Tells whether any index is taking this instrument's price into its level now. */
    public boolean isPricing(long key) {
        return priceLines(key).findAny().isPresent();
    }

    /** Sets an instrument's price in every index, or for {@link Prices#WITHDRAWN} leaves it to the market again. */
    public void override(long key, long price) {
        priceLines(key).forEach(line -> {
            line.override(price == Prices.WITHDRAWN ? InstrumentPrice.NONE : 2 * price);
            line.tellWatchers();
        });
    }

    public boolean isLatestTrade(long key, long price) {
        return price >= -Prices.MAX
                && price <= Prices.MAX
                && priceLines(key).anyMatch(line -> line.lastTrade() == 2 * price);
    }

    /** Takes back an instrument's latest trade, wherever it is at this price. */
    public void bust(long key, long price) {
        priceLines(key).filter(line -> line.lastTrade() == 2 * price).forEach(line -> {
            line.bust();
            line.tellWatchers();
        });
    }

    /** Notes whether ticks are missing that may yet arrive. */
    public void gapOpen(boolean open) {
        gapOpen = open;
    }

    /** Flags every price that a lost tick of this time could have replaced. */
    public void doubtPricesUpTo(long timeNs) {
        boards.forEach(board -> board.lines().forEach(line -> line.doubtUpTo(timeNs)));
    }

    /** Lets every index that publishes changes look for one. */
    public void tellWatchers() {
        boards.forEach(board -> board.lines().forEach(InstrumentPrice::tellWatchers));
    }

    boolean keepsHalts() {
        return keepsHalts;
    }

    boolean isGapOpen() {
        return gapOpen;
    }

    void connect(IntradayState board, List<InstrumentPrice> lines) {
        boards.add(board);
        lines.forEach(line -> line.next = table(line).put(line.key, line));
    }

    void disconnect(IntradayState board, List<InstrumentPrice> lines) {
        boards.remove(board);
        lines.forEach(this::remove);
    }

    private Stream<ConstituentPrice> priceLines(long key) {
        return Stream.iterate(prices.get(key), Objects::nonNull, line -> line.next)
                .filter(ConstituentPrice.class::isInstance)
                .map(ConstituentPrice.class::cast);
    }

    private void remove(InstrumentPrice line) {
        InstrumentPrice before = null;
        for (InstrumentPrice at = table(line).get(line.key); at != null && at != line; at = at.next) {
            before = at;
        }
        if (before != null) {
            before.next = line.next;
        } else if (line.next != null) {
            table(line).put(line.key, line.next);
        } else {
            table(line).remove(line.key);
        }
    }

    private Long2ObjectHashMap<InstrumentPrice> table(InstrumentPrice line) {
        return line instanceof FxPairRate ? rates : prices;
    }
}
