package io.levelwire.gateway.sequencer;

import io.levelwire.engine.output.OutputSink;
import org.agrona.DirectBuffer;

/** An engine's sink that can be exchanged, so that the engine keeps no hold on the {@link Replay} that it came from. */
final class OutputRelay implements OutputSink {
    private OutputSink target;

    OutputRelay(OutputSink target) {
        this.target = target;
    }

    void redirect(OutputSink other) {
        target = other;
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        target.onOutput(buffer, offset, length);
    }
}
