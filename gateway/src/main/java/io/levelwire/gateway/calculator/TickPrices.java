package io.levelwire.gateway.calculator;

import io.levelwire.codecs.wire.Prices;

/** Turns a caller's prices and rates into the integers of a tick. One that is out of range stays so, for the engine to refuse. */
final class TickPrices {
    private static final double PRICE_UNITS = Math.pow(10, Prices.DECIMALS);
    private static final double RATE_UNITS = Math.pow(10, Prices.RATE_DECIMALS);

    private TickPrices() {}

    static long price(double price) {
        return units(price * PRICE_UNITS);
    }

    static long rate(double rate) {
        return units(rate * RATE_UNITS);
    }

    private static long units(double units) {
        if (Math.abs(units) <= (double) Prices.MAX_RATE) {
            return (long) Math.rint(units);
        }
        if (Double.isNaN(units)) {
            return Prices.NO_NEWS;
        }
        return units == Double.NEGATIVE_INFINITY ? Prices.WITHDRAWN : Long.MAX_VALUE;
    }
}
