package io.levelwire.benchmarks.tick;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.sequencer.DifferenceException;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.ExpandableArrayBuffer;

/** The engine with one simulated dollar index of equal constituents, half of them in euros, fed EUR/USD ticks. */
final class FxLoop {
    /** The number of ticks in a lap. Each moves the rate up a pip from a fixing of 1. */
    static final int LAP_TICKS = 1_000;

    private static final String PAIR = "EUR/USD";
    private static final long PIPS_PER_UNIT = 10_000;
    private static final long PIP =
            BigDecimal.ONE.movePointRight(Prices.RATE_DECIMALS).longValueExact() / PIPS_PER_UNIT;

    private final Engine engine = new Engine((buffer, offset, length) -> {});
    private final TickWriter writer = new TickWriter();
    private final ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
    private final long pairKey = Symbols.key(PAIR);
    private final long indexKey = Symbols.key(WorkloadMessages.indexId(0));

    /** Opens an index with an even number of constituents. */
    FxLoop(int constituents) {
        List<Workload.Constituent> basket = IntStream.range(0, constituents)
                .mapToObj(instrument -> new Workload.Constituent(instrument, 1_000_000))
                .toList();
        for (Input input : WorkloadMessages.setUp(
                new Workload(Collections.nCopies(constituents, 5_000L), List.of(basket), List.of()))) {
            send(input);
            if (input instanceof Composition composition) {
                composition
                        .constituents()
                        .subList(0, constituents / 2)
                        .forEach(constituent -> send(new Listing(constituent.symbol(), "EUR", "", null)));
                send(new ClosingPrices(composition.date(), List.of(new ClosingPrices.Entry(PAIR, BigDecimal.ONE))));
            }
        }
        engine.onControl(writer.buffer(), 0, writer.clock(WorkloadMessages.OPEN_NS, true));
    }

    /** Runs a lap, and returns the sum of the levels after each tick so that none can be put off. */
    double lap() {
        double sum = 0;
        for (int tick = 1; tick <= LAP_TICKS; tick++) {
            long rate = (PIPS_PER_UNIT + tick) * PIP;
            engine.onMarketData(
                    writer.buffer(),
                    0,
                    writer.fxRate(WorkloadMessages.OPEN_NS, pairKey, rate, Prices.NO_NEWS, Prices.NO_NEWS));
            sum += engine.level(indexKey);
        }
        return sum;
    }

    /** Throws unless a lap moves the level by half as much as the rate. */
    void check() {
        double meanRise = (LAP_TICKS + 1) / 2.0 / PIPS_PER_UNIT;
        double expected = Workload.BASE_LEVEL * (1 + meanRise / 2);
        double mean = lap() / LAP_TICKS;
        if (Double.isNaN(mean) || Math.abs(mean - expected) > 1e-12 * expected) {
            throw new DifferenceException("the mean level of a lap of FX ticks is " + mean + ", not " + expected);
        }
    }

    private void send(Input input) {
        engine.onControl(buffer, 0, input.encode(buffer));
    }
}
