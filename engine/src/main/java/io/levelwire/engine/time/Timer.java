package io.levelwire.engine.time;

/** Something to do at an engine time. A timer is made once and set many times, so that setting it allocates nothing. */
public final class Timer implements Comparable<Timer> {
    /** The order of timers that are due at the same instant. */
    public enum Rank {
        AGEING,
        POINT,
        AFTER_POINT,
        CLOSE,
        CUT_OFF,
        DAY_START
    }

    private final Rank rank;
    private final long serial;
    private final Runnable task;
    long dueNs = Clock.NEVER;

    Timer(Rank rank, long serial, Runnable task) {
        this.rank = rank;
        this.serial = serial;
        this.task = task;
    }

    void fire() {
        task.run();
    }

    /** Returns when it is due, or {@link Clock#NEVER}. */
    public long dueNs() {
        return dueNs;
    }

    @Override
    public int compareTo(Timer other) {
        if (dueNs != other.dueNs) {
            return Long.compare(dueNs, other.dueNs);
        }
        return rank != other.rank ? rank.compareTo(other.rank) : Long.compare(serial, other.serial);
    }
}
