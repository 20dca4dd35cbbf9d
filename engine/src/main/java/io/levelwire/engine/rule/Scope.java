package io.levelwire.engine.rule;

import java.math.BigDecimal;
import java.util.List;

/** What an expression can ask about one candidate. Each method throws {@link Blank} if it has no answer. */
public interface Scope {
    /** Returns the value of a name. */
    Object value(String name, Kind kind);

    /** Returns the result of one of the {@link Measure}s. */
    BigDecimal measure(Measure measure, List<Object> arguments);
}
