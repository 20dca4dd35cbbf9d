package io.levelwire.engine.equity;

import static io.levelwire.engine.equity.WorkedExample.THURSDAY;
import static io.levelwire.engine.equity.WorkedExample.TUESDAY;
import static io.levelwire.engine.equity.WorkedExample.WEDNESDAY;
import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TicksAfterActionsTest {
    private static final int TICKS = 200_000;
    private static final int LAPS = 6;

    private final long[] shares = {Symbols.key("A"), Symbols.key("C"), Symbols.key("D")};
    private final long pair = Symbols.key("EUR/USD");
    private final TickWriter writer = new TickWriter();
    private long nowNs = Notation.timeNs(THURSDAY + "T09:00");

    /** B is halted at an adjusted price that no tick could carry, C has been spun off, and D is being phased in. */
    @Test
    void ticksAllocateNothingAfterActionsAndDuringARebalance() {
        Rig rig = new Rig((buffer, offset, length) -> {})
                .send(
                        new Listing("B", "EUR", "", null),
                        new Listing("D", "EUR", "", null),
                        basket("A=10 B=20"),
                        basket("A=0.4 B=0.3 D=0.3").byWeight().on(WEDNESDAY),
                        action(THURSDAY, "B", ActionType.SPLIT).ratio(3, 1),
                        dividend(THURSDAY, "A", "1"),
                        action(THURSDAY, "A", ActionType.SPIN_OFF)
                                .other("C")
                                .ratio(1, 3)
                                .price("7"),
                        equity(terms("X").interval(Duration.ofSeconds(1)).publishChanges())
                                .returns(EquityReturn.GROSS)
                                .closeOnLastTrade()
                                .publishComposition()
                                .phasing(new RebalancePhasing(3, "", false)))
                .closes(TUESDAY, "A=50 B=25 D=10 EUR/USD=1.1")
                .until(THURSDAY + "T09:00");
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        assertThat(threads.getCurrentThreadAllocatedBytes()).isPositive();

        // Loading classes and compiling them allocate, once. Garbage from ticks or cycles would show in every lap.
        long allocated = Long.MAX_VALUE;
        for (int lap = 0; lap < LAPS; lap++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            tick(rig);
            allocated = Math.min(allocated, threads.getCurrentThreadAllocatedBytes() - before);
        }

        assertThat(allocated).isZero();
        assertThat(rig.engine().refusalCount()).isZero();
        assertThat(rig.engine().outputCount()).isGreaterThan(LAPS * TICKS * 9L / 10);
    }

    private void tick(Rig rig) {
        for (int i = 0; i < TICKS; i++) {
            nowNs += 5_000_000;
            long price = 1_000_000_000L + (i % 101) * 10_000_000L;
            int length = i % 4 == 3
                    ? writer.fxRate(nowNs, pair, price * 1000, Prices.NO_NEWS, Prices.NO_NEWS)
                    : writer.trade(nowNs, shares[i % 4], price);
            rig.engine().onMarketData(writer.buffer(), 0, length);
        }
    }
}
