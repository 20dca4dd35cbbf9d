package io.levelwire.engine.index;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.CalendarRegistry;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.dissemination.IndexDirectory;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.dissemination.PendingLevels;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.RuleChange;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** Every index of the engine, in the order of definition, which is also the order in which they close. */
public final class IndexRegistry {
    /** The most indices that the engine takes. */
    public static final int LIMIT = 500_000;

    /** The same before {@link RuleChange#MORE_INDICES}. */
    private static final int FIRST_LIMIT = 200_000;

    record Entry(int ordinal, Index index, TradingSession session) {}

    private final EngineContext context;
    private final IndexDirectory directory;
    private final PendingLevels pendingLevels;
    private final SessionWork sessionWork;
    private final SlicedRebuild slicedRebuild;
    private final List<Entry> entries = new ArrayList<>();
    private final Long2ObjectHashMap<Entry> byKey = new Long2ObjectHashMap<>();
    private final SessionRegistry sessions;

    /** The ordinals of those whose trading has ended and whose close is not yet final. */
    final BitSet awaitingClose = new BitSet();

    public IndexRegistry(EngineContext context) {
        this.context = context;
        directory = new IndexDirectory(context.outputs());
        pendingLevels = new PendingLevels(context.clock(), context.tickRouter().cycleSnapshot(), context.outputs());
        sessions = new SessionRegistry(context, this);
        sessionWork = new SessionWork(context, this);
        slicedRebuild = new SlicedRebuild(context, this);
    }

    public PendingLevels pendingLevels() {
        return pendingLevels;
    }

    public SessionWork sessionWork() {
        return sessionWork;
    }

    public SlicedRebuild slicedRebuild() {
        return slicedRebuild;
    }

    /** Tells whether to {@link #rebuild} at once would hold up ticks for long. */
    public boolean isLarge() {
        return !sessionWork.isSmall(all());
    }

    /** Returns an index by its place in the order of definition. */
    public Index at(int ordinal) {
        return entries.get(ordinal).index();
    }

    public SessionRegistry sessions() {
        return sessions;
    }

    /** Takes one of the appliance's clock inputs, which found the engine at a time, and does the next slice. */
    public void onClock(long beforeNs) {
        // A cycle's levels are read from the indices as they stand, so none may close or start in the middle of one.
        if (pendingLevels.hasPending()) {
            pendingLevels.publishSlice();
        } else {
            sessionWork.onClock(beforeNs);
        }
    }

    /** Tells whether a close or a day's start that is under way may yet change an index. */
    public boolean hasPendingWork(long key) {
        Entry entry = byKey.get(key);
        return entry != null
                && (awaitingClose.get(entry.ordinal())
                        || entry.session().isLinked
                        || sessionWork.concerns(entry.session()));
    }

    public IndexDirectory directory() {
        return directory;
    }

    /** Returns the index with this {@link Symbols#key key}, if there is one. */
    public @Nullable Index get(long key) {
        Entry entry = byKey.get(key);
        return entry == null ? null : entry.index();
    }

    public Stream<Index> all() {
        return entries.stream().map(Entry::index);
    }

