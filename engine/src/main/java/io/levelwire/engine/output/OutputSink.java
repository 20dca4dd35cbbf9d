package io.levelwire.engine.output;

import org.agrona.DirectBuffer;

/** Receives the engine's outputs, in order. It must not call back into the engine. */
@FunctionalInterface
public interface OutputSink {
    /** Takes one SBE message, which is valid during the call only. */
    void onOutput(DirectBuffer buffer, int offset, int length);
}
