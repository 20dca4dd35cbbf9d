package io.levelwire.engine.index;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.dissemination.DisseminationCycle;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes the indices that share their hours through each day: its start, the end of trading, and the cut-off. */
final class TradingSession {
    private enum Phase {
        BEFORE_START,
        TRADING,
        CLOSED
    }

    final TradingHours hours;
    private final int ordinal;
    private final EngineContext market;
    private final IndexRegistry all;
    private final List<Index> indices = new ArrayList<>();
    private final List<DisseminationCycle> points = new ArrayList<>();
    private final EngineTimer start;
    private final EngineTimer close;
    private final EngineTimer cutOff;
    private Phase phase = Phase.BEFORE_START;

    /** The day in progress or the next to start; null while there is nothing to calculate. */
    private @Nullable TradingDay day;

    /** The latest day's, kept until the next starts: an index reads its last level from it until it has settled. */
    private @Nullable IntradayState board;

    /** Orders the boards on the tape, which decides the order of one tick's outputs. */
    long connectedAs;

    /** The latest day whose trading has ended, and the latest whose closing prices are no longer waited for. */
    private LocalDate closedDay = LocalDate.MIN;

    private LocalDate cutOffDay = LocalDate.MIN;
    private boolean wasLive;

    TradingSession(TradingHours hours, int ordinal, EngineContext market, IndexRegistry all) {
        this.hours = hours;
        this.ordinal = ordinal;
        this.market = market;
        this.all = all;
        start = market.clock().timer(EngineTimer.Rank.DAY_START, ordinal, 0, this::start);
        close = market.clock().timer(EngineTimer.Rank.CLOSE, ordinal, 0, this::close);
        cutOff = market.clock().timer(EngineTimer.Rank.CUT_OFF, ordinal, 0, this::cutOff);
    }

    /** Adds an index whose base date has not yet closed. */
    void add(Index index) {
        indices.add(index);
        if (day == null || index.terms.baseDate().isBefore(day.date())) {
            schedule(index.terms.baseDate());
        } else if (phase == Phase.TRADING) {
            index.prepareDay(day);
        }
    }

    /** Adds an index whose state will be restored. */
    void addAsItWas(Index index) {
        indices.add(index);
    }

    boolean settle(Index index) {
        boolean hadLevel = index.isLive();
        boolean settled = index.settleThrough(closedDay, cutOffDay, wasLive);
        if (phase == Phase.TRADING && hadLevel && !index.isLive()) {
            // It has ended, and a restored session would not count it in its slices.
            groupPoints(requireNonNull(day));
        }
        return settled;
    }

    /** Returns the time by which the day in progress has been cut off, and a date too if one is given. */
    long endNs(@Nullable LocalDate date) {
        long inProgressNs = day != null && day.startNs() <= market.clock().nowNs() ? day.cutOffNs() : 0;
        return date == null
                ? inProgressNs
                : Math.max(inProgressNs, market.calendars().day(hours, date).cutOffNs());
    }

    /** Returns the time of its next close or cut-off. */
    long nextBoundaryNs() {
        return day == null ? EngineClock.NEVER : phase == Phase.CLOSED ? day.cutOffNs() : day.closeNs();
    }

    boolean hasClosed(LocalDate date) {
        return !date.isAfter(closedDay);
    }

    /** The calendar no longer has this day, whose trading has not ended. */
    void skip(LocalDate shut) {
        indices.forEach(index -> index.skip(shut));
        if (day != null && day.date().equals(shut)) {
            leaveBoard();
            market.clock().set(close, EngineClock.NEVER);
            scheduleAfter(shut);
        }
    }

    /** Builds the board anew from the indices as they now are, keeping the day's prices. */
    void rebuild() {
        if (board != null) {
            StateWriter prices = new StateWriter();
            board.save(prices);
            TradingDay boardDay = board.day();
            leaveBoard();
            build(boardDay, fresh -> fresh.restore(new StateReader(prices.toBytes()), false));
            connect();
        }
    }

    /** Lets the board hear ticks, if the day is trading. */
    void connect() {
        if (phase == Phase.TRADING) {
            connectedAs = all.nextConnection();
            requireNonNull(board).connect();
        }
    }

