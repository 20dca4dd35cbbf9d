package io.levelwire.engine.derived;

import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;

/**
 * The arithmetic of one type of derived index. It expresses each day as one {@link Payoff}, which gives both the live
 * level and the close.
 */
public interface DerivedFormula {
    /** Returns the day's level as a function of the underlying and the FX rates, given the previous close. */
    Payoff payoff(DerivedClose previous, LocalDate day);

    /** Returns the FX rate in the payoff, if it has one. */
    default Optional<FxConversion> spot() {
        return Optional.empty();
    }

    /** Returns the symbol of the forward rate in the payoff, if it has one. */
    default Optional<String> forward() {
        return Optional.empty();
    }

    /** Returns the interest rate in the payoff, if it has one. */
    default Optional<InterestRate> interest() {
        return Optional.empty();
    }

    /** Tells whether {@link #onUnderlyingClose} needs the closing value of each constituent of the underlying. */
    default boolean needsValues() {
        return false;
    }

    /** Tells whether all inputs of the close have arrived, other than the rates above. */
    default boolean hasInputs(LocalDate day) {
        return true;
    }

    /** Receives each close of the underlying, even before the base date, ahead of this index's close of that day. */
    default void onUnderlyingClose(OfficialClose underlying, Map<String, BigDecimal> values) {}

    /** Receives each of the index's own closes, also the base date's, and sets the parameters for the next day. */
    default void onClose(DerivedClose derivedClose) {}

    /** Saves the state that the formula keeps from close to close. */
    default void save(StateWriter out) {}

    default void restore(StateReader in) {}
}
