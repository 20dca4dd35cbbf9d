package io.levelwire.engine.index;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import io.levelwire.engine.version.EngineVersion;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** A family of ten, of which a slice takes one, beside an index that trades all day. */
class SessionWorkTest {
    private static final int FAMILY = 10;
    private static final String LAST = "F9";
    private static final Start SLICED = new Start(1, TimeSource.FEED).inSlices(1);

    @Test
    void anotherIndexTicksBetweenTheSlicesOfAClose() {
        Rig rig =
                opened(SLICED, terms -> terms).closes("2024-01-03", "A=51 B=25").until("2024-01-03T17:00");
        int mostInASlice = 0;
        for (int price = 11; rig.engine().owesSessionWork(); price++) {
            int before = closed(rig);
            slice(rig.trade("P", Integer.toString(price)));
            mostInASlice = Math.max(mostInASlice, closed(rig) - before);
            assertThat(rig.published().briefLevels("PROBE")).last().isEqualTo("17:00 CHANGE " + price + "00.00 LIVE");
        }
        assertThat(mostInASlice).isOne();
        assertThat(closes(rig, LAST))
                .endsWith("2024-01-03 1000.00 PRELIMINARY_CLOSE carried", "2024-01-03 1010.00 CLOSE");
    }

    @Test
    void aRevisedPriceDoesNotReachACloseThatWasReadyBeforeIt() {
        Rig rig = opened(SLICED, terms -> terms).until("2024-01-03T17:00");
        rig.closes("2024-01-03", "A=51 B=25").closes("2024-01-03", "A=60");
        assertThat(closed(rig)).isZero();
        assertThat(closes(finish(rig), LAST)).endsWith("2024-01-03 1010.00 CLOSE");
    }

    @Test
    void aPriceCountsIfItCameBeforeTheCutOffWheneverItsSliceComes() {
        Rig rig = opened(SLICED, terms -> terms.cutOff(Duration.ofSeconds(1))).until("2024-01-03T17:00");
        rig.closes("2024-01-03", "A=51").until("2024-01-03T17:00:01").closes("2024-01-03", "B=30");
        assertThat(closed(rig)).isZero();
        assertThat(closes(finish(rig), LAST)).endsWith("2024-01-03 1010.00 CLOSE carried");
    }

    @Test
    void aBadPriceIsRefusedAtOnce() {
        Rig rig = opened(SLICED, terms -> terms).until("2024-01-03T17:00").closes("2024-01-03", "A=-1");
        assertThat(rig.published().refusals())
                .singleElement()
                .extracting(Published.Refusal::symbol)
                .isEqualTo("A");
        assertThat(rig.engine().owesSessionWork()).isTrue();
    }

    @Test
    void ticksThatMeetADayStartGiveOneChangeWhenItOpens() {
        Rig rig = starting(terms -> terms.everyTick().hours("00:00", "17:00"));
        rig.trade("A", "52").trade("B", "26").trade("A", "53");
        long input = rig.engine().inputCount();
        assertThat(rig.published().levels(LAST)).isEmpty();
        assertThat(finish(rig).published().briefLevels(LAST)).containsExactly("00:00 CHANGE 1050.00 LIVE");
        assertThat(rig.engine()
                        .inspector()
                        .index(Symbols.key(LAST))
                        .breakdown()
                        .levelTerms()
                        .parts()
                        .get(0)
                        .price()
                        .input())
                .isEqualTo(input);
    }

    @Test
    void anIndexThatTheWaitingTicksHaveNotMovedPublishesNothing() {
        Rig rig = opened(
                SLICED, terms -> terms.everyTick().hours("00:00", "17:00").cutOff(Duration.ZERO));
        finish(rig.until("2024-01-03T17:00"));
        // Too late for the close, and in time for the next day.
        finish(rig.closes("2024-01-03", "A=49 B=25 P=10")
                .until("2024-01-04T00:00")
                .trade("P", "11"));
        assertThat(rig.level(LAST)).isCloseTo(990, Offset.offset(1e-9));
        assertThat(rig.published().levels(LAST)).isEmpty();
    }

    @Test
    void aTradeEndsAHaltAmongTheWaitingTicks() {
        Rig rig = starting(terms -> terms.everyTick().hours("00:00", "17:00"))
                .trade("A", "52")
                .trade("B", "26");
        TickWriter writer = new TickWriter();
        rig.engine().onMarketData(writer.buffer(), 0, writer.halt(rig.engine().timeNs(), Symbols.key("A"), true));

        assertThat(finish(rig.trade("A", "53")).published().briefLevels(LAST))
                .containsExactly("00:00 CHANGE 1050.00 LIVE");
    }

    @Test
    void aSmallSessionGoesAheadOfALargeOne() {
        Rig rig = starting(terms -> terms).trade("P", "12");
        assertThat(rig.published().briefLevels("PROBE")).last().isEqualTo("00:00 CHANGE 1200.00 LIVE");
        assertThat(rig.engine().owesSessionWork()).isTrue();
    }

    @Test
    void aDayIsOpenByItsFirstCycle() {
        Rig rig = starting(terms -> terms.hours("00:00", "17:00").interval(Duration.ofSeconds(15)));
        rig.trade("A", "52").trade("B", "25").at("2024-01-04T00:00:15").trade("A", "1");
        rig.until("2024-01-04T00:00:16");
        assertThat(rig.published().briefLevels(LAST)).last().isEqualTo("00:00:15 POINT 1020.00 LIVE");
    }

