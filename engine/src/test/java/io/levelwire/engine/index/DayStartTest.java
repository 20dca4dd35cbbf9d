package io.levelwire.engine.index;

import static io.levelwire.engine.rig.ActionBuilder.action;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Outage;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import io.levelwire.engine.version.EngineVersion;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A family of ten, of which a slice takes one, starts its day on 4 January. */
class DayStartTest {
    private static final int FAMILY = 10;
    private static final String LAST = "F9";
    private static final String MIDNIGHT = "2024-01-04T00:00";
    private static final Start SLICED = new Start(1, TimeSource.FEED).inSlices(1);

    /** The first release measured a day's changes against a sample without the gap's flag. */
    @Test
    void theEndOfAGapThatWasOpenAtTheStartIsNoChange() {
        Start first = new Start(1, TimeSource.FEED).under(EngineVersion.FIRST);
        Rig rig = loaded(first, terms -> terms.everyTick().hours("00:00", "17:00"), false);
        rig.closes("2024-01-03", "A=50 B=25").until("2024-01-03T23:59:59.5");
        for (long sequence : new long[] {1, 3}) {
            TickWriter writer = new TickWriter(1, sequence);
            rig.engine()
                    .onMarketData(writer.buffer(), 0, writer.trade(rig.engine().timeNs(), Symbols.key("Z"), 1));
        }
        assertThat(rig.until(MIDNIGHT).engine().inspector().sources())
                .singleElement()
                .asString()
                .endsWith("gap open");

        assertThat(rig.until("2024-01-04T00:00:02").published().levels(LAST)).isEmpty();
    }

    /** The small session's cut-off queues behind closing prices, and its close behind the family's indices. */
    @Test
    void aSmallSessionClosesBeforeItStartsItsNextDay() {
        for (int slices = 0; slices < 2 * FAMILY; slices++) {
            Rig rig = loaded(
                    SLICED,
                    terms -> terms.cutOff(Duration.ofHours(8)),
                    false,
                    CompositionBuilder.basket("P=1").name("P"),
                    equity(terms("SMALL").hours("09:00", "23:00").cutOff(Duration.ofMinutes(59)))
                            .basket("P"),
                    action("2024-01-04", "P", ActionType.SPLIT).ratio(2, 1));
            finish(rig.until("2024-01-03T23:58"));
            rig.closes("2024-01-03", "X=1").closes("2024-01-03", "Y=1").until("2024-01-03T23:59");
            for (int slice = 0; slice < slices; slice++) {
                slice(rig);
            }
            finish(rig.at(MIDNIGHT).trade("P", "6"));

            assertThat(rig.level("SMALL")).as("after %d slices", slices).isCloseTo(1200, Offset.offset(1e-9));
        }
    }

    @Test
    void anOutageReachesADayThatIsStillBeingBuilt() {
        Rig rig = starting(false)
                .trade("A", "51")
                .trade("B", "26")
                .send(new Outage())
                .trade("A", "52")
                .restart();
        assertThat(rig.engine().owesSessionWork()).isTrue();

        finish(rig);
        assertThat(rig.engine().inspector().index(Symbols.key(LAST)).level().flags())
                .isEqualTo(Flags.OUTAGE);
    }

    @Test
    void aRestoredEngineAnswersAFullBacklogAlike() {
        Rig rig = starting(false);
        Rig restarted = starting(false);
        for (int tick = 0; tick < 4096; tick++) {
            rig.trade("A", "51");
            restarted.trade("A", "51");
        }
        rig.closes("2024-01-04", "X=1");
        restarted.restart().closes("2024-01-04", "X=1");

        assertThat(restarted.engine().snapshot()).isEqualTo(rig.engine().snapshot());
    }

