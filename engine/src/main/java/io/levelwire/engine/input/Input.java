package io.levelwire.engine.input;

import org.agrona.MutableDirectBuffer;

/** A message for the engine, other than a tick. */
public interface Input {
    /** Writes the message, header included, at the start of an expandable buffer and returns its length. */
    int encode(MutableDirectBuffer buffer);
}
