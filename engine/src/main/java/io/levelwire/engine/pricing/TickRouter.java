package io.levelwire.engine.pricing;

import io.levelwire.codecs.sbe.BookState;
import io.levelwire.codecs.wire.Prices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes each tick to the prices of its instrument. A tick of an instrument that no index holds costs one lookup. */
public final class TickRouter {
    private static final long[] NO_CELLS = {};

    final PriceTable prices = new PriceTable();
    private final PriceTable rates = new PriceTable();
    private final List<IntradayState> intradayStates = new ArrayList<>();
    private final CycleSnapshot cycleSnapshot = new CycleSnapshot(intradayStates);

    /** Those of the connected intraday states, by owner. */
    private @Nullable FanOut[] fanOuts = {};

    final TickBacklog backlog = new TickBacklog();
    private boolean gapOpen;
    private boolean keepsHalts;

    public CycleSnapshot cycleSnapshot() {
        return cycleSnapshot;
    }

    public TickBacklog backlog() {
        return backlog;
    }

    /** Takes a trade. Most have a route, and go from the instrument's row to the sums without touching an object. */
    public void onTrade(long key, long price, long nowNs, long input) {
        if (backlog.isHolding()) {
            backlog.offer(
                    keepsHalts ? TickBacklog.Kind.TRADE_BEFORE_HALT : TickBacklog.Kind.TRADE, key, price, 0, 0, nowNs);
        }
        int row = prices.find(key);
        long route = prices.route(row);
        if (route == 0 || caveat() != 0) {
            tradeByRules(row, price, nowNs);
            return;
        }
        FanOut fanOut = fanOut(route);
        if (PriceTable.hasListeners(route)) {
            fanOut.touchListeners(PriceTable.run(route), PriceTable.groups(route));
        }
        fanOut.noteTrade(PriceTable.run(route), 2 * price, nowNs, input);
        fanOut.spreadLastTrade(PriceTable.run(route), PriceTable.groups(route));
        if (!PriceTable.hasListeners(route)) {
            return;
        }
        if (gapOpen) {
            // A gap opens without a call to any listener, so a steady row would still lack its flag.
            fanOut.onLevelChange(PriceTable.run(route), PriceTable.groups(route));
        } else {
            fanOut.onSumChange(PriceTable.run(route), PriceTable.groups(route), nowNs);
        }
    }

    /** Takes a trade that has arrived after a newer halt, and so must not end it. */
    public void onTradeBeforeHalt(long key, long price, long nowNs, long input) {
        keepsHalts = true;
        onTrade(key, price, nowNs, input);
        keepsHalts = false;
    }

    /** Takes a quote with news on at least one side. */
    public void onQuote(long key, long bid, long ask, long nowNs, long input) {
        backlog.offer(TickBacklog.Kind.QUOTE, key, 0, bid, ask, nowNs);
        int row = prices.find(key);
        boolean isPlain = bid > Prices.WITHDRAWN && bid <= ask && caveat() == 0;
        // A price with a route for trades reads nothing else.
        if (prices.route(row) == 0 && !(isPlain && prices.routeQuote(row, bid, ask, nowNs, input, this))) {
            for (InstrumentPrice instrumentPrice = prices.firstPrice(row);
                    instrumentPrice != null;
                    instrumentPrice = instrumentPrice.next) {
                // A feed quotes only a book that it knows, even one that has restarted and forgotten the gap.
                instrumentPrice.onBookState(BookState.REBUILT);
                instrumentPrice.onQuote(bid, ask, nowNs);
            }
        }
    }

    public void onFxRate(long key, long last, long bid, long ask, long nowNs) {
        backlog.offer(TickBacklog.Kind.FX_RATE, key, last, bid, ask, nowNs);
        InstrumentPrice first = rates.firstPrice(rates.find(key));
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
        backlog.offer(halted ? TickBacklog.Kind.HALT : TickBacklog.Kind.RESUMPTION, key, 0, 0, 0, nowNs);
        for (InstrumentPrice instrumentPrice = prices.firstPrice(prices.find(key));
                instrumentPrice != null;
                instrumentPrice = instrumentPrice.next) {
            instrumentPrice.onHalt(halted, nowNs);
        }
    }

    public void onBookState(long key, BookState state, long nowNs) {
        backlog.offer(TickBacklog.Kind.BOOK_STATE, key, state.value(), 0, 0, nowNs);
        for (InstrumentPrice instrumentPrice = prices.firstPrice(prices.find(key));
                instrumentPrice != null;
                instrumentPrice = instrumentPrice.next) {
            instrumentPrice.onBookState(state);
        }
    }

