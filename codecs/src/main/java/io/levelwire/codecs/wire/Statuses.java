package io.levelwire.codecs.wire;

import io.levelwire.codecs.sbe.Status;
import java.util.Locale;

/** The display names of level statuses. */
public final class Statuses {
    private Statuses() {}

    /** Returns a status as users read it, such as {@code preliminary-close}; {@code waiting} before the first level. */
    public static String word(Status status) {
        return status == Status.NULL_VAL
                ? "waiting"
                : status.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
