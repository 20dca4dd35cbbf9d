package io.levelwire.engine.futures;

import io.levelwire.engine.input.Fields;

/**
 * One commodity of a futures index.
 *
 * @param supply the symbol whose closes give its production weight, such as a coin's supply; empty for a weight of 1
 */
public record Leg(ContractChain chain, String supply) {
    public Leg {
        supply = supply.isEmpty() ? "" : Fields.symbol(supply);
    }
}
