package io.levelwire.engine.time;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.PriorityQueue;

/** The engine's time, which only inputs move and which never goes back, and the timers that wait on it. */
public final class EngineClock {
    /** The due time of a timer that is not set. */
    public static final long NEVER = Long.MAX_VALUE;

    private final PriorityQueue<EngineTimer> timers = new PriorityQueue<>(256);

    private long nowNs;
    private long nextDueNs = NEVER;
    private long lastLiveNs = Long.MIN_VALUE;
    private long targetNs;
    private boolean targetIsLive;
    private boolean catchingUp;

    public long nowNs() {
        return nowNs;
    }

    /** Returns when the next timer is due, or {@link #NEVER}. */
    public long nextDueNs() {
        return nextDueNs;
    }

    /** Makes a timer that is not yet set. Rank, owner and detail order it at a tie, and must tell it from every other. */
    public EngineTimer timer(EngineTimer.Rank rank, int owner, long detail, Runnable task) {
        return new EngineTimer(rank, owner, detail, task);
    }

    /** Sets or moves a timer; {@link #NEVER} cancels it. */
    public void set(EngineTimer timer, long dueNs) {
        if (timer.dueNs != NEVER) {
            timers.remove(timer);
        }
        timer.dueNs = dueNs;
        if (dueNs != NEVER) {
            timers.add(timer);
        }
        peek();
    }

    /**
     * Fires every timer due at or before a time, each at its own time, and moves on to it.
     *
     * @param live false when time passes as history, with no market behind it
     */
    public void advanceTo(long timeNs, boolean live) {
        long target = Math.max(timeNs, nowNs);
        if (target >= nextDueNs) {
            fireTimers(target, live);
        }
        nowNs = target;
        if (live) {
            lastLiveNs = target;
        }
    }

    /** Moves on through a time in which nothing was running, even if that began in the middle of a live day. */
    public void catchUpTo(long timeNs) {
        catchingUp = true;
        advanceTo(timeNs, false);
        catchingUp = false;
    }

    /** Tells a firing timer that it is overdue because nothing was running. */
    public boolean isCatchingUp() {
        return catchingUp;
    }

    /** Saves the time. Each timer is its owner's to set again. */
    public void save(StateWriter out) {
        out.integer(nowNs).integer(lastLiveNs);
    }

    public void restore(StateReader in) {
        nowNs = in.integer();
        lastLiveNs = in.integer();
    }

    /** Tells a firing timer whether any live input falls in a span that has begun, the input in hand included. */
    public boolean isLiveBetween(long fromNs, long untilNs) {
        return lastLiveNs >= fromNs || (targetIsLive && targetNs < untilNs);
    }

    /** Tells a firing timer the time that the input in hand is moving to. */
    public long targetNs() {
        return targetNs;
    }

    private void fireTimers(long target, boolean live) {
        targetNs = target;
        targetIsLive = live;
        while (nextDueNs <= target) {
            EngineTimer timer = timers.remove();
            nowNs = Math.max(nowNs, timer.dueNs);
            timer.dueNs = NEVER;
            peek();
            timer.fire();
        }
    }

    private void peek() {
        EngineTimer first = timers.peek();
        nextDueNs = first == null ? NEVER : first.dueNs;
    }
}
