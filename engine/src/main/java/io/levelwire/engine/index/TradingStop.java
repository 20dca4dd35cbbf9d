package io.levelwire.engine.index;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.time.LocalDate;

/** Publishes the preliminary closes of a session whose trading has ended. Its indices then await their official ones. */
final class TradingStop implements SessionStep {
    /** A preliminary close takes about as long as this many constituents do in an official one. */
    private static final int WORK_PER_INDEX = 4;

    private final TradingSession session;
    private final LocalDate date;
    private int next;

    TradingStop(TradingSession session, LocalDate date, int next) {
        this.session = session;
        this.date = date;
        this.next = next;
    }

    @Override
    public Kind kind() {
        return Kind.TRADING_STOP;
    }

    @Override
    public TradingSession session() {
        return session;
    }

    @Override
    public int advance() {
        if (next == session.indices.size()) {
            session.closedDay = date;
            return DONE;
        }
        session.stopTrading(session.indices.get(next++), date);
        return WORK_PER_INDEX;
    }

    @Override
    public void save(StateWriter out) {
        out.date(date).integer(next);
    }

    static TradingStop restore(TradingSession session, StateReader in) {
        return new TradingStop(session, in.date(), in.small());
    }
}
