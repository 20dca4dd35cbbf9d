package io.levelwire.engine.rig;

import io.levelwire.engine.input.Input;
import org.agrona.MutableDirectBuffer;

/** A builder that can be sent in place of what it builds. */
public interface Builder<T extends Input> extends Input {
    T build();

    @Override
    default int encode(MutableDirectBuffer buffer) {
        return build().encode(buffer);
    }
}
