package io.levelwire.engine.derived;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;

/**
 * A derived index at one of its closes. Nothing here is rounded.
 *
 * @param spot the FX rate, or 1 for a type without one
 * @param forward the one-month forward rate, or the spot rate for a type without one
 */
public record DerivedClose(
        LocalDate date, BigDecimal level, BigDecimal underlying, BigDecimal spot, BigDecimal forward) {
    void save(StateWriter out) {
        out.date(date).decimal(level).decimal(underlying).decimal(spot).decimal(forward);
    }

    static DerivedClose restore(StateReader in) {
        return new DerivedClose(in.date(), in.decimal(), in.decimal(), in.decimal(), in.decimal());
    }
}