    /** Takes a feed's {@link #bust}, which may name a contract by a short symbol. */
    public void onBust(long key, long price, long nowNs) {
        backlog.offer(TickBacklog.Kind.BUST, key, price, 0, 0, nowNs);
        for (InstrumentPrice instrumentPrice = prices.firstPrice(prices.find(key));
                instrumentPrice != null;
                instrumentPrice = instrumentPrice.next) {
            instrumentPrice.bustAt(price);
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

    /** Takes back a constituent's latest trade, wherever it is at this price. */
    public void bust(long key, long price) {
        constituentPrices(key).forEach(instrumentPrice -> instrumentPrice.bustAt(price));
    }

    /** Notes whether ticks are missing that may yet arrive. */
    public void gapOpen(boolean open) {
        gapOpen = open;
        for (int i = 0; i < intradayStates.size(); i++) {
            intradayStates.get(i).levelCells.setGapOpen(open);
        }
    }

    /** Flags every price that a lost tick of this time could have replaced. */
    public void flagGapUpTo(long timeNs) {
        backlog.offer(TickBacklog.Kind.LOST_TICKS, 0, 0, 0, 0, timeNs);
        intradayStates.forEach(intraday ->
                intraday.instrumentPrices().forEach(instrumentPrice -> instrumentPrice.flagGapUpTo(timeNs)));
    }

    /** Flags every price as from before an outage, or takes that flag away. {@link #notifyListeners} must follow. */
    public void flagOutage(boolean on, long nowNs) {
        backlog.offer(on ? TickBacklog.Kind.OUTAGE : TickBacklog.Kind.NOTHING_LOST, 0, 0, 0, 0, nowNs);
        intradayStates.forEach(
                intraday -> intraday.instrumentPrices().forEach(instrumentPrice -> instrumentPrice.flagOutage(on)));
    }

    /** Gives the ticks from now on a {@link TickCaveat}, or for 0 none. */
    public void setCaveat(long caveat) {
        backlog.caveat = caveat;
    }

    long caveat() {
        return backlog.caveat;
    }

    /** Has every index that publishes changes check for one. */
    public void notifyListeners() {
        intradayStates.forEach(intraday -> intraday.instrumentPrices().forEach(InstrumentPrice::notifyListeners));
    }

    /** Called when the flags of one of an instrument's prices have changed. */
    void reroute(long key) {
        prices.reroute(key);
    }

    boolean keepsHalts() {
        return keepsHalts;
    }

    void connect(IntradayState intraday, List<InstrumentPrice> instrumentPrices) {
        intradayStates.add(intraday);
        intraday.levelCells.setGapOpen(gapOpen);
        if (intraday.owner >= fanOuts.length) {
            fanOuts = Arrays.copyOf(fanOuts, 2 * intraday.owner + 1);
        }
        fanOuts[intraday.owner] = intraday.fanOut;
        instrumentPrices.forEach(instrumentPrice -> table(instrumentPrice).add(instrumentPrice));
    }

    void disconnect(IntradayState intraday, List<InstrumentPrice> instrumentPrices) {
        intradayStates.remove(intraday);
        intraday.levelCells.setGapOpen(false);
        fanOuts[intraday.owner] = null;
        instrumentPrices.forEach(instrumentPrice -> table(instrumentPrice).remove(instrumentPrice));
    }

    private Stream<ConstituentPrice> constituentPrices(long key) {
        return Stream.iterate(
                        prices.firstPrice(prices.find(key)), Objects::nonNull, instrumentPrice -> instrumentPrice.next)
                .filter(ConstituentPrice.class::isInstance)
                .map(ConstituentPrice.class::cast);
    }

    private void tradeByRules(int row, long price, long nowNs) {
        for (InstrumentPrice instrumentPrice = prices.firstPrice(row);
                instrumentPrice != null;
                instrumentPrice = instrumentPrice.next) {
            instrumentPrice.onTrade(price, nowNs);
        }
    }

    int intradayStateCount() {
        return intradayStates.size();
    }

    /** Returns the runs of an intraday state, by its number among those that are connected; none if it has gone. */
    long[] fanOutCells(int number) {
        return number < intradayStates.size() ? intradayStates.get(number).fanOut.cells : NO_CELLS;
    }

    FanOut fanOut(long route) {
        return Objects.requireNonNull(fanOuts[PriceTable.owner(route)]);
    }

    private PriceTable table(InstrumentPrice instrumentPrice) {
        return instrumentPrice instanceof FxPairRate ? rates : prices;
    }
}
