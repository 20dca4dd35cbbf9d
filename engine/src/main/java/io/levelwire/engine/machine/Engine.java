package io.levelwire.engine.machine;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.index.Directory;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.Indices;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.output.Outputs;
import org.agrona.DirectBuffer;

/**
 * The calculator: a state machine from SBE inputs to SBE outputs.
 *
 * <p>It has no clock, thread, file or socket, so the same inputs give the same bytes on any machine. Live running,
 * {@code calc}, replay and recovery all drive this one class. An input that cannot be right becomes a {@code Refusal}
 * output and changes nothing. An exception means a broken invariant: the engine must not be used again.
 *
 * <p>Not thread-safe.
 */
public final class Engine {
    private final Market market;
    private final Outputs outputs;
    private final Indices indices;
    private final Ticks ticks;
    private final ColdInputs cold;

    /** Creates an engine whose first input must be a {@link Start}. */
    public Engine(OutputSink sink) {
        market = Market.create(sink);
        outputs = market.outputs();
        indices = new Indices(market);
        ticks = new Ticks(market);
        cold = new ColdInputs(market, indices, ticks);
    }

    /** Applies a message from the market data channel, which can carry ticks, closes and time, and nothing else. */
    public void onMarketData(DirectBuffer buffer, int offset, int length) {
        outputs.beginInput();
        if (!ticks.onMarketData(buffer, offset, length)) {
            cold.onInput(buffer, offset, length);
        }
        outputs.flush();
    }

    /** Applies a message from the appliance itself: reference data, a definition, closes, or its clock. */
    public void onControl(DirectBuffer buffer, int offset, int length) {
        outputs.beginInput();
        if (!ticks.onClock(buffer, offset, length)) {
            cold.onInput(buffer, offset, length);
        }
        outputs.flush();
    }

    /** Returns the engine's time, in nanoseconds since 1970. */
    public long timeNs() {
        return market.clock().nowNs();
    }

    /** Returns the time at which the engine next has work to do even without a tick. */
    public long nextTimerNs() {
        return market.clock().nextDueNs();
    }

    /** Returns what moves the engine's time. */
    public TimeSource timeSource() {
        return ticks.timeSource();
    }

    /** Tells whether the loading of a folder has ended. */
    public boolean isLoaded() {
        return cold.isLoaded();
    }

    /** Returns how many inputs there have been, which is the sequence number of the latest. */
    public long inputCount() {
        return outputs.input();
    }

    /** Returns how many outputs there have been, which is the sequence number of the latest. */
    public long outputCount() {
        return outputs.sequence();
    }

    /** Returns how many of the outputs were refusals. */
    public long refusalCount() {
        return outputs.refusals();
    }

    /** Returns the source of heartbeats and refreshes, which repeat the engine's state without changing it. */
    public Directory directory() {
        return indices.directory();
    }

    /** Tells whether there is an index with this {@link Symbols#key key}. */
    public boolean hasIndex(long indexKey) {
        return indices.get(indexKey) != null;
    }

    /** Returns the present unrounded level of the index with this {@link Symbols#key key}, or NaN if there is none. */
    public double level(long indexKey) {
        Index index = indices.get(indexKey);
        return index == null || index.lastClose() == null
                ? Double.NaN
                : index.level().value();
    }
}
