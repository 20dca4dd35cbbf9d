package io.levelwire.engine.dissemination;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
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
public record OfficialClose(
        LocalDate date, BigDecimal level, @Nullable BigDecimal divisor, int flags) {
    /** Tells whether the level only repeats the one before, because the day's own has no meaning. */
    public boolean isHeld() {
        return (flags & Flags.OUT_OF_RANGE) != 0;
    }

    public void save(StateWriter out) {
        out.date(date).decimal(level).optional(divisor, out::decimal).integer(flags);
    }

    public static OfficialClose restore(StateReader in) {
        return new OfficialClose(in.date(), in.decimal(), in.optional(in::decimal), in.small());
    }
}
