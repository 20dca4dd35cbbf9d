package io.levelwire.engine.feed;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GapDetectorTest {
    private static final long NOW_NS = Notation.timeNs("2024-01-03T09:00");
    private static final long UNIT = 100_000_000;

    private final Rig rig = Rig.opened(equity(terms("X").everyTick()));

    @BeforeEach
    void tradeBothConstituents() {
        trade(1, "A", 50);
        trade(2, "B", 25);
    }

    @Test
    void aDuplicateIsDropped() {
        trade(3, "A", 60);
        trade(1, "A", 50);

        assertThat(latest()).isEqualTo("09:00 CHANGE 1100.00 LIVE");
        assertThat(Notices.answer(rig, command(CommandKind.STATUS, ""))).contains("at 3, 1 duplicates");
    }

    @Test
    void theOtherLineFillsAGapWithoutUndoingANewerPrice() {
        trade(5, "A", 60);
        assertThat(latest()).isEqualTo("09:00 CHANGE 1100.00 INDICATIVE gap");
        trade(3, "A", 55);
        trade(4, "B", 30);

        assertThat(latest()).isEqualTo("09:00 CHANGE 1200.00 LIVE");
        assertThat(Notices.alarms(rig.until("2024-01-03T10:00"))).isEmpty();
    }

    @Test
    void aLostTickIsFlaggedUntilEveryPriceIsRenewed() {
        trade(4, "A", 60);
        rig.until("2024-01-03T09:01").trade("A", "61");
        assertThat(latest()).isEqualTo("09:01 CHANGE 1110.00 INDICATIVE gap");
        rig.trade("B", "25");

        assertThat(latest()).isEqualTo("09:01 STATUS 1110.00 LIVE");
        assertThat(Notices.alarms(rig)).containsExactly("FEED_GAP source 1");
    }

    @Test
    void aLateTradeDoesNotEndANewerHalt() {
        halt(4, "A");
        trade(3, "A", 60);

        assertThat(latest()).isEqualTo("09:00 CHANGE 1100.00 INDICATIVE halted");
    }

    @Test
    void aLateHaltDoesNotOutliveANewerTrade() {
        trade(4, "A", 60);
        halt(3, "A");
        rig.until("2024-01-03T09:01");

        assertThat(latest()).endsWith("1100.00 LIVE");
    }

    @Test
    void aSourceThatIsResetStartsAgain() {
        rig.send(command(CommandKind.RESET_SOURCE, "").number(1));
        trade(1, "A", 60);

        assertThat(latest()).isEqualTo("09:00 CHANGE 1100.00 LIVE");
    }

    @Test
    void numberedTicksAllocateNothing() {
        Engine engine = Engine.restore(rig.engine().snapshot(), (buffer, offset, length) -> {});
        TickWriter lineA = new TickWriter(1, 3);
        TickWriter lineB = new TickWriter(1, 3);
        long key = Symbols.key("A");
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] allocated = new long[6];
        for (int round = 0; round < allocated.length; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 20_000; i++) {
                // A loses every other tick, which B then delivers, with a duplicate.
                long timeNs = engine.timeNs() + 1_000_000;
                lineA.trade(timeNs, key, 51 * UNIT);
                engine.onMarketData(lineA.buffer(), 0, lineA.trade(timeNs, key, 50 * UNIT + i));
                engine.onMarketData(lineB.buffer(), 0, lineB.trade(timeNs, key, 51 * UNIT));
                engine.onMarketData(lineB.buffer(), 0, lineB.trade(timeNs, key, 50 * UNIT + i));
            }
            allocated[round] = threads.getCurrentThreadAllocatedBytes() - before;
        }

        assertThat(allocated).contains(0);
        assertThat(engine.refusalCount()).isZero();
    }

    private void trade(long sequence, String symbol, long price) {
        TickWriter writer = new TickWriter(1, sequence);
        rig.market(Wire.bytes(writer.buffer(), 0, writer.trade(NOW_NS, Symbols.key(symbol), price * UNIT)));
    }

    private void halt(long sequence, String symbol) {
        TickWriter writer = new TickWriter(1, sequence);
        rig.market(Wire.bytes(writer.buffer(), 0, writer.halt(NOW_NS, Symbols.key(symbol), true)));
    }

    private String latest() {
        List<String> levels = rig.published().briefLevels("X");
        return levels.get(levels.size() - 1);
    }
}
