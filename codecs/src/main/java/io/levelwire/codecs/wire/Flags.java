package io.levelwire.codecs.wire;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The bits of the schema's {@code Flags} set, which give the reasons why a level is not live. */
public final class Flags {
    /** A price or an FX rate is carried from an earlier day. */
    public static final int CARRIED = 1;

    /** A price or a rate is older than the index's age limit. */
    public static final int STALE = 1 << 1;

    /** The level is too large for its field in the message, or is not above zero. */
    public static final int OUT_OF_RANGE = 1 << 2;

    /** Ticks are missing, and may have been for an instrument in the level. */
    public static final int GAP = 1 << 3;

    /** An operator holds the index, or its underlying. */
    public static final int HELD = 1 << 4;

    /** A price outside the price band was not applied. */
    public static final int SUSPECT = 1 << 5;

    /** A constituent is halted. */
    public static final int HALTED = 1 << 6;

    /** An operator has set a constituent's price. */
    public static final int OVERRIDDEN = 1 << 7;

    /** A price is from before the appliance was down, and ticks may have been lost meanwhile. */
    public static final int OUTAGE = 1 << 8;

    private static final List<String> NAMES =
            List.of("carried", "stale", "out-of-range", "gap", "held", "suspect", "halted", "overridden", "outage");

    private Flags() {}

    /** Returns the names of the known bits that are set, separated by spaces. */
    public static String describe(int flags) {
        return IntStream.range(0, NAMES.size())
                .filter(bit -> (flags & (1 << bit)) != 0)
                .mapToObj(NAMES::get)
                .collect(Collectors.joining(" "));
    }
}
