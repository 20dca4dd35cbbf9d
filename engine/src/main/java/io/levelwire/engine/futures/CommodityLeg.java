package io.levelwire.engine.futures;

import io.levelwire.engine.input.InputFields;

/**
 * One commodity of a futures index.
 *
 * @param supply the symbol whose closes give its production weight, such as a coin's supply; empty for a weight of 1
 */
public record CommodityLeg(ContractChain chain, String supply) {
    public CommodityLeg {
        supply = supply.isEmpty() ? "" : InputFields.symbol(supply);
    }
}
