package io.levelwire.engine.index;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * An official close.
 *
 * @param level unrounded
 * @param divisor the one that priced it, where the index has one
 * @param flags the {@link Flags} of the inputs behind it
 */
public record Settlement(
        LocalDate date, BigDecimal level, @Nullable BigDecimal divisor, int flags) {
    /** Tells whether the level only repeats the one before, because the day's own has no meaning. */
    public boolean isHeld() {
        return (flags & Flags.OUT_OF_RANGE) != 0;
    }

    public void save(StateOut out) {
        out.date(date).decimal(level).optional(divisor, out::decimal).integer(flags);
    }

    public static Settlement restore(StateIn in) {
        return new Settlement(in.date(), in.decimal(), in.optional(in::decimal), in.small());
    }
}
