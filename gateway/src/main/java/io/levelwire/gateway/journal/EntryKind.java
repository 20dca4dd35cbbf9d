package io.levelwire.gateway.journal;

import org.jspecify.annotations.Nullable;

/** Whether a journaled message is an input, and from which channel, or an output. */
public enum EntryKind {
    /** An input from the operator or the appliance itself. */
    CONTROL(1),
    /** An input from a market data feed. */
    MARKET(2),
    /** A message for subscribers. */
    OUTPUT(3);

    /** The code in an entry's tag. */
    final int code;

    EntryKind(int code) {
        this.code = code;
    }

    static @Nullable EntryKind of(int code) {
        return switch (code) {
            case 1 -> CONTROL;
            case 2 -> MARKET;
            case 3 -> OUTPUT;
            default -> null;
        };
    }
}
