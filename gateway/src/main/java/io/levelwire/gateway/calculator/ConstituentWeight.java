package io.levelwire.gateway.calculator;

/**
 * One constituent of an index as it stands. The level is the sum of quantity × price × fxRate, over the divisor.
 *
 * @param quantity index shares, or contracts
 * @param price in the constituent's own currency
 * @param fxRate into the index's currency; 1 if that is the same
 * @param points what it adds to the level
 * @param weight its part of the level, from 0 to 1
 */
public record ConstituentWeight(
        String symbol, double quantity, double price, double fxRate, double points, double weight) {}
