package io.levelwire.engine.index;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes the indices that share their hours through each day: its start, the end of trading, and the cut-off. */
final class TradingSession {
    private enum Phase {
        BEFORE_START,
        /** The day has begun, and its {@link DayStart} is not complete. */
        STARTING,
        TRADING,
        CLOSED
    }

    TradingHours hours;
    final int ordinal;
    private final EngineContext context;
    final IndexRegistry registry;
    final List<Index> indices = new ArrayList<>();
    private final SessionCycles cycles;
    private final EngineTimer start;
    private final EngineTimer close;
    private final EngineTimer cutOff;
    private final AwaitedPricesTimer awaitedPrices;
    private Phase phase = Phase.BEFORE_START;

    /** The day in progress or the next to start; null while there is nothing to calculate. */
    private @Nullable TradingDay day;

    /** The latest day's, kept until the next starts: an index reads its last level from it until it has closed. */
    private @Nullable IntradayState intraday;

    /** Orders the sessions in the tick router, which decides the order of one tick's outputs. */
    long connectionOrder;

    /** Whether an index is derived across its border, in either direction. */
    boolean isLinked;

    /** The latest day whose trading has ended, and the latest whose closing prices are no longer waited for. */
    LocalDate closedDay = LocalDate.MIN;

    LocalDate cutOffDay = LocalDate.MIN;
    private boolean wasLive;

    TradingSession(TradingHours hours, int ordinal, EngineContext context, IndexRegistry registry) {
        this.hours = hours;
        this.ordinal = ordinal;
        this.context = context;
        this.registry = registry;
        cycles = new SessionCycles(context.clock(), ordinal, indices, registry);
        start = context.clock().timer(EngineTimer.Rank.DAY_START, ordinal, 0, this::start);
        close = context.clock().timer(EngineTimer.Rank.CLOSE, ordinal, 0, this::close);
        cutOff = context.clock().timer(EngineTimer.Rank.CUT_OFF, ordinal, 0, this::cutOff);
        awaitedPrices = new AwaitedPricesTimer(this, ordinal, context);
    }

    /** Adds an index whose base date has not yet closed. */
    void add(Index index) {
        indices.add(index);
        if (day == null || index.terms.baseDate().isBefore(day.date())) {
            schedule(index.terms.baseDate());
        } else if (phase == Phase.TRADING) {
            IndexLifecycle.prepareDay(index, day);
        }
    }

    /** Lets one of its indices, which has just been given a past, take up the day. A {@link #rebuild} must follow. */
    void join(Index index, DayPosition position) {
        if (day == null
                || (phase == Phase.BEFORE_START
                        && day.date().isAfter(position.day().date()))) {
            moveTo(position);
        }
        if (phase != Phase.BEFORE_START) {
            IndexLifecycle.prepareDay(index, day());
        }
        if (index.dueDay != null && hasClosed(index.dueDay)) {
            registry.awaitClose(index);
        }
    }

    /** Lets an index that has joined in mid-day publish its levels. */
    void startPublishing(Index index) {
        if (phase == Phase.TRADING && index.isLive()) {
            index.publisher.startDay(day());
        }
    }

    /** Takes up a day that it has not been running for. */
    private void moveTo(DayPosition position) {
        long nowNs = context.clock().nowNs();
        closedDay = position.closedDay();
        cutOffDay = position.cutOffDay();
        schedule(position.day().date());
        if (day().startNs() <= nowNs) {
            context.clock().set(start, EngineClock.NEVER);
            phase = day().closeNs() <= nowNs ? Phase.CLOSED : Phase.TRADING;
            context.clock().set(isTrading() ? close : cutOff, isTrading() ? day().closeNs() : day().cutOffNs());
            emptyIntradayState();
        }
    }

    /** Starts from no prices if an index that has joined after trading is the only one to need them: no snapshot had them. */
    void keepIntradayStateFor(Index joined) {
        if (phase == Phase.CLOSED && indices.stream().noneMatch(index -> index != joined && index.hasPreparedDay())) {
            emptyIntradayState();
        }
    }

    private void emptyIntradayState() {
        discardIntradayState();
        intraday = newIntradayState(day());
        intraday.seal();
    }

    boolean publishReadyCloses(Index index) {
        boolean hadLevel = index.isLive();
        boolean done = IndexLifecycle.closeThrough(index, closedDay, cutOffDay, wasLive);
        if (hadLevel && !index.isLive()) {
            // It has ended, and a restored session would not count it in its slices.
            regroupCycles();
        }
        return done;
    }

    /** Returns the time by which the day in progress has been cut off, and a date too if one is given. */
    long endNs(@Nullable LocalDate date) {
        long inProgressNs = day != null && day.startNs() <= context.clock().nowNs() ? day.cutOffNs() : 0;
        return date == null
                ? inProgressNs
                : Math.max(inProgressNs, context.calendars().day(hours, date).cutOffNs());
    }

