package io.levelwire.engine.index;

import io.levelwire.engine.input.Input;

/** The immutable definition of an index of any type. */
public interface IndexDefinition extends Input {
    IndexTerms terms();
}
