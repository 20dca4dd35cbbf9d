package io.levelwire.engine.index;

import io.levelwire.engine.state.StateWriter;
import java.time.LocalDate;

/** Ends a session's wait for the closing prices of a date. Those that came in time are ahead of it in the queue. */
record CutOff(TradingSession session, LocalDate date) implements SessionStep {
    @Override
    public Kind kind() {
        return Kind.CUT_OFF;
    }

    @Override
    public int advance() {
        session.cutOffDay = date;
        return DONE;
    }

    @Override
    public void save(StateWriter out) {
        out.date(date);
    }
}
