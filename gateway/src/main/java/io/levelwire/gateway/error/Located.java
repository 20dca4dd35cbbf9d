package io.levelwire.gateway.error;

import io.levelwire.engine.input.RefusalException;
import java.util.function.Supplier;

/** A value with the place in a user's file that it came from. */
public record Located<T>(T value, FileLocation location) {
    /** Makes a value by the engine's own rules, and turns their refusal into an error at this place. */
    public static <T> Located<T> at(FileLocation location, Supplier<T> maker) {
        try {
            return new Located<>(maker.get(), location);
        } catch (RefusalException refused) {
            throw new BadInputException(location, refused.text(), Remedies.of(refused.reason()));
        }
    }
}
