package io.levelwire.engine.derived;

import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;

/**
 * The arithmetic of one type of derived index. It expresses each day as one {@link Payoff}, which gives both the live
 * level and the close.
 */
public interface DerivedFormula {
    /** Returns the day's level as a function of the underlying and the FX rates, given the previous close. */
    Payoff payoff(DerivedClose previous, LocalDate day);

    /** Tells whether {@link #onUnderlyingClose} needs the closing value of each constituent of the underlying. */
    default boolean needsValues() {
        return false;
    }

    /** Tells whether all inputs of the close have arrived, other than the rates that the definition names. */
    default boolean hasInputs(LocalDate day) {
        return true;
    }

    /** Notes the inputs for want of which {@link #hasInputs} is false. */
    default void listAwaited(LocalDate day, AwaitedPrices awaited) {}

    /** Receives each close of the underlying, even before the base date, ahead of this index's close of that day. */
    default void onUnderlyingClose(OfficialClose underlying, Map<String, BigDecimal> values) {}

    /** Receives each of the index's own closes, also the base date's, and sets the parameters for the next day. */
    default void onClose(DerivedClose derivedClose) {}

    /** Saves the state that the formula keeps from close to close. */
    default void save(StateWriter out) {}

    default void restore(StateReader in) {}
}