    @Test
    void aCycleInTheFirstSecondsDoesNotHurryADayStart() {
        Rig rig = starting(terms -> terms.hours("00:00", "17:00").interval(Duration.ofSeconds(1)));
        assertThat(rig.at("2024-01-04T00:00:09").trade("A", "52").engine().owesSessionWork())
                .isTrue();
        assertThat(rig.at("2024-01-04T00:00:10").trade("A", "52").engine().owesSessionWork())
                .isFalse();
    }

    @Test
    void aFullBacklogOpensTheDay() {
        Rig rig = starting(terms -> terms);
        IntStream.range(1, 4096).forEach(tick -> rig.trade("A", "51"));
        assertThat(rig.trade("A", "52").engine().owesSessionWork()).isTrue();
        assertThat(rig.trade("B", "25").engine().owesSessionWork()).isFalse();
        assertThat(rig.level(LAST)).isCloseTo(1020, Offset.offset(1e-9));
    }

    @Test
    void whatIsLeftIsDoneAfterAnHour() {
        Rig rig =
                opened(SLICED, terms -> terms).closes("2024-01-03", "A=51 B=25").until("2024-01-03T17:00");
        assertThat(closed(rig.at("2024-01-03T17:59:59").trade("P", "11"))).isZero();
        assertThat(closed(rig.at("2024-01-03T18:00").trade("P", "11"))).isEqualTo(FAMILY);
    }

    @Test
    void onlyACommandThatDependsOnTheCloseCompletesIt() {
        Rig rig =
                opened(SLICED, terms -> terms).closes("2024-01-03", "A=51 B=25").until("2024-01-03T17:00");
        rig.send(
                command(CommandKind.STATUS, ""),
                command(CommandKind.HOLD, "PROBE"),
                command(CommandKind.OVERRIDE, "P").price("9"));
        assertThat(closed(rig)).isZero();
        assertThat(closed(rig.send(command(CommandKind.HOLD, LAST)))).isEqualTo(FAMILY);
        assertThat(rig.published().refusals()).isEmpty();
    }

    @Test
    void anIndexOnAnotherSessionsStopsOnTime() {
        Rig rig = opened(
                SLICED, terms -> terms, new Leveraged(terms("D").everyTick().build(), "PROBE", BigDecimal.ONE, null));
        finish(rig.trade("P", "11").until("2024-01-03T17:00").trade("P", "12"));
        assertThat(closes(rig, "D")).endsWith("2024-01-03 1100.00 PRELIMINARY_CLOSE");
    }

    @Test
    void aFirstReleasesJournalHasSlicesFromItsUpgradeOn() {
        Rig rig = opened(SLICED.under(EngineVersion.FIRST), terms -> terms).closes("2024-01-03", "A=51 B=25");
        assertThat(closed(rig.until("2024-01-03T17:00"))).isEqualTo(FAMILY);
        rig.send(new Upgrade(EngineVersion.LATEST)).until("2024-01-04T00:00");
        assertThat(rig.engine().owesSessionWork()).isTrue();
    }

    @Test
    void anUpgradeTurnsSlicesOnWhereTheyWereOff() {
        Input[] more = IntStream.range(0, 400).mapToObj(i -> equity("G" + i)).toArray(Input[]::new);
        Rig rig = opened(new Start(1, TimeSource.FEED).under(EngineVersion.FIRST), terms -> terms, more);
        assertThat(rig.until("2024-01-03T10:00").engine().owesLevels()).isFalse();
        assertThat(rig.send(new Upgrade(EngineVersion.LATEST))
                        .until("2024-01-03T11:00")
                        .engine()
                        .owesLevels())
                .isTrue();
        Engine restored = Engine.restore(rig.until("2024-01-03T16:59").engine().snapshot(), new Published());
        byte[] close = Wire.clock(Notation.timeNs("2024-01-03T17:00"), false);
        restored.onMarketData(new UnsafeBuffer(close), 0, close.length);
        assertThat(restored.owesSessionWork()).isTrue();
    }

    private static Rig opened(Start start, UnaryOperator<TermsBuilder> family, Input... more) {
        Rig rig = new Rig(start)
                .send(
                        CompositionBuilder.basket("A=10 B=20"),
                        CompositionBuilder.basket("P=1").name("P"));
        IntStream.range(0, FAMILY).forEach(i -> rig.send(equity(family.apply(terms("F" + i)))));
        return rig.send(equity(terms("PROBE").everyTick().hours("00:00", "24:00"))
                        .basket("P"))
                .send(more)
                .closes(TermsBuilder.BASE_DATE, "A=50 B=25 P=10")
                .until("2024-01-03T09:00")
                .send(new Loaded());
    }

    /** Returns a rig at midnight, at which the family's next day has begun to start. */
    private static Rig starting(UnaryOperator<TermsBuilder> family) {
        Rig rig = opened(SLICED, family).closes("2024-01-03", "A=50 B=25 P=10").until("2024-01-04T00:00");
        assertThat(rig.engine().owesSessionWork()).isTrue();
        return rig;
    }

    private static void slice(Rig rig) {
        rig.control(Wire.clock(rig.engine().timeNs(), true));
    }

    private static Rig finish(Rig rig) {
        while (rig.engine().owesSessionWork()) {
            slice(rig);
        }
        return rig;
    }

    /** Returns how many of the family have an official close after that of the base date. */
    private static int closed(Rig rig) {
        return IntStream.range(0, FAMILY)
                .map(i -> rig.published().closes("F" + i).size() - 1)
                .sum();
    }

    private static List<String> closes(Rig rig, String id) {
        return rig.published().closings(id).stream()
                .map(Published.Closing::brief)
                .toList();
    }
}
