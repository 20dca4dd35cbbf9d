package io.levelwire.engine.index;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.dissemination.LevelPublisher;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.pricing.TickBacklog;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Starts a session's day: it prepares each index, builds each on a new intraday state, and then opens them all at once
 * with the ticks that have come meanwhile. Until then their last closes stand.
 */
final class DayStart implements SessionStep {
    /** The day is open by its first dissemination cycle, but has at least this long. Earlier cycles may be left out. */
    private static final long GRACE_NS = TimeUnit.SECONDS.toNanos(10);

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

    private DayStart(TradingSession session, EngineContext context, SessionWork work, int firstTick, long deadlineNs) {
        this.session = session;
        this.context = context;
        this.work = work;
        this.firstTick = firstTick;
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
        open();
        return DONE;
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
        TickBacklog backlog = context.tickRouter().backlog();
        boolean hasTicks = backlog.size() > firstTick;
        intraday.seal();
        session.open(intraday);
        backlog.release(firstTick, intraday);
        if (hasTicks) {
            // Measured against its last close, an index that publishes changes gives one for all that the ticks have
            // done.
            forEachLive(publisher -> publisher.startDay(day));
            follow();
            forEachLive(LevelPublisher::onLevelChange);
        } else {
            follow();
            forEachLive(publisher -> publisher.startDay(day));
        }
        session.regroupCycles();
    }

    private void follow() {
        for (int i = 0; i < levels.size(); i++) {
            IndexLifecycle.follow(session.indices.get(i), intraday, levels.get(i));
        }
    }

    private void forEachLive(Consumer<LevelPublisher> action) {
        for (int i = 0; i < levels.size(); i++) {
            if (levels.get(i) != null) {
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
    }

    /** Builds again what had been built, which gives the same: nothing that it reads changes while a day starts. */
    static DayStart restore(TradingSession session, EngineContext context, SessionWork work, StateReader in) {
        DayStart start = new DayStart(session, context, work, in.small(), in.integer());
        start.prepared = in.small();
        in.each(start::buildNext);
        return start;
    }
}
