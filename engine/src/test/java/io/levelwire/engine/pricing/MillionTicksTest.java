package io.levelwire.engine.pricing;

import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.DirectoryDecoder;
import io.levelwire.codecs.sbe.HeartbeatDecoder;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.testing.Seeds;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.Test;

/** The tick path's two promises: no drift and no garbage. */
class MillionTicksTest {
    private static final int TICKS = 1_000_000;
    private static final int CONSTITUENTS = 40;
    private static final long OPEN_NS = Notation.timeNs("2024-01-03T09:00");
    private static final long STEP_NS = 5_000_000;
    private static final long PAIR = Symbols.key("EUR/USD");

    private final long[] keys = IntStream.range(0, CONSTITUENTS)
            .mapToLong(i -> Symbols.key("S" + i))
            .toArray();
    private final TickWriter writer = new TickWriter();
    private final Random random = Seeds.random();
    private final Tally tally = new Tally();
    private long nowNs = OPEN_NS;

    @Test
    void aLevelIsBitForBitWhatAFreshEngineMakesOfTheFinalPrices() {
        Input[] indices = {
            equity("LAST"),
            equity("MID").priceRule(PriceRule.MID),
            equity("ROUNDED").roundings(new RoundingRules(2, 4, 6, -1, -1))
        };
        Rig worn = open(indices);
        long[] trades = new long[CONSTITUENTS];
        long[] bids = new long[CONSTITUENTS];
        long rate = 0;
        for (int i = 0; i < TICKS; i++) {
            int constituent = random.nextInt(CONSTITUENTS);
            long price = 1 + (random.nextLong(Prices.MAX - 1) >> random.nextInt(50));
            nowNs += STEP_NS;
            if (i % 10 == 0) {
                rate = 1 + random.nextLong(2_000_000_000_000L);
                send(worn, writer.fxRate(nowNs, PAIR, rate, Prices.NO_NEWS, Prices.NO_NEWS));
            } else if (i % 2 == 0) {
                trades[constituent] = price;
                send(worn, writer.trade(nowNs, keys[constituent], price));
            } else {
                bids[constituent] = price;
                send(worn, writer.quote(nowNs, keys[constituent], price, price + 1));
            }
        }

        Rig fresh = open(indices);
        send(fresh, writer.fxRate(OPEN_NS, PAIR, rate, Prices.NO_NEWS, Prices.NO_NEWS));
        for (int constituent = 0; constituent < CONSTITUENTS; constituent++) {
            send(fresh, writer.trade(OPEN_NS, keys[constituent], trades[constituent]));
            send(fresh, writer.quote(OPEN_NS, keys[constituent], bids[constituent], bids[constituent] + 1));
        }

        assertThat(worn.engine().refusalCount()).isZero();
        for (String id : List.of("LAST", "MID", "ROUNDED")) {
            assertThat(worn.level(id)).isPositive().isNotEqualTo(1000);
            assertThat(Double.toHexString(worn.level(id))).as(id).isEqualTo(Double.toHexString(fresh.level(id)));
        }
    }

    @Test
    void ticksTimersAndPublishingAllocateNothing() {
        Duration second = Duration.ofSeconds(1);
        Rig rig = open(
                equity(terms("POINTS").interval(second).maxAge(second)),
                equity(terms("TICK").everyTick().maxAge(second)).priceRule(PriceRule.MID),
                equity(terms("BOTH").interval(second).publishChanges()).priceRule(PriceRule.LAST_OR_MID),
                futures(terms("FUTURES").everyTick()));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long contract = Symbols.key("ESH4");
        // Loading classes, linking call sites and asking the JIT to compile allocate, but once. Garbage would in every
        // round.
        long before = 0;
        long allocated = -1;
        for (int round = 0; round < 5 && allocated != 0; round++) {
            Arrays.fill(tally.byTemplate, 0);
            tally.staleLevels = 0;
            before = threads.getCurrentThreadAllocatedBytes();
            mixedTraffic(rig, contract);
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }

        assertThat(before).isPositive();
        assertThat(allocated).isZero();
        assertThat(tally.staleLevels).isPositive();
        assertThat(List.of(
                        LevelsDecoder.TEMPLATE_ID,
                        RefusalDecoder.TEMPLATE_ID,
                        HeartbeatDecoder.TEMPLATE_ID,
                        DirectoryDecoder.TEMPLATE_ID))
                .allMatch(template -> tally.byTemplate[template] >= 1000);
    }

    private void mixedTraffic(Rig rig, long contract) {
        for (int i = 0; i < TICKS; i++) {
            long key = keys[random.nextInt(CONSTITUENTS)];
            long price = random.nextLong(9_000_000_000L, 11_000_000_000L);
            nowNs += STEP_NS;
            int length =
                    switch (i % 10) {
                        case 0 -> writer.fxRate(nowNs, PAIR, price * 100, Prices.NO_NEWS, Prices.NO_NEWS);
                        case 1 -> writer.fxRate(nowNs, PAIR, Prices.NO_NEWS, price * 100, price * 101);
                        case 2 -> writer.trade(nowNs, contract, price);
                        case 3 -> writer.quote(nowNs, key, Prices.WITHDRAWN, Prices.NO_NEWS);
                        case 4, 5, 6 -> writer.quote(nowNs, key, price, price + random.nextInt(-100, 1000));
                        default -> writer.trade(nowNs, key, price);
                    };
            send(rig, length);
            if (i % 1000 == 0) {
                send(rig, length - 1);
                send(rig, writer.trade(nowNs, key, -price));
                send(rig, writer.trade(nowNs, ~key, price));
                rig.engine().onControl(writer.buffer(), 0, writer.clock(nowNs, false));
                rig.engine().directory().heartbeat(tally, false);
                rig.engine().directory().repeat(0, tally);
            }
        }
    }

    /** Opens indices on a basket in two currencies, whose share counts run from 1 to 1e13. */
    private Rig open(Input... indices) {
        Rig rig = new Rig(tally);
        CompositionBuilder constituents = basket();
        for (int i = 0; i < CONSTITUENTS; i++) {
            constituents.constituent("S" + i, BigDecimal.TEN.pow(i % 14).add(BigDecimal.valueOf(i)));
            rig.send(new Listing("S" + i, i % 3 == 0 ? "EUR" : "USD", "", null));
            rig.closes(TermsBuilder.BASE_DATE, "S" + i + "=100.123456789");
        }
        return rig.send(constituents)
                .send(indices)
                .closes(TermsBuilder.BASE_DATE, "EUR/USD=1.1 ESH2024=100")
                .until("2024-01-03T09:00");
    }

    private void send(Rig rig, int length) {
        rig.engine().onMarketData(writer.buffer(), 0, length);
    }

    /** Counts outputs without allocating, as proof that each path ran. */
    private static final class Tally implements OutputSink {
        final long[] byTemplate = new long[256];
        long staleLevels;

        private final MessageHeaderDecoder header = new MessageHeaderDecoder();
        private final LevelsDecoder levels = new LevelsDecoder();

        @Override
        public void onOutput(DirectBuffer buffer, int offset, int length) {
            int template = header.wrap(buffer, offset).templateId();
            byTemplate[template]++;
            if (template == LevelsDecoder.TEMPLATE_ID
                    && levels.wrapAndApplyHeader(buffer, offset, header)
                            .entries()
                            .next()
                            .flags()
                            .stale()) {
                staleLevels++;
            }
        }
    }
}
