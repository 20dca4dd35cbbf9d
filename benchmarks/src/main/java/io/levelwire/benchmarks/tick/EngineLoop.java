package io.levelwire.benchmarks.tick;

import static io.levelwire.benchmarks.workload.WorkloadMessages.TRADE_LENGTH;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.machine.Engine;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** The engine, fed SBE trades. Its clock keeps pace with them, so dissemination cycles are encoded and are paid for. */
final class EngineLoop implements TickCalculator {
    private final Engine engine = new Engine((buffer, offset, length) -> {});
    private final TickWriter writer = new TickWriter();
    private final DirectBuffer lap;
    private final long[] indexKeys;

    EngineLoop(Workload workload) {
        lap = WorkloadMessages.lap(workload);
        indexKeys = IntStream.range(0, workload.baskets().size())
                .mapToLong(index -> Symbols.key(WorkloadMessages.indexId(index)))
                .toArray();
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        for (Input input : WorkloadMessages.setUp(workload)) {
            engine.onControl(buffer, 0, input.encode(buffer));
        }
        engine.onControl(writer.buffer(), 0, writer.clock(WorkloadMessages.OPEN_NS, true));
        // As the appliance does before it goes live.
        System.gc();
    }

    @Override
    public void apply(int fromTick, int toTick) {
        for (int tick = fromTick; tick < toTick; tick++) {
            engine.onMarketData(lap, tick * TRADE_LENGTH, TRADE_LENGTH);
        }
        long nowNs = engine.timeNs() + (toTick - fromTick) * WorkloadMessages.TICK_INTERVAL_NS;
        engine.onControl(writer.buffer(), 0, writer.clock(nowNs, false));
    }

    @Override
    public double level(int index) {
        return engine.level(indexKeys[index]);
    }
}
