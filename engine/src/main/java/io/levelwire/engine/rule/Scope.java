package io.levelwire.engine.rule;

import java.math.BigDecimal;
import java.util.List;

/** The values that an expression can read for one candidate. Each method throws {@link Blank} for a missing value. */
public interface Scope {
    /** Returns the value of a name. */
    Object value(String name, Kind kind);

    /** Returns the result of one of the {@link Measure}s. */
    BigDecimal measure(Measure measure, List<Object> arguments);
}
