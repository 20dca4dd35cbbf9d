package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Prices;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;

/** Takes each tick to the prices of its instrument. A tick of an instrument that no index holds costs one lookup. */
public final class TickRouter {
    private static final float LOAD_FACTOR = 0.35f;

    private final Long2ObjectHashMap<InstrumentPrice> prices = new Long2ObjectHashMap<>(64, LOAD_FACTOR);
    private final Long2ObjectHashMap<InstrumentPrice> rates = new Long2ObjectHashMap<>(64, LOAD_FACTOR);
    private final List<IntradayState> intradayStates = new ArrayList<>();
    final CycleSnapshot cycleSnapshot = new CycleSnapshot(this, intradayStates);
    private boolean gapOpen;
    private boolean keepsHalts;

    /** Java has no prefetch instruction, so memory is read instead. The sum keeps the JIT from leaving the reads out. */
    @SuppressWarnings("UnusedVariable")
    private long prefetched;

    public CycleSnapshot cycleSnapshot() {
        return cycleSnapshot;
    }

    /** Reads the memory that a tick of this instrument will need. */
    public void prefetch(long key) {
        if (prices.get(key) instanceof ConstituentPrice instrumentPrice) {
            prefetched += instrumentPrice.touch();
        }
    }

    public void onTrade(long key, long price, long nowNs) {
        for (InstrumentPrice instrumentPrice = prices.get(key);
                instrumentPrice != null;
                instrumentPrice = instrumentPrice.next) {
            instrumentPrice.onTrade(price, nowNs);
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
        for (InstrumentPrice instrumentPrice = prices.get(key);
                instrumentPrice != null;
                instrumentPrice = instrumentPrice.next) {
            instrumentPrice.onQuote(bid, ask, nowNs);
        }
    }

    public void onFxRate(long key, long last, long bid, long ask, long nowNs) {
        InstrumentPrice first = rates.get(key);
        for (InstrumentPrice instrumentPrice = first; instrumentPrice != null; instrumentPrice = instrumentPrice.next) {
            // A rate without either side must not pass for a confirmation of the old midpoint.
            if (bid != Prices.NO_NEWS || ask != Prices.NO_NEWS) {
                instrumentPrice.onQuote(bid, ask, nowNs);
            }
            if (last != Prices.NO_NEWS) {
                instrumentPrice.onTrade(last, nowNs);
            }
        }
        // Only now: an index can depend on one pair through several conversions.
        for (InstrumentPrice instrumentPrice = first; instrumentPrice != null; instrumentPrice = instrumentPrice.next) {
            instrumentPrice.notifyListeners();
        }
    }

    public void onHalt(long key, boolean halted, long nowNs) {
        for (InstrumentPrice instrumentPrice = prices.get(key);
                instrumentPrice != null;
                instrumentPrice = instrumentPrice.next) {
            instrumentPrice.onHalt(halted, nowNs);
        }
    }

    /** Tells whether any index is taking this instrument's price into its level now. */
    public boolean isPricing(long key) {
        return constituentPrices(key).findAny().isPresent();
    }

    /** Sets an instrument's price in every index, or for {@link Prices#WITHDRAWN} leaves it to the market again. */
    public void override(long key, long price) {
        constituentPrices(key).forEach(instrumentPrice -> {
            instrumentPrice.override(price == Prices.WITHDRAWN ? InstrumentPrice.NONE : 2 * price);
            instrumentPrice.notifyListeners();
        });
    }

    public boolean isLatestTrade(long key, long price) {
        return price >= -Prices.MAX
                && price <= Prices.MAX
                && constituentPrices(key).anyMatch(instrumentPrice -> instrumentPrice.lastTrade() == 2 * price);
    }

    /** Takes back an instrument's latest trade, wherever it is at this price. */
    public void bust(long key, long price) {
        constituentPrices(key)
                .filter(instrumentPrice -> instrumentPrice.lastTrade() == 2 * price)
                .forEach(instrumentPrice -> {
                    instrumentPrice.bust();
                    instrumentPrice.notifyListeners();
                });
    }

    /** Notes whether ticks are missing that may yet arrive. */
    public void gapOpen(boolean open) {
        gapOpen = open;
    }

    /** Flags every price that a lost tick of this time could have replaced. */
    public void flagGapUpTo(long timeNs) {
        intradayStates.forEach(intraday ->
                intraday.instrumentPrices().forEach(instrumentPrice -> instrumentPrice.flagGapUpTo(timeNs)));
    }

    /** Has every index that publishes changes check for one. */
    public void notifyListeners() {
        intradayStates.forEach(intraday -> intraday.instrumentPrices().forEach(InstrumentPrice::notifyListeners));
    }

    boolean keepsHalts() {
        return keepsHalts;
    }

    boolean isGapOpen() {
        return gapOpen;
    }

    void connect(IntradayState intraday, List<InstrumentPrice> instrumentPrices) {
        intradayStates.add(intraday);
        instrumentPrices.forEach(instrumentPrice ->
                instrumentPrice.next = table(instrumentPrice).put(instrumentPrice.key, instrumentPrice));
    }

    void disconnect(IntradayState intraday, List<InstrumentPrice> instrumentPrices) {
        intradayStates.remove(intraday);
        instrumentPrices.forEach(this::remove);
    }

    private Stream<ConstituentPrice> constituentPrices(long key) {
        return Stream.iterate(prices.get(key), Objects::nonNull, instrumentPrice -> instrumentPrice.next)
                .filter(ConstituentPrice.class::isInstance)
                .map(ConstituentPrice.class::cast);
    }

    private void remove(InstrumentPrice instrumentPrice) {
        InstrumentPrice before = null;
        for (InstrumentPrice at = table(instrumentPrice).get(instrumentPrice.key);
                at != null && at != instrumentPrice;
                at = at.next) {
            before = at;
        }
        if (before != null) {
            before.next = instrumentPrice.next;
        } else if (instrumentPrice.next != null) {
            table(instrumentPrice).put(instrumentPrice.key, instrumentPrice.next);
        } else {
            table(instrumentPrice).remove(instrumentPrice.key);
        }
    }

    private Long2ObjectHashMap<InstrumentPrice> table(InstrumentPrice instrumentPrice) {
        return instrumentPrice instanceof FxPairRate ? rates : prices;
    }
}
