package io.levelwire.engine.futures;

import io.levelwire.engine.state.StateOut;
import java.math.BigDecimal;

/** The share of a position, counted in contracts and not in value, that is in one contract. */
public record Weight(Contract contract, BigDecimal weight) {
    void save(StateOut out) {
        out.date(contract.month().atDay(1)).date(contract.lastTrade()).decimal(weight);
    }
}
