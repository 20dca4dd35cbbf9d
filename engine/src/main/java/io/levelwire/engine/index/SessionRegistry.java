package io.levelwire.engine.index;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.pricing.EarlierTrades;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The engine's {@link TradingSession}s by ordinal, and what their days say together. */
public final class SessionRegistry {
    private final EngineContext context;
    private final IndexRegistry indices;
    private final List<TradingSession> sessions = new ArrayList<>();
    private final Map<TradingHours, TradingSession> byHours = new HashMap<>();
    private long connections;

    SessionRegistry(EngineContext context, IndexRegistry indices) {
        this.context = context;
        this.indices = indices;
    }

    List<TradingSession> all() {
        return sessions;
    }

    /** Returns the first session with some hours, making it if there is none. */
    TradingSession withHours(TradingHours hours) {
        return byHours.computeIfAbsent(hours, key -> {
            sessions.add(new TradingSession(hours, sessions.size(), context, indices));
            return sessions.get(sessions.size() - 1);
        });
    }

    /** Gives the indices whose hours now differ from those of their session's first a session of their own. */
    void divideByHours() {
        List.copyOf(sessions).forEach(this::divideByHours);
        listByHours();
    }

    /** Groups the indices of each dissemination cycle anew, after the size of a slice has changed. */
    public void regroupCycles() {
        sessions.forEach(TradingSession::regroupCycles);
    }

    /** Tells whether any day is between its start and its close. */
    public boolean isTrading() {
        return sessions.stream().anyMatch(TradingSession::isTrading);
    }

    /** Returns the latest day that has begun for any index on a calendar, or {@link LocalDate#MIN}. */
    public LocalDate begunDay(String calendar) {
        return on(calendar)
                .map(TradingSession::begunDay)
                .max(Comparator.naturalOrder())
                .orElse(LocalDate.MIN);
    }

    /** Lets the days that have not begun take their hours anew, after a change to those. */
    public void refreshHours(String calendar) {
        on(calendar).forEach(TradingSession::refreshHours);
    }

    /** Returns the time by which every day in progress has been cut off, and a date too if one is given. */
    public long endNs(@Nullable LocalDate date) {
        return sessions.stream().mapToLong(session -> session.endNs(date)).max().orElse(0);
    }

    /** Returns the time of the next start of a day, close or cut-off of any index. */
    public long nextSessionEventNs() {
        return sessions.stream().mapToLong(TradingSession::nextEventNs).min().orElse(EngineClock.NEVER);
    }

    /** Returns the time of the next close or cut-off of any index. This does not allocate. */
    public long nextBoundaryNs() {
        long nextNs = EngineClock.NEVER;
        for (int i = 0; i < sessions.size(); i++) {
            nextNs = Math.min(nextNs, sessions.get(i).nextBoundaryNs());
        }
        return nextNs;
    }

    void shareEarlierTrades() {
        EarlierTrades.share(sessions.stream()
                .filter(TradingSession::isTrading)
                .map(TradingSession::intraday)
                .toList());
        context.tickRouter().notifyListeners();
    }

    long nextConnection() {
        return ++connections;
    }

    Stream<TradingSession> on(String calendar) {
        return sessions.stream().filter(session -> session.hours.calendar().equals(calendar));
    }

    /** Sessions are divided and never joined, since each has the day's prices of its own indices only. */
    private void divideByHours(TradingSession session) {
        Map<TradingHours, List<Index>> groups = session.indices.stream()
                .collect(
                        Collectors.groupingBy(index -> index.terms().hours(), LinkedHashMap::new, Collectors.toList()));
        TradingHours kept = session.indices.get(0).terms().hours();
        session.indices.clear();
        session.indices.addAll(requireNonNull(groups.remove(kept)));
        groups.forEach((hours, leavers) -> {
            TradingSession divided = new TradingSession(hours, sessions.size(), context, indices);
            sessions.add(divided);
            divided.indices.addAll(leavers);
            leavers.forEach(index -> index.session = divided);
            divided.continueFrom(session);
            divided.changeHours(hours);
        });
        if (!kept.equals(session.hours)) {
            session.changeHours(kept);
        }
    }

    private void listByHours() {
        byHours.clear();
        sessions.forEach(session -> byHours.putIfAbsent(session.hours, session));
    }

    void save(StateWriter out) {
        sessions.forEach(session -> session.save(out));
        List<TradingSession> connected = sessions.stream()
                .filter(TradingSession::isTrading)
                .sorted(Comparator.comparingLong(session -> session.connectionOrder))
                .toList();
        out.each(connected, session -> out.integer(sessions.indexOf(session)));
    }

    /** Restores their days, given those that were made by their ordinals as the indices were restored. */
    void restore(StateReader in, Collection<TradingSession> numbered) {
        sessions.addAll(numbered);
        listByHours();
        sessions.forEach(session -> session.restore(in));
        in.each(() -> sessions.get(in.small()).connect());
    }
}
