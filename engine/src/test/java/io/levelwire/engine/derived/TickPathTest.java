package io.levelwire.engine.derived;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.RateConvention;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.futures.RollRule;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.testing.Seeds;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TickPathTest {
    private static final int ROUNDS = 6;
    private static final int TICKS = 100_000;
    private static final long STEP_NS = 10_000_000;
    private static final CurrencyPair REAIS = new CurrencyPair("USD", "BRL", "");

    private final TickWriter writer = new TickWriter();
    private final Random random = Seeds.random();
    private final long[] contracts = {Symbols.key("ESH2024"), Symbols.key("ESH4"), Symbols.key("ESM2024")};
    private final long[] pairs = {Symbols.key("USD/BRL"), Symbols.key("USD/BRL@1M")};
    private long nowNs = Notation.timeNs("2024-01-03T09:00");
    private long outputs;

    /*
     * A is priced in reais, so one rate moves both the underlying and its conversion. At 2 it is
     * 10 × 50/2 + 500 = 750 dollars, or 1500 reais; at 5, 600 dollars or 3000 reais.
     */
    @Test
    void anFxTickIsPublishedOnceWithBothOfItsEffects() {
        Rig rig = Rig.opened(
                        new Listing("A", "BRL", "", null),
                        Notation.closes(TermsBuilder.BASE_DATE, "USD/BRL=1"),
                        equity("U"),
                        new CurrencyConverted(everyTick("X"), "U", REAIS),
                        new Leveraged(everyTick("TWICE"), "X", BigDecimal.valueOf(2), null))
                .fx("USD/BRL", "2", "", "")
                .fx("USD/BRL", "5", "3", "4")
                .fx("USD/BRL", "5", "", "");

        assertThat(rig.published().briefLevels("X"))
                .containsExactly("09:00 CHANGE 1500.00 INDICATIVE carried", "09:00 CHANGE 3000.00 INDICATIVE carried");
        assertThat(rig.published().briefLevels("TWICE"))
                .containsExactly("09:00 CHANGE 2000.00 INDICATIVE carried", "09:00 CHANGE 5000.00 INDICATIVE carried");
    }

    @Test
    void ticksAllocateNothing() {
        InterestRate rate = new InterestRate("RATE", 1, 0, false);
        BigDecimal half = new BigDecimal("0.5");
        Rig rig = new Rig((buffer, offset, length) -> outputs++)
                .send(
                        futures(terms("DAILY").interval(Duration.ofSeconds(1))).roll(new RollRule.Daily()),
                        futures(terms("SPOT").everyTick())
                                .roll(new RollRule.Daily())
                                .spot(),
                        futures(terms("TWAP").everyTick()).twap("09:00", "11:30"),
                        new TotalReturn(everyTick("TR"), "DAILY", rate, RateConvention.TBILL),
                        new CurrencyHedged(everyTick("HEDGED"), "TR", REAIS, "USD/BRL@1M"),
                        new RiskControl(everyTick("RISK"), "HEDGED", half, ONE, half, half, 2, rate, false),
                        new DynamicallyHedged(everyTick("FOLLOWING"), "DAILY", REAIS, "USD/BRL@1M"),
                        new Quanto(everyTick("QUANTO"), "TWAP", REAIS),
                        new CurrencyConverted(everyTick("BRL"), "SPOT", REAIS),
                        new DynamicParticipation(everyTick("DYNAMIC"), "DAILY", 10, ONE, ONE),
                        new Leveraged(everyTick("LEVERED"), "QUANTO", half, rate),
                        new Decrement(everyTick("LESS"), "LEVERED", ONE, ZERO),
                        new FairValue(everyTick("FAIR"), "DAILY", "FV"))
                .closes(TermsBuilder.BASE_DATE, "ESH2024=100 ESM2024=100 USD/BRL=5 USD/BRL@1M=5 RATE=5")
                .until("2024-01-03T09:00");
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] allocated = new long[ROUNDS];

        for (int round = 0; round < ROUNDS; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            tick(rig);
            allocated[round] = threads.getCurrentThreadAllocatedBytes() - before;
        }

        // Loading, linking and compiling allocate now and then. What a tick or a timer allocates is in every round.
        assertThat(threads.getCurrentThreadAllocatedBytes()).isPositive();
        assertThat(allocated).contains(0);
        assertThat(outputs).isGreaterThan(ROUNDS * TICKS / 2);
        assertThat(rig.engine().refusalCount()).isZero();
    }

    private void tick(Rig rig) {
        for (int i = 0; i < TICKS; i++) {
            long price = random.nextLong(9_000_000_000L, 11_000_000_000L);
            nowNs += STEP_NS;
            int length = i % 4 == 0
                    ? writer.fxRate(
                            nowNs, pairs[random.nextInt(pairs.length)], price * 500, Prices.NO_NEWS, Prices.NO_NEWS)
                    : writer.trade(nowNs, contracts[random.nextInt(contracts.length)], price);
            rig.engine().onMarketData(writer.buffer(), 0, length);
        }
    }

    private static IndexTerms everyTick(String id) {
        return terms(id).everyTick().maxAge(Duration.ofMillis(100)).build();
    }
}
