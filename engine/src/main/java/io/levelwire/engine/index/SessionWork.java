package io.levelwire.engine.index;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The closes and day starts that are due and not yet complete. They go a slice at a time, so that other sessions' ticks
 * do not wait for them all.
 *
 * <p>Steps are done in the order in which they fell due, and closing prices take their place among them. So each step
 * finds what it would have found had all been done at once, however the slices fall.
 */
public final class SessionWork {
    /** What is left is done at once after this long. */
    static final long DEADLINE_NS = TimeUnit.HOURS.toNanos(1);

    /** A clock that moves the time brings a slice only if it passes a multiple of this, as most only stamp ticks. */
    private static final long SLICE_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(10);

    // Sizes for each level in a dissemination cycle's slice: a slice's work, and the most ticks and steps that may
    // wait.
    private static final int CONSTITUENTS_PER_LEVEL = 4;
    private static final int WAITING_TICKS_PER_LEVEL = 4096;
    private static final int WAITING_STEPS_PER_LEVEL = 64;

    /** A session of no more than so many slices is small. */
    private static final int SMALL_SLICES = 4;

    private final EngineContext context;
    private final IndexRegistry registry;
    private final EngineTimer deadline;
    private final Deque<SessionStep> steps = new ArrayDeque<>();
    private int sliceLevels;

    SessionWork(EngineContext context, IndexRegistry registry) {
        this.context = context;
        this.registry = registry;
        deadline = context.clock().timer(EngineTimer.Rank.AGEING, -3, 0, this::finish);
    }

    /** Sizes a slice to go with so many levels of a cycle. With 0, everything is done at once. */
    public void setSliceSize(int levels) {
        sliceLevels = levels;
        context.tickRouter()
                .backlog()
                .configure(
                        context.outputs()::input,
                        levels * WAITING_TICKS_PER_LEVEL,
                        () -> context.clock().set(deadline, context.clock().nowNs()));
    }

    public boolean hasPending() {
        return !steps.isEmpty();
    }

    /** Tells whether a day has started that does not yet take ticks. */
    public boolean hasDayStart() {
        return context.tickRouter().backlog().isHolding();
    }

    /** Returns the latest date whose cut-off has come while its closes are still to be worked out. */
    public LocalDate pendingCutOff() {
        return steps.stream()
                .filter(CutOff.class::isInstance)
                .map(step -> ((CutOff) step).date())
                .max(Comparator.naturalOrder())
                .orElse(LocalDate.MIN);
    }

    /** Does all that is left. */
    public void finish() {
        if (hasPending()) {
            registry.pendingLevels().publishAll();
            run(Long.MAX_VALUE);
        }
    }

    /** Takes one of the appliance's clock inputs, which found the engine at a time. */
    void onClock(long beforeNs) {
        long nowNs = context.clock().nowNs();
        if (hasPending() && (nowNs == beforeNs || nowNs / SLICE_INTERVAL_NS != beforeNs / SLICE_INTERVAL_NS)) {
            run(sliceWork());
            context.tickRouter().backlog().reserve();
        }
    }

    /** Tells whether a session holds nothing up for long, even without slices. */
    boolean isSmall(TradingSession session) {
        return sliceLevels == 0 || !session.exceeds(SMALL_SLICES * sliceWork());
    }

    /** Tells the same of some indices. */
    boolean isSmall(Stream<Index> indices) {
        long most = SMALL_SLICES * sliceWork();
        return sliceLevels == 0 || indices.limit(most).mapToLong(Index::work).sum() <= most;
    }

    boolean concerns(TradingSession session) {
        return steps.stream().anyMatch(step -> step.session() == session);
    }

    /** Adds a step. If nothing is ahead of it, its first slice is done at once. */
    void add(SessionStep step) {
        if (mayGoAhead(step.session())) {
            if (hasPending()) {
                // A pass in the queue may not have reached this session's indices, which must close before they start.
                complete(new ClosePass(registry, step.session(), 0));
            }
            complete(step);
        } else {
            enqueue(List.of(step));
        }
    }

    /** Adds a step after which some indices may be ready to close. */
    void addWithClosePass(SessionStep step) {
        if (mayGoAhead(step.session())) {
            complete(step);
            complete(new ClosePass(registry, step.session(), 0));
        } else {
            enqueue(List.of(step, new ClosePass(registry, null, 0)));
        }
    }

    /** A small session's step is done whole and at once, unless it shares derived indices or waiting prices with others. */
    private boolean mayGoAhead(@Nullable TradingSession session) {
        return session != null
                && sliceLevels > 0
                && !session.isLinked
                && isSmall(session)
                && steps.stream().noneMatch(step -> step.session() == session || step instanceof ClosingPriceArrival);
    }

    private void enqueue(List<SessionStep> due) {
        boolean wasIdle = !hasPending();
        steps.addAll(due);
        long deadlineNs = wasIdle ? context.clock().nowNs() + DEADLINE_NS : deadline.dueNs();
        // The target is ahead only while timers fire. At other times it is an old one, which no snapshot holds.
        long reachedNs = Math.max(context.clock().nowNs(), context.clock().targetNs());
        if (steps.size() > sliceLevels * WAITING_STEPS_PER_LEVEL || reachedNs >= deadlineNs) {
            run(Long.MAX_VALUE);
        } else if (wasIdle) {
            context.clock().set(deadline, deadlineNs);
            run(sliceWork());
        }
        context.tickRouter().backlog().reserve();
    }

    private long sliceWork() {
        return (long) sliceLevels * CONSTITUENTS_PER_LEVEL;
    }

    private void run(long budget) {
        for (long left = budget; left > 0 && hasPending(); ) {
            int work = steps.element().advance();
            if (work == SessionStep.DONE) {
                left -= steps.remove() instanceof ClosingPriceArrival arrival
                        ? arrival.closes().entries().size()
                        : 0;
            } else {
                left -= work;
            }
        }
        if (!hasPending()) {
            context.clock().set(deadline, EngineClock.NEVER);
        }
    }

    private static void complete(SessionStep step) {
        int work;
        do {
            work = step.advance();
        } while (work != SessionStep.DONE);
    }

    void save(StateWriter out) {
        context.tickRouter().backlog().save(out.integer(deadline.dueNs()));
        out.each(
                steps,
                step -> step.save(out.text(step.kind().name())
                        .optional(step.session(), session -> out.integer(session.ordinal))));
    }

    void restore(StateReader in, List<TradingSession> sessions) {
        context.clock().set(deadline, in.integer());
        context.tickRouter().backlog().restore(in);
        in.each(() -> {
            SessionStep.Kind kind = SessionStep.Kind.valueOf(in.text());
            TradingSession session = in.optional(() -> sessions.get(in.small()));
            steps.add(
                    switch (kind) {
                        case TRADING_STOP -> TradingStop.restore(requireNonNull(session), in);
                        case CUT_OFF -> new CutOff(requireNonNull(session), in.date());
                        case CLOSING_PRICES -> ClosingPriceArrival.restore(context.instruments(), in);
                        case AWAITED_PRICES_ALARM ->
                            new AwaitedPricesAlarm(registry, requireNonNull(session), context.outputs());
                        case CLOSE_PASS -> new ClosePass(registry, session, in.small());
                        case DAY_START -> DayStart.restore(requireNonNull(session), context, this, in);
                    });
        });
        context.tickRouter().backlog().reserve();
    }
}
