package io.levelwire.engine.futures;

import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;

/** The share of a position, counted in contracts and not in value, that is in one contract. */
public record RollWeight(FuturesContract contract, BigDecimal weight) {
    void save(StateWriter out) {
        out.date(contract.month().atDay(1)).date(contract.lastTrade()).decimal(weight);
    }
}