    /** Returns the time of its next close or cut-off. */
    long nextBoundaryNs() {
        return day == null ? EngineClock.NEVER : phase == Phase.CLOSED ? day.cutOffNs() : day.closeNs();
    }

    /** Returns the intraday state of a day that is trading. */
    IntradayState intraday() {
        return requireNonNull(intraday);
    }

    /** Returns the time of its next start, close or cut-off. */
    long nextEventNs() {
        return Math.min(start.dueNs(), Math.min(close.dueNs(), cutOff.dueNs()));
    }

    /** Returns the day in progress. */
    TradingDay day() {
        return requireNonNull(day);
    }

    /** Returns the time of the next dissemination cycle of the day in progress. */
    long nextCycleNs() {
        return cycles.nextNs(day());
    }

    /** Tells whether its close is more than so much work. */
    boolean exceeds(long work) {
        return indices.size() > work || indices.stream().mapToLong(Index::work).sum() > work;
    }

    /** Returns the latest day that has begun. */
    LocalDate begunDay() {
        return phase == Phase.BEFORE_START ? closedDay : day().date();
    }

    /** Takes the hours of the next day anew, if that has not begun. Its start does not depend on them. */
    void refreshHours() {
        if (phase == Phase.BEFORE_START && day != null) {
            day = context.calendars().day(hours, day.date());
        }
    }

    /** Returns the last day that can no longer change: the latest that has begun, or else the eve of its first. */
    LocalDate lastSettledDay() {
        return begunDay().equals(LocalDate.MIN) ? day().date().minusDays(1) : begunDay();
    }

    /** Returns the time from which its next day would have started under other hours, if that is before it does start. */
    long tooLateForNs(TradingHours other) {
        if (phase != Phase.BEFORE_START || day == null) {
            return EngineClock.NEVER;
        }
        long startNs = context.calendars().day(other, day.date()).startNs();
        return startNs < day.startNs() ? startNs + 1 : EngineClock.NEVER;
    }

    /** Takes hours that differ only on days that have not begun. */
    void changeHours(TradingHours other) {
        hours = other;
        if (phase == Phase.BEFORE_START && day != null) {
            schedule(day.date());
        }
    }

    /** Goes on from where another session stands, with the day's prices, for indices that have just left that. */
    void continueFrom(TradingSession other) {
        phase = other.phase;
        day = other.day;
        closedDay = other.closedDay;
        cutOffDay = other.cutOffDay;
        wasLive = other.wasLive;
        context.clock().set(start, other.start.dueNs());
        context.clock().set(close, other.close.dueNs());
        context.clock().set(cutOff, other.cutOff.dueNs());
        awaitedPrices.continueFrom(other.awaitedPrices);
        if (other.intraday != null) {
            StateWriter prices = new StateWriter();
            other.intraday.save(prices);
            build(other.intraday.day(), fresh -> fresh.restore(new StateReader(prices.toBytes()), false));
            connect();
        }
    }

    boolean hasClosed(LocalDate date) {
        return !date.isAfter(closedDay);
    }

    /** The calendar no longer has this day, whose trading has not ended. */
    void skip(LocalDate closedDate) {
        indices.forEach(index -> IndexLifecycle.skip(index, closedDate));
        if (day != null && day.date().equals(closedDate)) {
            discardIntradayState();
            context.clock().set(close, EngineClock.NEVER);
            scheduleAfter(closedDate);
        }
    }

    /** Builds the intraday state anew from the indices as they now are, keeping the day's prices. */
    void rebuild() {
        if (intraday != null) {
            IntradayState fresh = newIntradayState(intraday.day());
            replaceIntradayState(fresh, () -> buildIndices(fresh));
        }
    }

    /** Gives the day's prices to another intraday state, which is sealed once the indices have been made to follow it. */
    void replaceIntradayState(IntradayState fresh, Runnable follow) {
        StateWriter prices = new StateWriter();
        intraday().save(prices);
        discardIntradayState();
        follow.run();
        fresh.restore(new StateReader(prices.toBytes()), false);
        resume(fresh);
        connect();
    }

    /** Tells whether it has an intraday state that an index may yet read. */
    boolean usesIntradayState() {
        return intraday != null
                && (phase == Phase.TRADING
                        || indices.stream().anyMatch(phase == Phase.STARTING ? Index::isLive : Index::hasPreparedDay));
    }

    /** Connects the intraday state to the tick router, if the day is trading. */
    void connect() {
        if (phase == Phase.TRADING) {
            connectionOrder = registry.sessions().nextConnection();
            requireNonNull(intraday).connect();
        }
    }

