package io.levelwire.engine.explain;

import io.levelwire.engine.definition.IndexTerms;
import java.math.BigDecimal;
import java.time.LocalDate;

/**
 * A level and the terms that add up to it.
 *
 * @param date the day in progress, or else that of the close
 * @param level unrounded, and as calculated even while the index is held
 */
public record LevelBreakdown(
        IndexTerms terms, Stage stage, LocalDate date, BigDecimal level, int flags, LevelTerms levelTerms) {
    /** Where in its day the index is. */
    public enum Stage {
        /** From the day's start until its official close. */
        LIVE,

        /** At the official close, with the basket that priced it. */
        CLOSE,

        /** After it: the level is still the close, but the basket is the next day's. */
        OVERNIGHT
    }
}