    /** Throws {@link RefusalException} unless an index with these terms could be added now, after some others. */
    public void check(IndexTerms terms, long baseCloseNs, int others) {
        if (byKey.containsKey(Symbols.key(terms.id()))) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT, "an index with this id is already defined otherwise");
        }
        int limit = context.outputs().version().has(RuleChange.MORE_INDICES) ? LIMIT : FIRST_LIMIT;
        if (entries.size() + others >= limit) {
            throw new RefusalException(RefusalReason.LIMIT, "the engine takes no more than " + limit + " indices");
        }
        if (baseCloseNs <= context.clock().nowNs()) {
            throw new RefusalException(RefusalReason.TOO_LATE, "base_date " + terms.baseDate() + " has already closed");
        }
    }

    /** Adds an index, or throws {@link RefusalException}. If any day is trading, {@link #rebuild} must follow. */
    public void define(IndexTerms terms, Supplier<Index> creator) {
        check(terms, context.calendars().day(terms.hours(), terms.baseDate()).closeNs(), 0);
        Entry entry = add(creator.get());
        directory.announceLatest();
        entry.session().add(entry.index());
    }

    /** Adds an index that is to be given a past. {@link #launch} must follow. */
    public void defineWithPast(Index index) {
        add(index).session().indices.add(index);
        directory.announceLatest();
    }

    /** Refuses an index of another engine that does not stand where this engine's time would have it. */
    public void checkLaunch(Index index, CalendarRegistry calendars) {
        DayPosition position =
                DayPosition.at(context.clock().nowNs(), index.terms().hours(), calendars);
        LocalDate due = requireNonNull(index.dueDay);
        OfficialClose close = index.lastClose;
        // A derived index waits for its underlying, even past its own cut-off.
        boolean isBehind = index.source == null && !due.isAfter(position.cutOffDay());
        if (isBehind || (close != null && close.date().isAfter(position.closedDay()))) {
            throw new RefusalException(
                    RefusalReason.TOO_LATE, "its past was calculated for another day: load the folder again");
        }
        require(
                close == null
                        ? due.equals(index.terms().baseDate())
                        : !close.date().isBefore(index.terms().baseDate())
                                && due.isAfter(close.date())
                                && index.terms().precision().fits(close.level()),
                "its state is damaged: load the folder again");
    }

    /** Returns the next cut-off of some hours, at which a {@link #checkLaunch} ceases to hold. */
    public long nextCutOffNs(TradingHours hours, CalendarRegistry calendars) {
        return DayPosition.at(context.clock().nowNs(), hours, calendars).day().cutOffNs();
    }

    /** Gives indices their {@link IndexStates#launchState}, publishes their last closes, and lets them join the day as it stands. */
    public void launch(Map<Index, byte[]> states) {
        Map<TradingSession, DayPosition> positions = new HashMap<>();
        states.forEach((index, state) -> {
            TradingSession session = byKey.get(index.key()).session();
            IndexLifecycle.launch(index, state);
            session.join(
                    index,
                    positions.computeIfAbsent(
                            session, key -> DayPosition.at(context.clock().nowNs(), key.hours, context.calendars())));
        });
        rebuild();
        sessions.shareEarlierTrades();
        states.keySet().forEach(index -> byKey.get(index.key()).session().startPublishing(index));
        states.keySet().forEach(Index::publishNow);
    }

    /** Publishes every official close that is ready. */
    public void publishReadyCloses() {
        if (!awaitingClose.isEmpty() || sessionWork.hasPending()) {
            sessionWork.add(new ClosePass(this, null, 0));
        }
    }

    /** Records closing prices once all that was due before them is done, or throws {@link RefusalException} now. */
    public void add(ClosingPrices closes) {
        long input = context.outputs().input();
        if (sessionWork.hasPending()) {
            context.instruments().reserve(closes);
            sessionWork.add(new ClosingPriceArrival(
                    context.instruments(), closes, input, context.clock().nowNs()));
        } else {
            context.instruments().add(closes, input, context.clock().nowNs());
        }
    }

    /**
     * Lets each index take inputs that came late, then builds the intraday states anew and publishes what has changed.
     */
    public void rebuild() {
        List<Index> amended = all().filter(IndexLifecycle::amend).toList();
        sessions.all().forEach(TradingSession::rebuild);
        amended.forEach(index -> index.publisher.onLevelChange());
    }

    /** Returns the last day on which a running index's terms can no longer change. */
    public LocalDate lastSettledDay(Index index) {
        return requireNonNull(index.session).lastSettledDay();
    }

    /** Returns the time from which an index's next day would have started under other hours, and has not under its own. */
    public long tooLateForNs(Index index, TradingHours hours) {
        return requireNonNull(index.session).tooLateForNs(hours);
    }

    /** Gives indices definitions that differ only on days that have not begun. {@link #rebuild} must follow. */
    public void amend(List<IndexDefinition> amended) {
        amended.forEach(definition ->
                requireNonNull(get(Symbols.key(definition.terms().id()))).redefine(definition));
        sessions.divideByHours();
        entries.replaceAll(entry -> new Entry(entry.ordinal(), entry.index(), requireNonNull(entry.index().session)));
        entries.forEach(entry -> byKey.put(entry.index().key(), entry));
        entries.forEach(entry -> link(entry.index()));
    }

    void announce(Index index) {
        directory.announce(byKey.get(index.key()).ordinal(), index.terms());
    }

    /** Throws {@link RefusalException} unless a calendar could lose a day. */
    public void checkClosure(String calendar, LocalDate date) {
        if (sessions.on(calendar).anyMatch(session -> session.hasClosed(date))) {
            throw new RefusalException(RefusalReason.TOO_LATE, "trading on " + date + " has already ended");
        }
        all().filter(index -> index.terms().hours().calendar().equals(calendar)
                        && index.terms().baseDate().equals(date))
                .findFirst()
                .ifPresent(index -> {
                    throw new RefusalException(
                            RefusalReason.INCONSISTENT,
                            date + " is the base date of " + index.terms().id());
                });
    }

    /** Takes a day out of a calendar at short notice, even one that has started. */
    public void applyClosure(String calendar, LocalDate date) {
        context.calendars().replace(context.calendars().calendar(calendar).withUnscheduledClosure(date));
        sessions.on(calendar).forEach(session -> session.skip(date));
        rebuild();
    }

    /** Returns how many indices there are. */
    public int count() {
        return entries.size();
    }

    /** Looks for the prices that any index's close is waiting for, and returns a line for each day that has such closes. */
    public List<String> describeAwaited(AwaitedPrices search) {
        searchAwaited(search, null);
        return search.lines();
    }

    /** Takes a search through the indices that await their close: one session's, or for null all. */
    void searchAwaited(AwaitedPrices search, @Nullable TradingSession only) {
        for (int ordinal = awaitingClose.nextSetBit(0);
                ordinal >= 0 && !search.isPartial();
                ordinal = awaitingClose.nextSetBit(ordinal + 1)) {
            Entry entry = entries.get(ordinal);
            if (only == null || entry.session() == only) {
                search.visit(entry.index(), entry.session().closedDay);
            }
        }
    }

    /** Returns the indices whose day is between its start and its close, in the order of definition. */
    Stream<Index> trading() {
        return entries.stream().filter(entry -> entry.session().isTrading()).map(Entry::index);
    }

    void awaitClose(Index index) {
        awaitingClose.set(byKey.get(index.key()).ordinal());
    }

    Entry entry(int ordinal) {
        return entries.get(ordinal);
    }

    private Entry add(Index index) {
        return add(index, sessions.withHours(index.terms().hours()));
    }

    private static void link(Index index) {
        if (index.source != null && index.source.session != index.session) {
            requireNonNull(index.session).isLinked = true;
            requireNonNull(index.source.session).isLinked = true;
        }
    }

    private boolean amendsDefinitions() {
        return context.outputs().version().has(RuleChange.DEFINITIONS_ARE_AMENDED);
    }

    private Entry add(Index index, TradingSession session) {
        index.session = session;
        link(index);
        Entry entry = new Entry(entries.size(), index, session);
        entries.add(entry);
        byKey.put(index.key(), entry);
        directory.add(index.terms(), index.publisher);
        return entry;
    }

    public void save(StateWriter out) {

        out.each(entries, entry -> {
            out.input(entry.index().definition());
            if (amendsDefinitions()) {
                out.integer(entry.session().ordinal).optional(entry.index().termsDay, out::date);
            }
            byte[] builtFrom = entry.index().builtFrom;
            if (builtFrom == null) {
                IndexStates.save(entry.index(), out);
            } else {
                out.written(builtFrom);
            }
        });
        out.integer(awaitingClose.cardinality());
        awaitingClose.stream().forEach(out::integer);
        sessions.save(out);
        pendingLevels.save(out);
        if (context.outputs().version().has(RuleChange.CLOSES_IN_SLICES)) {
            sessionWork.save(out);
        }
    }

    /** Restores the indices, given a way to make one from its definition. */
    public void restore(StateReader in, Function<InputMessage, Index> creator) {

        Map<Integer, TradingSession> numbered = new TreeMap<>();
        in.each(() -> {
            Index index = creator.apply(in.message());
            Entry entry;
            if (amendsDefinitions()) {
                TradingSession session = numbered.computeIfAbsent(
                        in.small(), ordinal -> new TradingSession(index.terms().hours(), ordinal, context, this));
                if (in.flag()) {
                    index.takeTerms(in.date());
                }
                entry = add(index, session);
            } else {
                entry = add(index);
            }
            entry.session().indices.add(entry.index());
            IndexStates.restore(entry.index(), in);
        });
        in.each(() -> awaitingClose.set(in.small()));
        sessions.restore(in, numbered.values());
        pendingLevels.restore(in, key -> requireNonNull(get(key)).publisher);
        if (context.outputs().version().has(RuleChange.CLOSES_IN_SLICES)) {
            sessionWork.restore(in, sessions.all());
        }
    }
}