    private void scheduleAfter(LocalDate date) {
        boolean anyLeft = indices.stream().anyMatch(index -> index.dueDay() != null);
        schedule(anyLeft ? context.calendars().calendar(hours.calendar()).next(date) : null);
    }

    private void schedule(@Nullable LocalDate date) {
        phase = Phase.BEFORE_START;
        day = date == null ? null : context.calendars().day(hours, date);
        context.clock().set(start, day == null ? EngineClock.NEVER : day.startNs());
    }

    private void start() {
        registry.pendingLevels().publishAll();
        phase = Phase.STARTING;
        context.clock().set(close, day().closeNs());
        registry.sessionWork().add(DayStart.begin(this, context, registry.sessionWork()));
    }

    /** Begins trading on a sealed intraday state. */
    void open(IntradayState sealed) {
        phase = Phase.TRADING;
        intraday = sealed;
        connect();
    }

    IntradayState newIntradayState(TradingDay preparedDay) {
        return new IntradayState(
                preparedDay, ordinal, context.clock(), context.tickRouter(), context.instruments(), context.outputs());
    }

    /** Builds a day that has been open before, all at once. */
    private void build(TradingDay preparedDay, Consumer<IntradayState> givePrices) {
        IntradayState fresh = newIntradayState(preparedDay);
        buildIndices(fresh);
        givePrices.accept(fresh);
        resume(fresh);
    }

    private void buildIndices(IntradayState fresh) {
        indices.forEach(index -> IndexLifecycle.follow(index, fresh, IndexLifecycle.build(index, fresh)));
        fresh.seal();
    }

    private void resume(IntradayState fresh) {
        intraday = fresh;
        if (phase != Phase.TRADING) {
            if (context.clock().nowNs() >= fresh.day().closeNs()) {
                fresh.endTrading();
            }
            fresh.disconnect();
        }
        regroupCycles();
    }

    /** Groups the live indices by their intervals, if the day is trading. */
    void regroupCycles() {
        if (phase == Phase.TRADING) {
            cycles.regroup(intraday().day());
        }
    }

    void discardIntradayState() {
        if (intraday != null) {
            intraday.disconnect();
        }
        intraday = null;
        cycles.cancel();
    }

    private void close() {
        registry.pendingLevels().publishAll();
        SessionWork work = registry.sessionWork();
        if (phase == Phase.STARTING) {
            work.finish();
        }
        TradingDay today = day();
        phase = Phase.CLOSED;
        wasLive = context.clock().isLiveBetween(today.startNs(), today.endNs());
        requireNonNull(intraday).endTrading();
        // A preliminary close can wait only if neither another session's ticks nor the disconnection can change it.
        boolean small = work.isSmall(this);
        indices.stream()
                .filter(index -> small || index.followsOtherHours() || (index.publisher.flags() & Flags.GAP) != 0)
                .forEach(index -> index.publisher.stopTrading(today.date(), wasLive));
        requireNonNull(intraday).disconnect();
        context.clock().set(cutOff, today.cutOffNs());
        if (wasLive) {
            awaitedPrices.start(today);
        }
        work.addWithClosePass(new TradingStop(this, today.date(), 0));
    }

    /** Publishes an index's preliminary close if that is not out yet, and lets it await the official one. */
    void stopTrading(Index index, LocalDate date) {
        index.publisher.stopTrading(date, wasLive);
        if (index.hasPreparedDay()) {
            index.afterTrading();
        }
        registry.awaitClose(index);
    }

    private void cutOff() {
        registry.pendingLevels().publishAll();
        LocalDate date = day().date();
        registry.sessionWork().addWithClosePass(new CutOff(this, date));
        scheduleAfter(date);
    }

    void save(StateWriter out) {
        out.text(phase.name())
                .date(closedDay)
                .date(cutOffDay)
                .flag(wasLive)
                .optional(day, today -> out.date(today.date()));
        out.optional(
                usesIntradayState() ? intraday : null,
                latest -> latest.save(out.date(latest.day().date())));
        awaitedPrices.save(out);
    }

    /** Restores all but its place in the tick router, for which {@link #connect} follows. */
    void restore(StateReader in) {
        phase = Phase.valueOf(in.text());
        closedDay = in.date();
        cutOffDay = in.date();
        wasLive = in.flag();
        day = in.optional(() -> context.calendars().day(hours, in.date()));
        if (in.flag()) {
            build(context.calendars().day(hours, in.date()), fresh -> fresh.restore(in, true));
        }
        awaitedPrices.restore(in);
        if (day != null) {
            switch (phase) {
                case BEFORE_START -> context.clock().set(start, day.startNs());
                case STARTING, TRADING -> context.clock().set(close, day.closeNs());
                case CLOSED -> context.clock().set(cutOff, day.cutOffNs());
            }
        }
    }

    boolean isTrading() {
        return phase == Phase.TRADING;
    }
}
