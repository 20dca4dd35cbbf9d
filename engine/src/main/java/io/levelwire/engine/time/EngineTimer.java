package io.levelwire.engine.time;

/** Something to do at an engine time. A timer is made once and set many times, so that setting it allocates nothing. */
public final class EngineTimer implements Comparable<EngineTimer> {
    /** The order of timers that are due at the same instant. */
    public enum Rank {
        /** Reads state for a tool, and changes nothing. */
        PROBE,

        AGEING,
        AWAITED_PRICES,
        CYCLE,
        PROBE_OF_CYCLE,
        AFTER_CYCLE,
        CLOSE,
        CUT_OFF,
        DAY_START
    }

    private final Rank rank;
    private final int owner;
    private final long detail;
    private final Runnable task;
    long dueNs = EngineClock.NEVER;

    EngineTimer(Rank rank, int owner, long detail, Runnable task) {
        this.rank = rank;
        this.owner = owner;
        this.detail = detail;
        this.task = task;
    }

    void fire() {
        task.run();
    }

    /** Returns when it is due, or {@link EngineClock#NEVER}. */
    public long dueNs() {
        return dueNs;
    }

    @Override
    public int compareTo(EngineTimer other) {
        if (dueNs != other.dueNs) {
            return Long.compare(dueNs, other.dueNs);
        }
        if (rank != other.rank) {
            return rank.compareTo(other.rank);
        }
        return owner != other.owner ? Integer.compare(owner, other.owner) : Long.compare(detail, other.detail);
    }
}
