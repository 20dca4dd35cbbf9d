package io.levelwire.engine.explain;

import io.levelwire.codecs.sbe.ActionType;
import java.math.BigDecimal;
import java.util.Locale;

/**
 * One reason for a change of divisor.
 *
 * @param type {@code NULL_VAL} for a composition
 */
public record DivisorCause(long input, String symbol, ActionType type, BigDecimal valueChange) {
    /** Returns words such as {@code special_dividend of ALDER}. */
    public static String name(ActionType type, String symbol) {
        return type == ActionType.NULL_VAL ? "composition" : type.name().toLowerCase(Locale.ROOT) + " of " + symbol;
    }
}
