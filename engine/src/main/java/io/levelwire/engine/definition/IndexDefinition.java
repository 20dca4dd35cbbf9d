package io.levelwire.engine.definition;

import io.levelwire.engine.input.Input;

/** The immutable definition of an index of any type. */
public interface IndexDefinition extends Input {
    IndexTerms terms();
}
