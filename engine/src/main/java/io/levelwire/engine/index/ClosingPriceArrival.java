package io.levelwire.engine.index;

import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/**
 * Records closing prices that have been checked. They wait their turn, so that no close or day's start that was due
 * before they came can see them.
 *
 * @param input the input that brought them
 * @param timeNs when they came
 */
record ClosingPriceArrival(InstrumentRegistry instruments, ClosingPrices closes, long input, long timeNs)
        implements SessionStep {
    @Override
    public Kind kind() {
        return Kind.CLOSING_PRICES;
    }

    @Override
    public int advance() {
        instruments.add(closes, input, timeNs);
        return DONE;
    }

    @Override
    public void save(StateWriter out) {
        out.input(closes).integer(input).integer(timeNs);
    }

    static ClosingPriceArrival restore(InstrumentRegistry instruments, StateReader in) {
        return new ClosingPriceArrival(instruments, ClosingPrices.decode(in.message()), in.integer(), in.integer());
    }
}
