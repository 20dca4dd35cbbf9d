package io.levelwire.engine.twin;

import java.math.BigDecimal;
import java.time.LocalDate;

/** A naive calculator that follows the methodology and shares no arithmetic with the engine. */
interface Twin {
    /** Returns a day's unrounded official close. */
    BigDecimal close(LocalDate day);

    /** Returns the unrounded level during a day after the base date. */
    BigDecimal live(LocalDate day, TickHistory seen);
}
