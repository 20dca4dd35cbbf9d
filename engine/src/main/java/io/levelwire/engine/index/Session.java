package io.levelwire.engine.index;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.calendar.Hours;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.live.Board;
import io.levelwire.engine.time.Clock;
import io.levelwire.engine.time.Timer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Takes the indices that share their hours through each day: its start, the end of trading, and the cut-off. */
final class Session {
    private final Hours hours;
    private final Market market;
    private final Indices all;
    private final List<Index> indices = new ArrayList<>();
    private final Timer start;
    private final Timer close;
    private final Timer cutOff;

    /** The day in progress or the next to start; null while there is nothing to calculate. */
    private @Nullable TradingDay day;

    private @Nullable Board board;

    /** The latest day whose trading has ended. */
    LocalDate closedDay = LocalDate.MIN;

    /** The latest day whose closing prices are no longer waited for. */
    LocalDate cutOffDay = LocalDate.MIN;

    Session(Hours hours, Market market, Indices all) {
        this.hours = hours;
        this.market = market;
        this.all = all;
        start = market.clock().timer(Timer.Rank.DAY_START, this::start);
        close = market.clock().timer(Timer.Rank.CLOSE, this::close);
        cutOff = market.clock().timer(Timer.Rank.CUT_OFF, this::cutOff);
    }

    /** Adds an index whose base date has not yet closed. */
    void add(Index index) {
        indices.add(index);
        if (day == null || index.terms.baseDate().isBefore(day.date())) {
            schedule(index.terms.baseDate());
        }
    }

    long endNs(@Nullable LocalDate date) {
        long inProgressNs = day != null && day.startNs() <= market.clock().nowNs() ? day.endNs() : 0;
        return date == null
                ? inProgressNs
                : Math.max(inProgressNs, market.calendars().day(hours, date).endNs());
    }

    private void schedule(@Nullable LocalDate date) {
        day = date == null ? null : market.calendars().day(hours, date);
        market.clock().set(start, day == null ? Clock.NEVER : day.startNs());
    }

    private void start() {
        TradingDay today = requireNonNull(day);
        Board fresh = new Board(today, market.clock(), market.tape(), market.instruments());
        Map<Long, Points> points = new TreeMap<>();
        for (Index index : indices) {
            index.startDay(fresh);
            if (index.terms.cadence().intervalNs() != 0) {
                points.computeIfAbsent(index.terms.cadence().intervalNs(), ns -> new Points(market.clock(), today, ns))
                        .add(index.ticker);
            }
        }
        fresh.connect();
        board = fresh;
        market.clock().set(close, today.closeNs());
    }

    private void close() {
        TradingDay today = requireNonNull(day);
        requireNonNull(board).disconnect();
        board = null;
        closedDay = today.date();
        boolean wasLive = market.clock().isLiveBetween(today.startNs(), today.endNs());
        for (Index index : indices) {
            index.ticker.stopTrading(wasLive);
            all.await(index);
        }
        all.settle();
        market.clock().set(cutOff, today.endNs());
    }

    private void cutOff() {
        cutOffDay = closedDay;
        all.settle();
        indices.removeIf(index -> index.dueDay() == null);
        schedule(
                indices.isEmpty()
                        ? null
                        : market.calendars().calendar(hours.calendar()).next(closedDay));
    }
}
