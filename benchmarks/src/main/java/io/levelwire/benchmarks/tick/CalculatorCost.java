package io.levelwire.benchmarks.tick;

import static io.levelwire.benchmarks.workload.WorkloadMessages.TICK_INTERVAL_NS;
import static io.levelwire.benchmarks.workload.WorkloadMessages.TRADE_LENGTH;

import com.sun.management.ThreadMXBean;
import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.TradeDecoder;
import io.levelwire.codecs.sbe.TradeEncoder;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.calculator.IndexCalculator;
import io.levelwire.gateway.calculator.IndexHandle;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The in-process calculator beside the bare engine, per tick. Both start from one journal and take turns at the same laps
 * of trades: the engine as SBE bytes that are encoded off the clock, the calculator as keys and doubles.
 *
 * @param ratio the median, over the laps, of the calculator's time over the engine's
 * @param allocatedBytes the calculator's mean over all the measured laps, their dissemination cycles included
 */
public record CalculatorCost(double calculatorNs, double engineNs, double ratio, double allocatedBytes) {
    private static final int TICKS = Workload.LAP_TICKS;
    private static final int TIME_OFFSET = MessageHeaderEncoder.ENCODED_LENGTH + TradeEncoder.timeEncodingOffset();

    /** Ticks go in runs of this many, so that each loop is compiled as a method and not in mid-run. */
    private static final int RUN = 1000;

    /** Measures over a number of laps, after as many to warm up. Every level of the two must then be equal. */
    public static CalculatorCost measure(Workload workload, int laps) throws IOException {
        Path journal = Files.createTempDirectory("levelwire-bench-");
        try {
            try (JournalWriter writer = JournalWriter.open(journal)) {
                Sequencer sequencer = new Sequencer(writer, (buffer, offset, length) -> {}, Engine::new);
                WorkloadMessages.setUp(workload).forEach(sequencer::control);
                sequencer.clock(WorkloadMessages.OPEN_NS, true);
                sequencer.process();
            }
            Engine engine = Replay.recover(journal, line -> {}).resume((buffer, offset, length) -> {});
            engine.detach(0);
            return measure(workload, laps, engine, IndexCalculator.fromJournal(journal));
        } finally {
            IoUtil.delete(journal.toFile(), true);
        }
    }

    private static CalculatorCost measure(Workload workload, int laps, Engine engine, IndexCalculator calculator) {
        UnsafeBuffer bytes = new UnsafeBuffer(WorkloadMessages.lap(workload));
        long[] keys = new long[TICKS];
        double[] prices = new double[TICKS];
        TradeDecoder trade = new TradeDecoder();
        for (int tick = 0; tick < TICKS; tick++) {
            keys[tick] = trade.wrapAndApplyHeader(bytes, tick * TRADE_LENGTH, new MessageHeaderDecoder())
                    .instrument();
            prices[tick] = workload.lap().get(tick).priceCents() / 100.0;
        }
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[] ours = new double[laps];
        double[] bare = new double[laps];
        long allocated = 0;
        System.gc();
        for (int lap = -laps; lap < laps; lap++) {
            long firstNs = WorkloadMessages.OPEN_NS + (lap + laps) * TICK_INTERVAL_NS * TICKS;
            for (int tick = 0; tick < TICKS; tick++) {
                bytes.putLong(
                        tick * TRADE_LENGTH + TIME_OFFSET, firstNs + tick * TICK_INTERVAL_NS, TradeEncoder.BYTE_ORDER);
            }
            long startNs = System.nanoTime();
            for (int from = 0; from < TICKS; from += RUN) {
                run(engine, bytes, from);
            }
            long engineNs = System.nanoTime() - startNs;
            long bytesBefore = threads.getCurrentThreadAllocatedBytes();
            startNs = System.nanoTime();
            for (int from = 0; from < TICKS; from += RUN) {
                run(calculator, firstNs, keys, prices, from);
            }
            long calculatorNs = System.nanoTime() - startNs;
            if (lap >= 0) {
                allocated += threads.getCurrentThreadAllocatedBytes() - bytesBefore;
                ours[lap] = (double) calculatorNs / TICKS;
                bare[lap] = (double) engineNs / TICKS;
            }
        }
        // A lap ends at the prices that it began from, so the levels are compared a little way into the next.
        run(engine, bytes, 0);
        run(calculator, engine.timeNs(), keys, prices, 0);
        for (IndexHandle index : calculator.indices()) {
            if (index.level() != engine.level(Symbols.key(index.id()))) {
                throw new IllegalStateException("the calculator and the engine differ on " + index.id());
            }
        }
        double[] ratios = IntStream.range(0, laps)
                .mapToDouble(lap -> ours[lap] / bare[lap])
                .toArray();
        return new CalculatorCost(median(ours), median(bare), median(ratios), (double) allocated / laps / TICKS);
    }

    private static void run(Engine engine, DirectBuffer bytes, int from) {
        for (int tick = from; tick < from + RUN; tick++) {
            engine.onMarketData(bytes, tick * TRADE_LENGTH, TRADE_LENGTH);
        }
    }

    private static void run(IndexCalculator calculator, long firstNs, long[] keys, double[] prices, int from) {
        for (int tick = from; tick < from + RUN; tick++) {
            calculator.trade(firstNs + tick * TICK_INTERVAL_NS, keys[tick], prices[tick]);
        }
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
