package io.levelwire.engine.live;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.price.Conversion;
import io.levelwire.engine.price.Instruments;
import io.levelwire.engine.time.Clock;
import io.levelwire.engine.time.Timer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The live state of one calculation day, for the indices that share its hours.
 *
 * <p>A board is built from carried prices when the day starts, hears ticks from {@link #connect} to {@link
 * #disconnect}, and is then thrown away. So no trade, bid or ask outlives its day.
 */
public final class Board {
    private static final long AGE_RESOLUTION_NS = TimeUnit.SECONDS.toNanos(1);

    private record LineId(Pricing pricing, long key) {}

    private record FxId(Conversion conversion, long maxAgeNs) {}

    final Subtotals subtotals = new Subtotals();
    private final TradingDay day;
    private final Clock clock;
    private final Tape tape;
    private final Instruments instruments;
    private final Timer ageing;

    // The maps are only looked up; whatever has an order uses the list.
    private final List<Line> lines = new ArrayList<>();
    private final Map<LineId, Line> linesById = new HashMap<>();
    private final Set<LineId> aliases = new HashSet<>();
    private final Map<FxId, LiveFx> conversions = new HashMap<>();
    private final Map<Long, TradeWindow> windows = new HashMap<>();

    public Board(TradingDay day, Clock clock, Tape tape, Instruments instruments) {
        this.day = day;
        this.clock = clock;
        this.tape = tape;
        this.instruments = instruments;
        ageing = clock.timer(Timer.Rank.AGEING, this::checkAges);
    }

    public TradingDay day() {
        return day;
    }

    /**
     * Adds a basket.
     *
     * @param watcher to be told of every change, or null if the level is only read at points
     */
    public LiveBasket basket(
            Pricing pricing, List<Position> positions, BigDecimal divisor, @Nullable Runnable watcher) {
        return new LiveBasket(this, pricing, positions, divisor, watcher);
    }

    /** Returns a conversion on live rates. It must have a fixing before this day. */
    public LiveFx fx(Conversion conversion, long maxAgeNs) {
        return conversions.computeIfAbsent(new FxId(conversion, maxAgeNs), id -> {
            LiveFx fx = new LiveFx(conversion, this, maxAgeNs, instruments);
            lines.addAll(fx.lines());
            return fx;
        });
    }

    /** Returns the live rate of one symbol, such as a forward. */
    public LiveFx rate(String symbol, BigDecimal carried, long maxAgeNs) {
        LiveFx rate = new LiveFx(symbol, carried, this, maxAgeNs);
        lines.addAll(rate.lines());
        return rate;
    }

    /** Returns the mean over a window of an instrument that goes by one key or several. */
    public TimeAverage average(long[] keys, long fromNs, long toNs) {
        TimeAverage average = new TimeAverage(keys[0], this, fromNs, toNs);
        lines.add(average);
        Arrays.stream(keys).skip(1).forEach(alias -> lines.add(new AliasLine(alias, average)));
        return average;
    }

    /** Lets the ticks of another symbol count for a member of a basket. */
    public void alias(Pricing pricing, long alias, long key) {
        if (aliases.add(new LineId(pricing, alias))) {
            lines.add(new AliasLine(alias, line(pricing, key)));
        }
    }

    /** Returns the day's latest trade in a member of a basket, if there was one. */
    public @Nullable BigDecimal lastTrade(Pricing pricing, long key) {
        return linesById.get(new LineId(pricing, key)) instanceof PriceLine line ? line.lastTradePrice() : null;
    }

    /** Starts to hear ticks. Nothing may be added after this. */
    public void connect() {
        for (Line line : lines) {
            if (line instanceof PriceLine priced) {
                priced.seal();
            }
            tape.add(line);
        }
    }

    /** Stops hearing ticks, which leaves every level as it is now. */
    public void disconnect() {
        lines.forEach(tape::remove);
        clock.set(ageing, Clock.NEVER);
    }

    PriceLine line(Pricing pricing, long key) {
        LineId id = new LineId(pricing, key);
        if (linesById.get(id) instanceof PriceLine line) {
            return line;
        }
        return add(
                id,
                switch (pricing.rule()) {
                    case MID -> new MidLine(key, this, pricing);
                    case LAST_OR_MID ->
                        new LastOrMidLine(
                                key,
                                this,
                                pricing,
                                windows.computeIfAbsent(
                                        pricing.intervalNs(), intervalNs -> new TradeWindow(clock, day, intervalNs)));
                    default -> new LastLine(key, this, pricing);
                });
    }

    /** Checks ages at the first whole second from a time, or sooner. So a check runs at most once a second. */
    void checkAgesAt(long timeNs) {
        long dueNs = (timeNs + AGE_RESOLUTION_NS - 1) / AGE_RESOLUTION_NS * AGE_RESOLUTION_NS;
        if (dueNs < ageing.dueNs()) {
            clock.set(ageing, dueNs);
        }
    }

    private <L extends Line> L add(LineId id, L line) {
        linesById.put(id, line);
        lines.add(line);
        return line;
    }

    private void checkAges() {
        long nextNs = Clock.NEVER;
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            int before = line.flag;
            nextNs = Math.min(nextNs, line.age(clock.nowNs()));
            if (line.flag != before) {
                line.tellWatchers();
            }
        }
        if (nextNs != Clock.NEVER) {
            checkAgesAt(nextNs);
        }
    }
}
