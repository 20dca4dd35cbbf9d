package io.levelwire.engine.index;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.Hours;
import io.levelwire.engine.input.Refused;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Every index of the engine, in the order of definition, which is also the order in which they settle. */
public final class Indices {
    /** The most indices that the engine takes. */
    public static final int LIMIT = 200_000;

    private record Entry(int ordinal, Index index, Session session) {}

    private final Market market;
    private final Directory directory;
    private final Long2ObjectHashMap<Entry> byKey = new Long2ObjectHashMap<>();
    private final Map<Hours, Session> sessions = new HashMap<>();

    /** Those whose trading has ended and whose close is not yet final. */
    private final NavigableSet<Entry> unsettled = new TreeSet<>(Comparator.comparingInt(Entry::ordinal));

    public Indices(Market market) {
        this.market = market;
        directory = new Directory(market.outputs());
    }

    public Directory directory() {
        return directory;
    }

    /** Returns the index with this {@link Symbols#key key}, if there is one. */
    public @Nullable Index get(long key) {
        Entry entry = byKey.get(key);
        return entry == null ? null : entry.index();
    }

    /** Adds an index, or throws {@link Refused}. */
    public void define(IndexTerms terms, Supplier<Index> creator) {
        long key = Symbols.key(terms.id());
        if (byKey.containsKey(key)) {
            throw new Refused(RefusalReason.INCONSISTENT, "an index with this id is already defined");
        }
        if (byKey.size() >= LIMIT) {
            throw new Refused(RefusalReason.LIMIT, "the engine already has " + LIMIT + " indices");
        }
        if (market.calendars().day(terms.hours(), terms.baseDate()).closeNs()
                <= market.clock().nowNs()) {
            throw new Refused(RefusalReason.TOO_LATE, "base_date " + terms.baseDate() + " has already closed");
        }
        Index index = creator.get();
        Session session = sessions.computeIfAbsent(terms.hours(), hours -> new Session(hours, market, this));
        byKey.put(key, new Entry(byKey.size(), index, session));
        session.add(index);
        directory.add(index);
    }

    /** Returns the time by which every day in progress has been cut off, and a date too if one is given. */
    public long endNs(@Nullable LocalDate date) {
        return sessions.values().stream()
                .mapToLong(session -> session.endNs(date))
                .max()
                .orElse(0);
    }

    /** Publishes every official close that is ready. */
    public void settle() {
        unsettled.removeIf(entry -> entry.index().settleThrough(entry.session().closedDay, entry.session().cutOffDay));
    }

    void await(Index index) {
        unsettled.add(byKey.get(index.key()));
    }
}
