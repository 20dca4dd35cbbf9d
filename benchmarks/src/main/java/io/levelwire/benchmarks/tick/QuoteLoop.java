package io.levelwire.benchmarks.tick;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.QuoteEncoder;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.sequencer.DifferenceException;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The engine with a series of each basket for each of some price rules. Its quotes are a cent below a workload's trades, and
 * one to three cents above.
 */
final class QuoteLoop {
    private static final int QUOTE_LENGTH = MessageHeaderEncoder.ENCODED_LENGTH + QuoteEncoder.BLOCK_LENGTH;
    private static final long CENT =
            BigDecimal.ONE.movePointRight(Prices.DECIMALS - 2).longValueExact();

    private final Engine engine = new Engine((buffer, offset, length) -> {});
    private final TickWriter writer = new TickWriter();
    private final UnsafeBuffer quotes = new UnsafeBuffer(new byte[Workload.LAP_TICKS * QUOTE_LENGTH]);
    private final Workload workload;
    private final List<PriceRule> rules;

    QuoteLoop(Workload workload, List<PriceRule> rules) {
        this.workload = workload;
        this.rules = rules;
        // Every lap has the same stamps, and those must not fall behind the clock.
        long stampNs = WorkloadMessages.OPEN_NS + TimeUnit.DAYS.toNanos(1);
        Random random = new Random(1);
        BitSet quotedLater = new BitSet();
        // Backwards, so that each instrument's last quote is a cent either side.
        for (int tick = Workload.LAP_TICKS - 1; tick >= 0; tick--) {
            Workload.Trade trade = workload.lap().get(tick);
            int above = quotedLater.get(trade.instrument()) ? 1 + random.nextInt(3) : 1;
            quotedLater.set(trade.instrument());
            long key = Symbols.key(WorkloadMessages.symbol(trade.instrument()));
            int length =
                    writer.quote(stampNs, key, (trade.priceCents() - 1) * CENT, (trade.priceCents() + above) * CENT);
            quotes.putBytes(tick * QUOTE_LENGTH, writer.buffer(), 0, length);
        }
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        for (Input input : WorkloadMessages.setUpUnder(workload, rules)) {
            engine.onControl(buffer, 0, input.encode(buffer));
        }
        engine.onControl(writer.buffer(), 0, writer.clock(WorkloadMessages.OPEN_NS, true));
    }

    /** Runs a lap. The clock keeps pace, so dissemination cycles are paid for. */
    void lap() {
        for (int tick = 0; tick < Workload.LAP_TICKS; tick++) {
            engine.onMarketData(quotes, tick * QUOTE_LENGTH, QUOTE_LENGTH);
        }
        long nowNs = engine.timeNs() + Workload.LAP_TICKS * WorkloadMessages.TICK_INTERVAL_NS;
        engine.onControl(writer.buffer(), 0, writer.clock(nowNs, false));
    }

    /** Throws unless every series stands where a lap leaves it: on the closes, a cent below them, or a cent above. */
    void check() {
        for (int index = 0; index < workload.baskets().size(); index++) {
            double shares = 0;
            double cents = 0;
            for (Workload.Constituent constituent : workload.baskets().get(index)) {
                shares += (double) constituent.shares();
                cents += (double) constituent.shares()
                        * (double) workload.closesCents().get(constituent.instrument());
            }
            for (PriceRule rule : rules) {
                int offset = rule == PriceRule.BID ? -1 : rule == PriceRule.ASK ? 1 : 0;
                double expected = Workload.BASE_LEVEL * (1 + offset * shares / cents);
                String id = WorkloadMessages.indexId(index, rule);
                double level = engine.level(Symbols.key(id));
                if (Double.isNaN(level) || Math.abs(level - expected) > 1e-12 * expected) {
                    throw new DifferenceException(id + " is " + level + " after a lap of quotes, not " + expected);
                }
            }
        }
    }
}
