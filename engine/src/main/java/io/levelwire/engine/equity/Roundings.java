package io.levelwire.engine.equity;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.engine.decimal.Arithmetic;
import java.util.stream.IntStream;

/**
 * The decimal places to which an index rounds, half up; each may be {@link Arithmetic#UNROUNDED}.
 *
 * @param price input prices and midpoints, but not adjusted prices
 * @param fx the final conversion factor
 * @param divisor each new divisor
 */
public record Roundings(int price, int fx, int divisor) {
    public static final Roundings NONE =
            new Roundings(Arithmetic.UNROUNDED, Arithmetic.UNROUNDED, Arithmetic.UNROUNDED);

    private static final int MAX_PLACES = 20;

    public Roundings {
        require(
                IntStream.of(price, fx, divisor)
                        .allMatch(places -> places >= Arithmetic.UNROUNDED && places <= MAX_PLACES),
                "a number of decimal places must be from 0 to 20");
    }
}
