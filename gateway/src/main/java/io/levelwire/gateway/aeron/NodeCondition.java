package io.levelwire.gateway.aeron;

import java.util.Arrays;

/** Whether a cluster's node has a leader and keeps up with it. A single appliance is always {@link #OK}. */
public enum NodeCondition {
    OK(0, "ok"),
    NO_LEADER(1, "no-leader"),
    BEHIND(2, "behind");

    private final int code;
    private final String word;

    NodeCondition(int code, String word) {
        this.code = code;
        this.word = word;
    }

    public static NodeCondition of(CounterValues readings) {
        long code = readings.get(CounterDescriptor.NODE_CONDITION);
        return Arrays.stream(values())
                .filter(condition -> condition.code == code)
                .findFirst()
                .orElse(BEHIND);
    }

    /** Returns its value in {@link CounterDescriptor#NODE_CONDITION}. */
    public int code() {
        return code;
    }

    /** Returns its name in {@code /health}. */
    public String word() {
        return word;
    }
}