    @Test
    void ticksThatWaitAllocateNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        TickWriter writer = new TickWriter();
        long[] allocated = new long[4];
        for (int round = 0; round < allocated.length; round++) {
            Engine engine = starting(false).engine();
            int length = writer.trade(engine.timeNs(), Symbols.key("A"), 5_100_000_000L);
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int tick = 0; tick < 4000; tick++) {
                engine.onMarketData(writer.buffer(), 0, length);
            }
            allocated[round] = threads.getCurrentThreadAllocatedBytes() - before;
            assertThat(engine.owesSessionWork()).isTrue();
        }

        // Loading, linking and compiling allocate now and then. What a tick allocates is in every round.
        assertThat(threads.getCurrentThreadAllocatedBytes()).isPositive();
        assertThat(allocated).contains(0);
    }

    /** A halt keeps the price of its moment: the trade's within the trade's window, and the midpoint after it. */
    @ParameterizedTest
    @CsvSource({"00.2, 1100", "01.2, 1020"})
    void aTradeWindowEndsInItsPlaceAmongTheWaitingTicks(String haltSecond, double level) {
        assertThat(levelAfterHalt(new Start(1, TimeSource.FEED), haltSecond, rig -> {}))
                .isCloseTo(level, Offset.offset(1e-9));
        assertThat(levelAfterHalt(SLICED, haltSecond, rig -> {})).isCloseTo(level, Offset.offset(1e-9));
        assertThat(levelAfterHalt(SLICED, haltSecond, Rig::restart)).isCloseTo(level, Offset.offset(1e-9));
    }

    @Test
    void aTradeWindowThatOutlastsTheWaitingTicksEndsOnTime() {
        Rig rig = finish(tradedAtMidnight(SLICED), Rig::restart);
        assertThat(rig.until("2024-01-04T00:00:00.9").level(LAST)).isCloseTo(1100, Offset.offset(1e-9));
        assertThat(rig.until("2024-01-04T00:00:01.1").level(LAST)).isCloseTo(1020, Offset.offset(1e-9));
    }

    @Test
    void basketsAreLaidOutInSlicesToo() {
        assertThat(finish(starting(true))).isGreaterThan(finish(starting(false)));
    }

    @Test
    void itGoesOnAlikeFromASnapshotAfterAnySlice() {
        Rig rig = starting(true).trade("A", "52");
        Rig restarted = starting(true).trade("A", "52");
        while (rig.engine().owesSessionWork()) {
            slice(rig);
            slice(restarted.restart());
            assertThat(restarted.engine().snapshot()).isEqualTo(rig.engine().snapshot());
        }

        assertThat(restarted.level("F0")).isCloseTo(1020, Offset.offset(1e-9));
    }

    private static Rig loaded(Start start, UnaryOperator<TermsBuilder> family, boolean ownBaskets, Input... more) {
        Rig rig = new Rig(start);
        for (int i = 0; i < FAMILY; i++) {
            rig.send(
                    CompositionBuilder.basket("A=10 B=" + (ownBaskets ? 20 + i : 20))
                            .name("F" + i),
                    equity(family.apply(terms("F" + i))).basket("F" + i));
        }
        return rig.send(more)
                .closes(TermsBuilder.BASE_DATE, "A=50 B=25 P=10")
                .until("2024-01-03T09:00")
                .send(new Loaded());
    }

    private static Rig starting(boolean ownBaskets) {
        Rig rig = loaded(SLICED, terms -> terms, ownBaskets)
                .closes("2024-01-03", "A=50 B=25")
                .until(MIDNIGHT);
        assertThat(rig.engine().owesSessionWork()).isTrue();
        return rig;
    }

    /** Gives A a midpoint of 52 and a trade at 60 in the first one-second window, and then several slices' worth of ticks. */
    private static Rig tradedAtMidnight(Start start) {
        Rig rig = new Rig(start).send(CompositionBuilder.basket("A=10 B=20"));
        for (int i = 0; i < FAMILY; i++) {
            rig.send(equity(terms("F" + i).hours("00:00", "17:00").interval(Duration.ofSeconds(1)))
                    .priceRule(PriceRule.LAST_OR_MID));
        }
        rig.closes(TermsBuilder.BASE_DATE, "A=50 B=25")
                .closes("2024-01-03", "A=50 B=25")
                .control(Wire.clock(Notation.timeNs("2024-01-03T23:00"), true))
                .send(new Loaded());
        finish(rig);
        rig.until(MIDNIGHT).at("2024-01-04T00:00:00.1").quote("A", "51", "53").trade("A", "60");
        for (int tick = 0; tick < 100; tick++) {
            rig.trade("B", "25");
        }
        return rig;
    }

    /** Time moves on while the slices go, so that the ends of windows pass with ticks still waiting. */
    private static double levelAfterHalt(Start start, String haltSecond, Consumer<Rig> betweenSlices) {
        Rig rig = tradedAtMidnight(start);
        TickWriter writer = new TickWriter();
        long haltNs = Notation.timeNs("2024-01-04T00:00:" + haltSecond);
        rig.market(Wire.bytes(writer.buffer(), 0, writer.halt(haltNs, Symbols.key("A"), true)));
        while (rig.engine().owesSessionWork()) {
            rig.control(Wire.clock(rig.engine().timeNs() + TimeUnit.MILLISECONDS.toNanos(50), false));
            betweenSlices.accept(rig);
        }
        return rig.until("2024-01-04T00:00:20").level(LAST);
    }

    private static Rig finish(Rig rig, Consumer<Rig> betweenSlices) {
        while (rig.engine().owesSessionWork()) {
            slice(rig);
            betweenSlices.accept(rig);
        }
        return rig;
    }

    private static void slice(Rig rig) {
        rig.control(Wire.clock(rig.engine().timeNs(), true));
    }

    /** Returns how many slices were left. */
    private static int finish(Rig rig) {
        int slices = 0;
        for (; rig.engine().owesSessionWork(); slices++) {
            slice(rig);
        }
        return slices;
    }
}
