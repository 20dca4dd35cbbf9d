package io.levelwire.engine.derived;

import io.levelwire.engine.index.Settlement;
import io.levelwire.engine.price.Conversion;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;

/**
 * The arithmetic of one type of derived index. It states each day once, as a {@link Payoff}, and that one statement
 * gives both the live level and the close.
 */
public interface Formula {
    /** Returns the day's level as a function of the underlying and the exchange rates, given the previous close. */
    Payoff payoff(Mark previous, LocalDate day);

    /** Returns the exchange rate in the payoff, if it has one. */
    default Optional<Conversion> spot() {
        return Optional.empty();
    }

    /** Returns the symbol of the forward rate in the payoff, if it has one. */
    default Optional<String> forward() {
        return Optional.empty();
    }

    /** Returns the interest rate in the payoff, if it has one. */
    default Optional<Interest> interest() {
        return Optional.empty();
    }

    /** Tells whether {@link #observe} needs the underlying's members. */
    default boolean needsValues() {
        return false;
    }

    /** Tells whether all that the close would wait for is in, other than the rates above. */
    default boolean hasInputs(LocalDate day) {
        return true;
    }

    /** Sees each close of the underlying, from before the base date too, ahead of this index's own close of that day. */
    default void observe(Settlement underlying, Map<String, BigDecimal> values) {}

    /** Sees each of the index's own closes, the base date's too, and sets what is to hold for the next day. */
    default void closed(Mark mark) {}

    /** Saves whatever it keeps from close to close. */
    default void save(StateOut out) {}

    default void restore(StateIn in) {}
}
