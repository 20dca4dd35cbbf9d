package io.levelwire.engine.pricing;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The live state of one calculation day, for the indices that share its hours.
 *
 * <p>An intraday state is built from carried prices when the day starts, receives ticks from {@link #connect} to {@link
 * #disconnect}, and is then thrown away. So no trade, bid or ask outlives its day. It never changes shape: when an
 * operator changes a basket in mid-day, or a snapshot is restored, a new one is built and given the old one's prices.
 */
public final class IntradayState {
    private static final long AGE_RESOLUTION_NS = TimeUnit.SECONDS.toNanos(1);

    private record PriceId(PricingRule pricing, long key) {}

    /** The prices and baskets of the indices that read ticks in one way. */
    private record RuleGroup(Long2ObjectHashMap<ConstituentPrice> prices, Map<BasketPositions, SharedBasket> baskets) {}

    private record FxId(FxConversion conversion, long maxAgeNs) {}

    final LevelCells levelCells = new LevelCells();
    final FanOut fanOut;
    final TickRouter tickRouter;
    final int owner;
    private final TradingDay day;
    private final List<Runnable> atEndOfTrading = new ArrayList<>();

    private final EngineClock clock;
    private final InstrumentRegistry instruments;
    private final OutputWriter outputs;
    private final ChangeNotifier notifier;
    private final EngineTimer ageing;
    private boolean connected;

    /** What it takes its ticks from before it is connected, if any have waited for it. */
    @Nullable
    BacklogReader backlogReader;

    // The maps are only looked up; whatever has an order uses a list.
    private final List<InstrumentPrice> instrumentPrices = new ArrayList<>();
    private final List<ConstituentPrice> constituentPrices = new ArrayList<>();
    private final List<SharedBasket> baskets = new ArrayList<>();

    private final Map<PricingRule, RuleGroup> groups = new HashMap<>();
    private final Long2ObjectHashMap<ConstituentPrice> latestPrices = new Long2ObjectHashMap<>();
    private final Set<PriceId> aliases = new HashSet<>();
    private final Map<FxId, LiveFx> conversions = new HashMap<>();
    private final NavigableMap<Long, TradeWindow> windows = new TreeMap<>();

    /** The same windows, which a tick from the backlog can go through without allocating. */
    private TradeWindow[] sealedWindows = {};

    private int sealSteps;

    /** The prices of indices that had closed, which the intraday state that was saved still had. They keep the two alike. */
    private final Map<String, byte[]> unread = new HashMap<>();

    /**
     * Creates an empty intraday state.
     *
     * @param owner a small number that no other connected intraday state has; it orders their timers
     */
    public IntradayState(
            TradingDay day,
            int owner,
            EngineClock clock,
            TickRouter tickRouter,
            InstrumentRegistry instruments,
            OutputWriter outputs) {
        this.day = day;
        this.owner = owner;
        this.clock = clock;
        this.tickRouter = tickRouter;
        this.instruments = instruments;
        this.outputs = outputs;
        notifier = new ChangeNotifier(outputs, levelCells.sums);
        fanOut = new FanOut(levelCells.sums, notifier);
        ageing = clock.timer(EngineTimer.Rank.AGEING, owner, 0, this::checkAges);
    }

    public TradingDay day() {
        return day;
    }

    /**
     * Adds a series, which shares its sums with any other that has the same pricing and positions.
     *
     * @param listener to be told of every change, or null if the level is only read at cycles
     */
    public LiveBasket basket(
            PricingRule pricing, OpeningBasket opening, BigDecimal divisor, @Nullable LevelChangeListener listener) {
        RuleGroup group = group(pricing);
        SharedBasket basket = group.baskets().get(opening.positions());
        if (basket == null) {
            basket = new SharedBasket(levelCells, opening, key -> constituentPrice(group, pricing, key));
            group.baskets().put(opening.positions(), basket);
            baskets.add(basket);
        }
        if (listener != null) {
            basket.addListener(listener.row());
            notifier.add(listener);
            opening.legs().stream().flatMap(leg -> Stream.ofNullable(leg.fx())).forEach(fx -> fx.addListener(listener));
        }
        return basket.addSeries(levelCells, opening, divisor);
    }

    /** Returns a conversion on live rates. It must have a fixing before this day. */
    public LiveFx fx(FxConversion conversion, long maxAgeNs) {
        return conversions.computeIfAbsent(
                new FxId(conversion, maxAgeNs), id -> added(new LiveFx(conversion, this, maxAgeNs, instruments)));
    }

    /** Returns the live rate of one symbol, such as a forward. */
    public LiveFx rate(String symbol, long maxAgeNs) {
        return added(new LiveFx(symbol, this, maxAgeNs));
    }

    /** Returns the mean over a window of an instrument that goes by one key or several. */
    public TimeWeightedAverage average(long[] keys, long fromNs, long toNs) {
        TimeWeightedAverage average = new TimeWeightedAverage(keys[0], this, fromNs, toNs);
        instrumentPrices.add(average);
        Arrays.stream(keys).skip(1).forEach(alias -> instrumentPrices.add(new AliasPrice(alias, average)));
        return average;
    }

    /** Lets the ticks of another symbol count for a constituent of a basket. */
    public void alias(PricingRule pricing, long alias, long key) {
        if (aliases.add(new PriceId(pricing, alias))) {
            instrumentPrices.add(new AliasPrice(alias, constituentPrice(group(pricing), pricing, key)));
        }
    }

    /** Returns the day's latest trade in a constituent of a basket, if there was one. */
    public @Nullable BigDecimal lastTrade(PricingRule pricing, long key) {
        ConstituentPrice instrumentPrice = group(pricing).prices().get(key);
        return instrumentPrice == null || instrumentPrice.lastTrade() == InstrumentPrice.NONE
                ? null
                : ConstituentPrice.currency(instrumentPrice.lastTrade());
    }

    /** Returns the price at which a constituent of a basket stands, given its carried one. */
    public PriceObservation observation(PricingRule pricing, long key, PriceObservation carried) {
        ConstituentPrice instrumentPrice = group(pricing).prices().get(key);
        return instrumentPrice == null ? carried : instrumentPrice.observation(carried);
    }

    /** Ends the building. Nothing may be added after this. */
    public void seal() {
        while (!isSealed()) {
            sealNext();
        }
    }

    /**
     * Does the next step of {@link #seal}: lays out the prices' runs, enters one basket in them, or finishes them. Returns
     * how many prices that concerned.
     */
    public int sealNext() {
        int step = sealSteps++;
        if (step == 0) {
            levelCells.seal();
            sealedWindows = windows.values().toArray(TradeWindow[]::new);
            fanOut.layOut(constituentPrices);
            latestPrices.clear();
            latestPrices.compact();
        } else if (step <= baskets.size()) {
            SharedBasket basket = baskets.get(step - 1);
            basket.enter(fanOut);
            return basket.layout.constituents.length;
        } else {
            constituentPrices.forEach(fanOut::finishRun);
            fanOut.jointQuotes.layOut(constituentPrices);
        }
        return constituentPrices.size();
    }

    /** Returns how many steps of {@link #seal} are done. */
    public int sealSteps() {
        return sealSteps;
    }

    public boolean isSealed() {
        return sealSteps == baskets.size() + 2;
    }

    /** Returns how many prices there are to {@link #prime}. */
    public int constituentPriceCount() {
        return constituentPrices.size();
    }

    /**
     * Gives one price what it has in the running state, and returns how many baskets hold it. A price's first value of the day
     * costs most, so this shortens the {@link #restore} that must follow, and changes nothing in its result.
     */
    public int prime(int number, IntradayState running) {
        ConstituentPrice price = constituentPrices.get(number);
        RuleGroup group = running.groups.get(price.pricing);
        ConstituentPrice source = group == null ? null : group.prices().get(price.key);
        if (source != null) {
            StateWriter state = new StateWriter();
            source.save(state);
            price.restore(new StateReader(state.toBytes()));
        }
        return price.basketCount;
    }

    /** Starts to receive ticks. */
    public void connect() {
        connected = true;
        tickRouter.connect(this, instrumentPrices);
    }

    /** Stops receiving ticks and time, which leaves every level as it is now. */
    public void disconnect() {
        if (connected) {
            connected = false;
            tickRouter.disconnect(this, instrumentPrices);
        }
        clock.set(ageing, EngineClock.NEVER);
        windows.values().forEach(TradeWindow::cancel);
    }

    /** Saves what the day's ticks have done, price by price, in an order that does not depend on the baskets. */
    public void save(StateWriter out) {
        Map<String, byte[]> byId = new TreeMap<>(unread);
        for (InstrumentPrice instrumentPrice : instrumentPrices) {
            StateWriter part = new StateWriter();
            instrumentPrice.save(part);
            byId.put(id(instrumentPrice), part.toBytes());
        }
        out.integer(ageing.dueNs())
                .each(byId.entrySet(), entry -> out.text(entry.getKey()).bytes(entry.getValue()));
    }

    /** Gives a sealed intraday state the prices of a saved one. A price that is new keeps its carried price. */
    public void restore(StateReader in, boolean isSameState) {
        long ageingNs = in.integer();
        Map<String, byte[]> saved = new HashMap<>();
        in.each(() -> saved.put(in.text(), in.bytes()));
        if (isSameState) {
            unread.putAll(saved);
            instrumentPrices.forEach(instrumentPrice -> unread.remove(id(instrumentPrice)));
        }
        boolean renews = !isSameState && outputs.version().has(RuleChange.REBUILDS_RENEW_CARRIED_PRICES);
        List<LastOrMidPrice> traded = new ArrayList<>();
        for (InstrumentPrice instrumentPrice : instrumentPrices) {
            byte[] state = saved.get(id(instrumentPrice));
            if (state != null && renews) {
                instrumentPrice.restoreTicks(new StateReader(state));
            } else if (state != null) {
                instrumentPrice.restore(new StateReader(state));
            }
            if (instrumentPrice instanceof LastOrMidPrice inWindow && inWindow.placeInWindow != 0) {
                traded.add(inWindow);
            }
        }
        traded.sort(Comparator.comparingInt(instrumentPrice -> instrumentPrice.placeInWindow));
        for (LastOrMidPrice price : traded) {
            int place = price.placeInWindow;
            price.enterWindow(clock.nowNs());
            // The unread prices keep their places too.
            price.placeInWindow = isSameState ? place : price.placeInWindow;
        }
        clock.set(ageing, ageingNs);
    }

    /** Returns the number of the input in hand. */
    long input() {
        return backlogReader == null ? outputs.input() : backlogReader.input;
    }

    /** Tells whether the trade in hand came before a halt, which it must not end. */
    boolean keepsHalts() {
        return router().keepsHalts();
    }

    /** Returns the router that its ticks come through at present. */
    TickRouter router() {
        return backlogReader == null ? tickRouter : backlogReader.router;
    }

    /** Ends the trade windows that would have ended by a time, had their ticks not waited in the backlog. */
    void endWindowsBy(long timeNs) {
        for (TradeWindow window : sealedWindows) {
            window.endBy(timeNs);
        }
    }

    List<InstrumentPrice> instrumentPrices() {
        return instrumentPrices;
    }

    private RuleGroup group(PricingRule pricing) {
        return groups.computeIfAbsent(pricing, rule -> new RuleGroup(new Long2ObjectHashMap<>(), new HashMap<>()));
    }

    private ConstituentPrice constituentPrice(RuleGroup group, PricingRule pricing, long key) {
        ConstituentPrice price = group.prices().get(key);
        if (price == null) {
            price = switch (pricing.rule()) {
                case MID -> new MidpointPrice(key, this, pricing);
                case BID, ASK -> new BookSidePrice(key, this, pricing);
                case LAST_OR_MID -> new LastOrMidPrice(key, this, pricing, tradeWindow(pricing.intervalNs()));
                default -> new LastTradePrice(key, this, pricing);
            };
            ConstituentPrice before = latestPrices.put(key, price);
            if (before != null) {
                before.nextInLayout = price;
                price.followsInLayout = true;
            }
            group.prices().put(key, price);
            constituentPrices.add(price);
            instrumentPrices.add(price);
        }
        return price;
    }

    private TradeWindow tradeWindow(long intervalNs) {
        return windows.computeIfAbsent(intervalNs, interval -> new TradeWindow(clock, owner, day, interval));
    }

    /** Checks ages at the first whole second from a time, or sooner. So a check runs at most once a second. */
    void checkAgesAt(long timeNs) {
        long dueNs =
                (Math.max(timeNs, clock.nowNs() + 1) + AGE_RESOLUTION_NS - 1) / AGE_RESOLUTION_NS * AGE_RESOLUTION_NS;
        if (dueNs < ageing.dueNs()) {
            clock.set(ageing, dueNs);
        }
    }

    void alarmOutsideBand(long key, BigDecimal price, BigDecimal accepted) {
        outputs.alarm(
                AlarmKind.PRICE_BAND,
                instruments.symbolOf(key),
                price.stripTrailingZeros().toPlainString() + " is too far from "
                        + accepted.stripTrailingZeros().toPlainString() + ", and was set aside");
    }

    private LiveFx added(LiveFx fx) {
        instrumentPrices.addAll(fx.instrumentPrices());
        return fx;
    }

    private static String id(InstrumentPrice instrumentPrice) {
        return instrumentPrice.key + " " + instrumentPrice.stateId();
    }

    private void checkAges() {
        long nextNs = EngineClock.NEVER;
        for (int i = 0; i < instrumentPrices.size(); i++) {
            InstrumentPrice instrumentPrice = instrumentPrices.get(i);
            int before = instrumentPrice.flags();
            nextNs = Math.min(nextNs, instrumentPrice.age(clock.nowNs()));
            if (instrumentPrice.flags() != before) {
                instrumentPrice.notifyListeners();
            }
        }
        if (nextNs != EngineClock.NEVER) {
            checkAgesAt(nextNs);
        }
    }

    /** Adds what is to be done when the day's trading has ended, before any preliminary close. */
    public void whenTradingEnds(Runnable action) {
        atEndOfTrading.add(action);
    }

    public void endTrading() {
        atEndOfTrading.forEach(Runnable::run);
    }
}
