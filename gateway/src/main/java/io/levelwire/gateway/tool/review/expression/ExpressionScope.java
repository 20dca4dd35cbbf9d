package io.levelwire.gateway.tool.review.expression;

import java.math.BigDecimal;
import java.util.List;

/** The values that an expression can read for one candidate. Each method throws {@link MissingValueException} for a missing value. */
public interface ExpressionScope {
    /** Returns the value of a name. */
    Object value(String name, ValueType kind);

    /** Returns the result of one of the {@link HistoryMeasure}s. */
    BigDecimal measure(HistoryMeasure measure, List<Object> arguments);
}
