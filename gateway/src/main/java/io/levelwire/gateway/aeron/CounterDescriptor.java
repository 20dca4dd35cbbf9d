package io.levelwire.gateway.aeron;

/** An appliance's counters in the media driver's shared memory, where reading them costs the core thread nothing. */
public enum CounterDescriptor {
    /** The wall time, in milliseconds, of the latest duty cycle. */
    DUTY_CYCLE_TIME_MS("pulse"),
    /** The wall time, in milliseconds, of the latest market data. */
    MARKET_DATA_TIME_MS("feed pulse"),

    /** 1 for a standalone appliance or a cluster leader, and 0 for a follower. */
    PUBLISHING("publishing"),

    /** 1 if the profile has {@code override_needs_force}, which binds a {@code ctl} whatever its own profile. */
    OVERRIDE_NEEDS_FORCE("override needs force"),

    /** The code of a cluster node's {@link NodeCondition}. */
    NODE_CONDITION("node condition"),
    INPUTS("inputs"),
    MARKET_MESSAGES("market data messages"),
    OUTPUTS("outputs"),
    REFUSALS("refused inputs"),
    ALARMS("alarms"),
    DROPPED("outputs dropped under back pressure"),
    DISK_FREE_BYTES("free bytes on the journal's disk"),
    DISK_SIZE_BYTES("size of the journal's disk"),
    /** {@code Long.MAX_VALUE} while the disk is not filling. */
    DISK_SECONDS_LEFT("seconds until the disk's reserve"),
    CLOCK_DRIFT_MS("milliseconds ahead of the system clock"),
    DRIVER_ERRORS("errors of the media driver"),

    /** The time that the duty cycles which had work took in all. */
    CYCLE_NS("nanoseconds in duty cycles");

    /** Those cycles are counted by length. Each bucket's limit is twice the one before, and the last has none. */
    public static final int CYCLE_BUCKETS = 24;

    /** With an alarm's name, the label of the system time in milliseconds at which it was last raised. */
    public static final String ALARM_TIME_PREFIX = "time of alarm ";

    private static final int FIRST_BUCKET_BITS = 8;

    private final String label;

    CounterDescriptor(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }

    public static int bucketOf(long cycleNs) {
        return Math.min(
                CYCLE_BUCKETS - 1,
                Long.SIZE - Long.numberOfLeadingZeros(Math.max(cycleNs - 1, 0) >> FIRST_BUCKET_BITS));
    }

    /** Returns the longest cycle in a bucket other than the last. */
    public static long limitNs(int bucket) {
        return 1L << (FIRST_BUCKET_BITS + bucket);
    }

    public static String bucketLabel(int bucket) {
        return "duty cycles in bucket " + bucket;
    }
}
