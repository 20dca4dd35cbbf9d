package io.levelwire.engine.rule;

import java.math.BigDecimal;
import java.time.LocalDate;

/** What a value is. A column has the kind that the rules use it as. */
public enum Kind {
    /** A {@link BigDecimal}. */
    NUMBER,

    /** A {@link Boolean}. */
    FLAG,

    /** A {@link String} in lower case. */
    TEXT,

    /** A {@link LocalDate}. */
    DATE
}
