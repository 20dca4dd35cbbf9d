package io.levelwire.gateway.fault;

import io.levelwire.engine.input.Refused;
import java.util.function.Supplier;

/** A value with the place in a user's file that it came from. */
public record Located<T>(T value, Location location) {
    /** Makes a value by the engine's own rules, and turns their refusal into an error at this place. */
    public static <T> Located<T> at(Location location, Supplier<T> maker) {
        try {
            return new Located<>(maker.get(), location);
        } catch (Refused refused) {
            throw new BadInputException(location, refused.text(), Remedies.of(refused.reason()));
        }
    }
}
