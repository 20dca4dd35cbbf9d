package io.levelwire.gateway.tool.review.expression;

import java.math.BigDecimal;
import java.time.LocalDate;

/** The type of a value. A column's type is inferred from how the rules use it. */
public enum ValueType {
    /** A {@link BigDecimal}. */
    NUMBER,

    /** A {@link Boolean}. */
    FLAG,

    /** A {@link String} in lower case. */
    TEXT,

    /** A {@link LocalDate}. */
    DATE
}
