package io.levelwire.engine.definition;

import io.levelwire.engine.input.Input;

/** The immutable definition of an index of any type. */
public interface IndexDefinition extends Input {
    IndexTerms terms();

    /** Tells whether a close can be made of ticks. */
    default boolean closesOnTicks() {
        return false;
    }
}
