package io.levelwire.engine.futures;

import java.math.BigDecimal;

/** The share of a position, counted in contracts and not in value, that is in one contract. */
public record Weight(Contract contract, BigDecimal weight) {}
