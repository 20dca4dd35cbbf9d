package io.levelwire.benchmarks.tick;

import static io.levelwire.benchmarks.workload.WorkloadMessages.TRADE_LENGTH;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.machine.Engine;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** The engine, fed SBE trades. Its clock keeps pace with them, so dissemination cycles are encoded and are paid for. */
final class EngineLoop implements TickCalculator {
    /** How the ticks reach the engine, and when its indices publish. */
    enum Mode {
        TICK_BY_TICK,
        /** As a busy duty cycle passes them. */
        IN_BATCHES,
        /** Tick by tick, with every index publishing every change. */
        PUBLISHING
    }

    private static final int BATCH = 64;

    private final Engine engine = new Engine((buffer, offset, length) -> {});
    private final Mode mode;
    private final int[] offsets = new int[BATCH];
    private final int[] lengths = new int[BATCH];
    private final TickWriter writer = new TickWriter();
    private final DirectBuffer lap;
    private final long[] indexKeys;

    EngineLoop(Workload workload) {
        this(workload, Mode.TICK_BY_TICK);
    }

    EngineLoop(Workload workload, Mode mode) {
        this.mode = mode;
        Arrays.fill(lengths, TRADE_LENGTH);
        // Every lap has the same stamps, and those must not fall behind the clock.
        lap = WorkloadMessages.lap(workload, WorkloadMessages.OPEN_NS + TimeUnit.DAYS.toNanos(1));
        indexKeys = IntStream.range(0, workload.baskets().size())
                .mapToLong(index -> Symbols.key(WorkloadMessages.indexId(index)))
                .toArray();
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        for (Input input : WorkloadMessages.setUp(workload, TimeSource.WALL, index -> mode == Mode.PUBLISHING)) {
            engine.onControl(buffer, 0, input.encode(buffer));
        }
        engine.onControl(writer.buffer(), 0, writer.clock(WorkloadMessages.OPEN_NS, true));
        // As the appliance does before it goes live.
        System.gc();
    }

    @Override
    public void apply(int fromTick, int toTick) {
        if (mode == Mode.IN_BATCHES) {
            applyInBatches(fromTick, toTick);
        } else {
            for (int tick = fromTick; tick < toTick; tick++) {
                engine.onMarketData(lap, tick * TRADE_LENGTH, TRADE_LENGTH);
            }
        }
        long nowNs = engine.timeNs() + (toTick - fromTick) * WorkloadMessages.TICK_INTERVAL_NS;
        engine.onControl(writer.buffer(), 0, writer.clock(nowNs, false));
    }

    @Override
    public double level(int index) {
        return engine.level(indexKeys[index]);
    }

    /** Returns how many messages the engine has put out. */
    long outputCount() {
        return engine.outputCount();
    }

    private void applyInBatches(int fromTick, int toTick) {
        for (int first = fromTick; first < toTick; first += BATCH) {
            int count = Math.min(BATCH, toTick - first);
            for (int i = 0; i < count; i++) {
                offsets[i] = (first + i) * TRADE_LENGTH;
            }
            engine.onMarketDataBatch(lap, offsets, lengths, 0, count);
        }
    }
}
