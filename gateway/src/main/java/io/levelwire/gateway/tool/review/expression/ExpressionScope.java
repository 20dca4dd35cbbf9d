package io.levelwire.gateway.tool.review.expression;

import java.math.BigDecimal;
import java.util.List;

/** The values that an expression can read for one candidate. Each method throws {@link MissingValueException} for a missing value. */
public interface ExpressionScope {
    Object value(String name, ValueType kind);

    BigDecimal measure(HistoryMeasure measure, List<Object> arguments);

    /** Returns what a word of a rule means where it is compared with a name. */
    default String meaning(String name, String word) {
        return word;
    }
}
