package io.levelwire.engine.index;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.dissemination.RestatedClose;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Does what {@link IndexRegistry#rebuild} does, a slice at a time, while ticks go on.
 *
 * <p>Indices are changed one by one, but their levels come from the running intraday states, which hold their own copies
 * of shares, divisors and carried prices. New states are built beside those, and take over in one step. Only then are
 * corrected closes published. So every level is wholly from before the change, or wholly from after it.
 *
 * <p>A snapshot has no intraday state, only what that is built from. So until the swap each changed index keeps the bytes
 * that it had before, from which a restored engine builds the running states.
 *
 * <p>Its owner completes it before any close, day's start or further change.
 */
public final class SlicedRebuild {
    /** The work of a slice, counted in constituents. Journals depend on it. */
    public static final int SLICE_WORK = 880;

    private enum Stage {
        IDLE,
        /** Each index takes the inputs that came late. */
        AMENDING,
        BUILDING,
        /** The new states have taken over. */
        ANNOUNCING
    }

    private enum Cause {
        AMENDED,
        CORRECTED,
        LAUNCHED
    }

    /** What an index has to publish once its new level stands. */
    private record Announcement(Index index, Cause cause, List<RestatedClose> closes) {}

    private final EngineContext context;
    private final IndexRegistry registry;

    /** The indices that have an {@link Index#builtFrom}. */
    private final List<Index> changed = new ArrayList<>();

    private final Deque<Announcement> announcements = new ArrayDeque<>();
    private final List<SessionRebuild> builds = new ArrayList<>();
    private Stage stage = Stage.IDLE;

    /** How many steps of the stage are done. */
    private int steps;

    /** How many of the builds are complete. */
    private int built;

    private boolean hasLaunches;

    SlicedRebuild(EngineContext context, IndexRegistry registry) {
        this.context = context;
        this.registry = registry;
    }

    /** Tells whether it has begun, and has slices left. */
    public boolean hasPending() {
        return stage != Stage.IDLE;
    }

    /** Tells whether some indices' state is ahead of their levels. */
    public boolean isAheadOfLevels() {
        return stage == Stage.BUILDING || hasLaunches || !changed.isEmpty();
    }

    /** Lets an index go on from a corrected state, and returns the work. {@link #begin} must follow. */
    public int correct(Index index, byte[] state, List<RestatedClose> closes, long input) {
        if (index.builtFrom == null) {
            keep(index, bytesOf(index));
        }
        index.takeCorrectedState(state, input);
        announcements.add(new Announcement(index, Cause.CORRECTED, closes));
        return 2 * index.work();
    }

    /** Notes a new index that the running intraday state lacks. {@link #begin} must follow. */
    public void add(Index index) {
        LocalDate preparedDay = index.preparedDay;
        if (preparedDay != null) {
            index.preparedDay = null;
            keep(index, bytesOf(index));
            index.preparedDay = preparedDay;
        }
    }

    /** Gives a new index its {@link IndexStates#launchState}, and publishes its last close. {@link #begin} must follow. */
    public void launch(Index index, byte[] state) {
        TradingSession session = requireNonNull(index.session);
        hasLaunches = true;
        boolean wasTrading = session.isTrading();
        IndexLifecycle.launch(index, state);
        session.join(index, DayPosition.at(context.clock().nowNs(), session.hours, context.calendars()));
        if (!wasTrading) {
            session.connect();
        }
        if (index.hasPreparedDay()) {
            session.keepIntradayStateFor(index);
        }
        add(index);
        announcements.add(new Announcement(index, Cause.LAUNCHED, List.of()));
    }

    /** Ends an index and those derived from it. {@link #begin} must follow. */
    public void retire(Index index) {
        registry.all().filter(other -> other.restsOn(index)).forEach(other -> keep(other, bytesOf(other)));
        index.retire();
    }

    public void begin() {
        enter(Stage.AMENDING);
    }

    /** Does the next slice. */
    public void advance() {
        for (int left = SLICE_WORK; left > 0 && hasPending(); ) {
            left -= switch (stage) {
                case AMENDING -> amendNext();
                case BUILDING -> buildNext();
                default -> announceNext();
            };
        }
    }

    private int amendNext() {
        if (steps == registry.count()) {
            enter(Stage.BUILDING);
            return SLICE_WORK;
        }
        Index index = registry.at(steps++);
        byte[] before = index.builtFrom == null ? bytesOf(index) : null;
        if (IndexLifecycle.amend(index)) {
            if (before != null) {
                keep(index, before);
            }
            announcements.add(new Announcement(index, Cause.AMENDED, List.of()));
        }
        return index.work();
    }

    private int buildNext() {
        if (built == builds.size()) {
            swap();
            return SLICE_WORK;
        }
        steps++;
        int work = builds.get(built).advance();
        if (work != SessionStep.DONE) {
            return work;
        }
        built++;
        return 1;
    }

    private void swap() {
        changed.forEach(index -> index.builtFrom = null);
        changed.clear();
        for (Announcement due : announcements) {
            OfficialClose close = due.index().lastClose;
            // An index that is not live stands at its close, which those derived from it read.
            if (due.cause() == Cause.CORRECTED
                    && close != null
                    && !due.index().dependents.isEmpty()) {
                due.index().publisher.correct(List.of(), close);
            }
        }
        builds.forEach(SessionRebuild::swap);
        if (hasLaunches) {
            registry.sessions().shareEarlierTrades();
            hasLaunches = false;
        }
        enter(Stage.ANNOUNCING);
    }

    private int announceNext() {
        Announcement due = announcements.poll();
        if (due == null) {
            enter(Stage.IDLE);
            return 0;
        }
        Index index = due.index();
        switch (due.cause()) {
            case AMENDED -> index.publisher.onLevelChange();
            case CORRECTED -> {
                index.publishCorrection(due.closes());
                index.publishNow();
            }
            case LAUNCHED -> {
                requireNonNull(index.session).startPublishing(index);
                index.publishNow();
            }
        }
        return index.work() + due.closes().size();
    }

    private byte[] bytesOf(Index index) {
        StateWriter out = new StateWriter(context.outputs().layout());
        IndexStates.save(index, out);
        return out.toBytes();
    }

    private void keep(Index index, byte[] before) {
        index.builtFrom = before;
        changed.add(index);
    }

    private void enter(Stage next) {
        stage = next;
        steps = 0;
        built = 0;
        builds.clear();
        if (next == Stage.BUILDING) {
            registry.sessions().all().stream()
                    .filter(TradingSession::usesIntradayState)
                    .map(SessionRebuild::new)
                    .forEach(builds::add);
        }
    }

    public void save(StateWriter out) {
        out.each(changed, index -> IndexStates.save(index, out.integer(index.key())));
        out.each(
                announcements,
                due -> out.integer(due.index().key())
                        .text(due.cause().name())
                        .each(due.closes(), close -> close.save(out)));
        out.flag(hasLaunches).text(stage.name()).integer(steps);
    }

    /** Takes the indices, which have been restored and built as they were, to where they are now. */
    public void restore(StateReader in) {
        in.each(() -> {
            Index index = requireNonNull(registry.get(in.integer()));
            keep(index, bytesOf(index));
            IndexStates.restore(index, in);
            if (index.dueDay == null) {
                index.liveState = null;
                index.publisher.readFrom(null);
            }
        });
        in.each(() -> announcements.add(new Announcement(
                requireNonNull(registry.get(in.integer())),
                Cause.valueOf(in.text()),
                in.list(() -> RestatedClose.restore(in)))));
        hasLaunches = in.flag();
        enter(Stage.valueOf(in.text()));
        int done = in.small();
        while (stage == Stage.BUILDING && steps < done) {
            buildNext();
        }
        steps = done;
    }
}
