package io.levelwire.engine.index;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.dissemination.LevelPublisher;
import io.levelwire.engine.pricing.BacklogReader;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Starts a session's day: it prepares each index, builds each on a new intraday state, applies the ticks that
 * have come meanwhile, and then opens all indices at once. Until then their last closes stand.
 */
final class DayStart implements SessionStep {
    /** The day is open by its first dissemination cycle, but has at least this long. Earlier cycles may be left out. */
    private static final long GRACE_NS = TimeUnit.SECONDS.toNanos(10);

    /** A tick from the backlog takes about as long as a constituent does. */
    private static final int TICKS_AT_A_TIME = 16;

    /** To enter so many prices in the flat arrays takes no longer than to build one constituent. */
    private static final int PRICES_SEALED_PER_CONSTITUENT = 4;

    private record OpeningLevel(double value, int flags) {
        static OpeningLevel of(@Nullable LiveLevel level) {
            return level == null ? new OpeningLevel(0, 0) : new OpeningLevel(level.value(), level.flags());
        }
    }

    private final TradingSession session;
    private final EngineContext context;
    private final SessionWork work;
    private final TradingDay day;
    private final IntradayState intraday;
    private final EngineTimer deadline;

    /** The place in the backlog of the day's first tick. */
    private final int firstTick;

    private int prepared;

    /** The live level of each index that has been built. Nothing reads them before the day opens. */
    private final List<@Nullable LiveLevel> levels = new ArrayList<>();

    /** What each of those was before the first tick. */
    private final List<OpeningLevel> opening = new ArrayList<>();

    /** The place in the backlog of the next tick to apply. */
    private int nextTick;

    private @Nullable BacklogReader reader;

    private DayStart(TradingSession session, EngineContext context, SessionWork work, int firstTick, long deadlineNs) {
        this.session = session;
        this.context = context;
        this.work = work;
        this.firstTick = firstTick;
        nextTick = firstTick;
        day = session.day();
        intraday = session.newIntradayState(day);
        deadline = context.clock().timer(EngineTimer.Rank.AGEING, session.ordinal, 1, this::onDeadline);
        context.clock().set(deadline, deadlineNs);
    }

    /** Begins the start of a session's day, which is due now. */
    static DayStart begin(TradingSession session, EngineContext context, SessionWork work) {
        long cycleNs = session.nextCycleNs();
        return new DayStart(
                session,
                context,
                work,
                context.tickRouter().backlog().hold(),
                cycleNs == EngineClock.NEVER ? cycleNs : cycleNs - 1);
    }

    @Override
    public Kind kind() {
        return Kind.DAY_START;
    }

    @Override
    public TradingSession session() {
        return session;
    }

    @Override
    public int advance() {
        List<Index> indices = session.indices;
        if (prepared < indices.size()) {
            Index index = indices.get(prepared++);
            IndexLifecycle.follow(index, intraday, null);
            IndexLifecycle.prepareDay(index, day);
            return index.work();
        }
        if (levels.size() < indices.size()) {
            return buildNext();
        }
        if (!intraday.isSealed()) {
            return 1 + intraday.sealNext() / PRICES_SEALED_PER_CONSTITUENT;
        }
        if (nextTick < context.tickRouter().backlog().size()) {
            int ticks = applyTicks();
            // At once, or a steady feed could always be one tick ahead.
            if (nextTick < context.tickRouter().backlog().size()) {
                return ticks;
            }
        }
        open();
        return DONE;
    }

    private int applyTicks() {
        int count = Math.min(TICKS_AT_A_TIME, context.tickRouter().backlog().size() - nextTick);
        if (opening.isEmpty()) {
            noteOpeningLevels();
        }
        if (reader == null) {
            reader = new BacklogReader(intraday);
        }
        reader.read(nextTick, nextTick + count, context.clock().nowNs());
        nextTick += count;
        return count;
    }

    private int buildNext() {
        if (levels.isEmpty()) {
            session.discardIntradayState();
        }
        Index index = session.indices.get(levels.size());
        levels.add(IndexLifecycle.build(index, intraday));
        return index.work();
    }

    private void open() {
        context.clock().set(deadline, EngineClock.NEVER);
        if (reader != null) {
            reader.close();
        }
        Set<Index> moved = movedIndices();
        context.tickRouter().backlog().release();

        // Measured against its last close, an index that publishes changes gives one for all that the ticks have done.
        forEachLive(moved::contains, publisher -> publisher.startDay(day));
        follow();
        forEachLive(index -> !moved.contains(index), publisher -> publisher.startDay(day));
        // Only now, so that no first sample has the flag of an open gap, whose end would then count as a change.
        session.open(intraday);
        forEachLive(moved::contains, LevelPublisher::onLevelChange);
        session.regroupCycles();
    }

    private void noteOpeningLevels() {
        levels.forEach(level -> opening.add(OpeningLevel.of(level)));
    }

    /** Returns the indices that the waiting ticks have moved, or may have through another session. */
    private Set<Index> movedIndices() {
        Set<Index> moved = new HashSet<>();
        for (int i = 0; nextTick > firstTick && i < levels.size(); i++) {
            Index index = session.indices.get(i);
            if (index.followsOtherHours()
                    || moved.contains(index.source)
                    || !OpeningLevel.of(levels.get(i)).equals(opening.get(i))) {
                moved.add(index);
            }
        }
        return moved;
    }

    private void follow() {
        for (int i = 0; i < levels.size(); i++) {
            IndexLifecycle.follow(session.indices.get(i), intraday, levels.get(i));
        }
    }

    private void forEachLive(Predicate<Index> test, Consumer<LevelPublisher> action) {
        for (int i = 0; i < levels.size(); i++) {
            if (levels.get(i) != null && test.test(session.indices.get(i))) {
                action.accept(session.indices.get(i).publisher);
            }
        }
    }

    private void onDeadline() {
        long graceEndNs = day.startNs() + GRACE_NS;
        if (context.clock().targetNs() >= graceEndNs) {
            work.finish();
        } else {
            context.clock().set(deadline, graceEndNs);
        }
    }

    @Override
    public void save(StateWriter out) {
        out.integer(firstTick).integer(deadline.dueNs()).integer(prepared).integer(levels.size());
        out.integer(intraday.sealSteps());
        if (intraday.isSealed()) {
            intraday.save(out.integer(nextTick));
        }
    }

    /** Builds again what had been built, which gives the same: nothing that it reads changes while a day starts. */
    static DayStart restore(TradingSession session, EngineContext context, SessionWork work, StateReader in) {
        DayStart start = new DayStart(session, context, work, in.small(), in.integer());
        start.prepared = in.small();
        in.each(start::buildNext);
        in.each(start.intraday::sealNext);
        if (start.intraday.isSealed()) {
            start.noteOpeningLevels();
            start.nextTick = in.small();
            start.intraday.restore(in, true);
            start.reader = start.nextTick > start.firstTick
                    ? BacklogReader.after(start.intraday, start.firstTick, start.nextTick)
                    : null;
        }
        return start;
    }
}