    private void scheduleAfter(LocalDate date) {
        boolean anyLeft = indices.stream().anyMatch(index -> index.dueDay() != null);
        schedule(anyLeft ? market.calendars().calendar(hours.calendar()).next(date) : null);
    }

    private void schedule(@Nullable LocalDate date) {
        phase = Phase.BEFORE_START;
        day = date == null ? null : market.calendars().day(hours, date);
        market.clock().set(start, day == null ? EngineClock.NEVER : day.startNs());
    }

    private void start() {
        all.arrears().finish();
        TradingDay today = requireNonNull(day);
        phase = Phase.TRADING;
        leaveBoard();
        indices.forEach(index -> index.prepareDay(today));
        build(today, fresh -> {}).forEach(index -> index.ticker.startDay(today));
        connect();
        market.clock().set(close, today.closeNs());
    }

    /** Returns the indices that have a live level on the new board. */
    private List<Index> build(TradingDay boardDay, Consumer<IntradayState> givePrices) {
        IntradayState fresh = new IntradayState(
                boardDay, ordinal, market.clock(), market.tape(), market.instruments(), market.outputs());
        List<Index> live = indices.stream().filter(index -> index.join(fresh)).toList();
        fresh.seal();
        givePrices.accept(fresh);
        board = fresh;
        if (phase != Phase.TRADING) {
            fresh.disconnect();
            return live;
        }
        groupPoints(boardDay);
        return live;
    }

    private void groupPoints(TradingDay boardDay) {
        points.forEach(DisseminationCycle::cancel);
        points.clear();
        indices.stream()
                .filter(Index::isLive)
                .filter(index -> index.terms.cadence().intervalNs() != 0)
                .collect(Collectors.groupingBy(
                        index -> index.terms.cadence().intervalNs(),
                        TreeMap::new,
                        Collectors.mapping(index -> index.ticker, Collectors.toList())))
                .forEach((intervalNs, tickers) -> points.add(
                        new DisseminationCycle(market.clock(), ordinal, boardDay, intervalNs, tickers, all.arrears())));
    }

    private void leaveBoard() {
        if (board != null) {
            board.disconnect();
        }
        board = null;
        points.forEach(DisseminationCycle::cancel);
        points.clear();
    }

    private void close() {
        all.arrears().finish();
        TradingDay today = requireNonNull(day);
        phase = Phase.CLOSED;
        closedDay = today.date();
        wasLive = market.clock().isLiveBetween(today.startNs(), today.endNs());
        indices.forEach(index -> index.ticker.stopTrading(today.date(), wasLive));
        requireNonNull(board).disconnect();
        indices.stream().filter(Index::isOnBoard).forEach(Index::afterTrading);
        indices.forEach(all::await);
        all.settle();
        market.clock().set(cutOff, today.cutOffNs());
    }

    private void cutOff() {
        all.arrears().finish();
        cutOffDay = closedDay;
        all.settle();
        scheduleAfter(closedDay);
    }

    void save(StateWriter out) {
        out.text(phase.name())
                .date(closedDay)
                .date(cutOffDay)
                .flag(wasLive)
                .optional(day, today -> out.date(today.date()));
        boolean inUse = indices.stream().anyMatch(Index::isOnBoard) || phase == Phase.TRADING;
        out.optional(
                inUse ? board : null,
                latest -> latest.save(out.date(latest.day().date())));
    }

    /** Restores all but the board's place on the tape, for which {@link #connect} follows. */
    void restore(StateReader in) {
        phase = Phase.valueOf(in.text());
        closedDay = in.date();
        cutOffDay = in.date();
        wasLive = in.flag();
        day = in.optional(() -> market.calendars().day(hours, in.date()));
        if (in.flag()) {
            build(market.calendars().day(hours, in.date()), fresh -> fresh.restore(in, true));
        }
        if (day != null) {
            switch (phase) {
                case BEFORE_START -> market.clock().set(start, day.startNs());
                case TRADING -> market.clock().set(close, day.closeNs());
                case CLOSED -> market.clock().set(cutOff, day.cutOffNs());
            }
        }
    }

    boolean isTrading() {
        return phase == Phase.TRADING;
    }
}
