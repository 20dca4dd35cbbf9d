package io.levelwire.engine.control;

import static io.levelwire.engine.rig.ActionBuilder.dividend;
import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.CommandBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OperatorCommandTest {
    private final Rig rig = Rig.opened(
                    equity(terms("X").everyTick()),
                    new Leveraged(terms("TWICE").everyTick().build(), "X", BigDecimal.valueOf(2), null),
                    futures("F"),
                    Notation.closes("2024-01-02", "ESH2024=100"),
                    dividend("2024-01-05", "A", "1"))
            .trade("A", "50")
            .trade("B", "25");

    @ParameterizedTest
    @CsvSource({
        "STATUS,X,,0",
        "SNAPSHOT,X,,0",
        "HOLD,X,,0",
        "RETIRE,X,,0",
        "OVERRIDE,A,,60",
        "CLEAR,A,,0",
        "BUST,A,,50",
        "HALT,A,,0",
        "RESUME,A,,0",
        "CANCEL,A,2024-01-05,0",
        "DISRUPT,ES,2024-01-05,0",
        "CLOSURE,WEEKDAYS,2024-01-03,0"
    })
    void aDryRunChangesNothing(CommandKind kind, String subject, String date, String price) {
        byte[] before = Notices.state(rig);

        assertThat(Notices.answer(
                        rig, command(kind, subject).on(date).price(price).dryRun()))
                .startsWith("yes");
        assertThat(Notices.state(rig)).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({
        "HOLD,Z,,0,no index Z",
        "RELEASE,X,,0,not held",
        "RETIRE,Z,,0,no index Z",
        "OVERRIDE,A,,-1,cannot be the price",
        "CLEAR,Z,,0,no index is pricing",
        "BUST,A,,49,not at 49",
        "HALT,Z,,0,no index is pricing",
        "RESUME,Z,,0,no index is pricing",
        "CANCEL,A,2024-01-04,0,has no action",
        "CANCEL,A,,0,needs a date",
        "DISRUPT,A,2024-01-05,0,no root or contract",
        "CLOSURE,WEEKDAYS,2024-01-06,0,already",
        "CLOSURE,WEEKDAYS,2024-01-02,0,already ended",
        "RESET_SOURCE,X,,0,no source",
        "SKIP,X,,0,does not take"
    })
    void aRefusalSaysWhyAndChangesNothing(CommandKind kind, String subject, String date, String price, String why) {
        byte[] before = Notices.state(rig);

        assertThat(Notices.answer(rig, command(kind, subject).on(date).price(price)))
                .startsWith("no")
                .contains(why);
        assertThat(Notices.state(rig)).isEqualTo(before);
    }

    @Test
    void theMarketDataChannelCarriesNoCommand() {
        rig.market(Wire.bytes(command(CommandKind.HOLD, "X")));

        assertThat(rig.engine().refusalCount()).isOne();
        assertThat(Notices.alarms(rig)).isEmpty();
    }

    @Test
    void aHoldReachesDerivedIndicesUntilItIsReleased() {
        rig.send(command(CommandKind.HOLD, "X")).trade("A", "60");
        assertThat(Notices.answer(rig, command(CommandKind.STATUS, ""))).contains("held: X");
        rig.send(command(CommandKind.RELEASE, "X"));

        assertThat(rig.published().briefLevels("X"))
                .endsWith("09:00 STATUS 1000.00 HELD held", "09:00 STATUS 1100.00 LIVE");
        assertThat(rig.published().briefLevels("TWICE"))
                .endsWith("09:00 STATUS 1000.00 HELD held", "09:00 STATUS 1200.00 LIVE");
        assertThat(Notices.alarms(rig)).containsExactly("HOLD X", "HOLD_ENDED X");
    }

    @Test
    void aHoldEndsAtTheOfficialClose() {
        rig.send(command(CommandKind.HOLD, "X")).trade("A", "60").until("2024-01-03T17:00");
        rig.closes("2024-01-03", "A=60 B=25");

        assertThat(rig.published().closings("TWICE"))
                .extracting(Published.Closing::brief)
                .endsWith("2024-01-03 1000.00 PRELIMINARY_CLOSE held", "2024-01-03 1200.00 CLOSE");
        assertThat(Notices.alarms(rig)).containsExactly("HOLD X", "HOLD_ENDED X");
    }

    @Test
    void retiringEndsDerivedIndicesToo() {
        rig.send(command(CommandKind.RETIRE, "X")).trade("A", "60").until("2024-01-05T10:00");

        assertThat(Announced.finalCloses(rig, "TWICE")).endsWith("2024-01-03 1000.00 ENDED");
        assertThat(rig.published().briefLevels("X")).endsWith("09:00 STATUS 1000.00 LIVE");
        assertThat(Notices.answer(rig, command(CommandKind.HOLD, "X"))).contains("has ended");
    }

    @Test
    void anOverrideOutranksTheMarketUntilItIsCleared() {
        rig.send(command(CommandKind.OVERRIDE, "A").price("40"))
                .trade("A", "60")
                .send(command(CommandKind.CLEAR, "A"));

        assertThat(rig.published().briefLevels("X"))
                .endsWith("09:00 CHANGE 900.00 INDICATIVE overridden", "09:00 CHANGE 1100.00 LIVE");
    }

    @Test
    void aBustGoesBackToTheTradeBefore() {
        rig.trade("A", "60").send(command(CommandKind.BUST, "A").price("60"));

        assertThat(rig.published().briefLevels("X")).endsWith("09:00 CHANGE 1100.00 LIVE", "09:00 CHANGE 1000.00 LIVE");
    }

    @Test
    void aHaltEndsWithAResumeOrATrade() {
        rig.send(command(CommandKind.HALT, "A"), command(CommandKind.RESUME, "A"), command(CommandKind.HALT, "A"))
                .trade("A", "60");

        assertThat(rig.published().briefLevels("X"))
                .endsWith(
                        "09:00 STATUS 1000.00 INDICATIVE halted",
                        "09:00 STATUS 1000.00 LIVE",
                        "09:00 STATUS 1000.00 INDICATIVE halted",
                        "09:00 CHANGE 1100.00 LIVE");
    }

    @Test
    void aCancelledActionCanBeLoadedWithOtherTerms() {
        CommandBuilder edited = load(dividend("2024-01-05", "A", "2"));

        assertThat(Notices.answer(rig, edited)).startsWith("no").contains("cancel that one first");
        rig.send(command(CommandKind.CANCEL, "A").on("2024-01-05"));
        assertThat(Notices.answer(rig, edited)).isEqualTo("yes: new actions: 1");
    }

    @Test
    void aClosureAheadLeavesItsDayOut() {
        rig.send(command(CommandKind.CLOSURE, "WEEKDAYS").on("2024-01-04")).until("2024-01-06T00:00");

        assertThat(rig.published().closes("TWICE"))
                .extracting(close -> close.date().getDayOfMonth())
                .containsExactly(2, 3, 5);
    }

    @Test
    void aClosureInMidDayPutsTheLastCloseBack() {
        rig.trade("A", "60").send(command(CommandKind.CLOSURE, "WEEKDAYS").on("2024-01-03"));
        rig.until("2024-01-04T17:00").closes("2024-01-04", "A=55 B=25");

        assertThat(Announced.finalCloses(rig, "TWICE"))
                .containsExactly("2024-01-02 1000.00 CLOSE", "2024-01-02 1000.00 CLOSE", "2024-01-04 1100.00 CLOSE");
    }

    /** The figures are those of a closure that the calendar had from the start, in {@code DisruptedRollTest}. */
    @ParameterizedTest
    @ValueSource(strings = {"2024-03-05T10:00", "2024-03-05T18:00", "2024-03-06T10:00"})
    void aClosureInMidRollMovesNoDate(String when) {
        Rig rolling = rolling()
                .until(when)
                .send(command(CommandKind.CLOSURE, "WEEKDAYS").on("2024-03-06"));
        rolling.closes("2024-03-07", "ESH2024=106 ESM2024=151")
                .closes("2024-03-08", "ESH2024=1 ESM2024=166.1")
                .until("2024-03-09T00:00");

        assertThat(Announced.finalCloses(rolling, "F"))
                .endsWith("2024-03-05 1000.00 CLOSE", "2024-03-07 1100.00 CLOSE", "2024-03-08 1210.00 CLOSE");
    }

    @Test
    void aDisruptionDefersTheRollStep() {
        Rig rolling = rolling()
                .until("2024-03-05T10:00")
                .send(command(CommandKind.DISRUPT, "ES").on("2024-03-05"));
        rolling.closes("2024-03-06", "ESH2024=110 ESM2024=140").until("2024-03-07T00:00");

        assertThat(Announced.finalCloses(rolling, "F")).endsWith("2024-03-06 1100.00 CLOSE");
    }

    private static Rig rolling() {
        return new Rig()
                .send(futures(terms("F").baseDate(LocalDate.of(2024, 3, 4))).rollAfter(List.of(8, 7, 6)))
                .closes("2024-03-04", "ESH2024=100 ESM2024=130")
                .closes("2024-03-05", "ESH2024=100 ESM2024=130");
    }
}
