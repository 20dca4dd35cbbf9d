package io.levelwire.engine.index;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.Notices.alarmTexts;
import static io.levelwire.engine.rig.Notices.answer;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.derived.InterestRate;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.version.EngineVersion;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AwaitedPricesTest {
    private static final String DAY = "2024-01-03";

    @Test
    void aMistypedAdditionIsWarnedOfAtItsLoadAndNamedAfterTheClose() {
        Rig rig = Rig.opened(equity("X"));
        assertThat(answer(rig, load(basket("A=10 BB=20").on(DAY))))
                .contains("new compositions: 1\nwarning: there has never been a closing price of BB:");
        rig.closes(DAY, "A=51").until("2024-01-03T17:00:59");
        assertThat(alarms(rig)).isEmpty();

        String line = "the close of 2024-01-03 of X awaits BB (never priced), B";
        assertThat(answer(rig, command(CommandKind.STATUS, "")).lines()).contains(line);
        assertThat(alarms(rig.restart().until("2024-01-03T17:01"))).containsExactly(line);
        rig.closes(DAY, "B=25").restart().until("2024-01-03T17:10");
        assertThat(alarms(rig)).containsExactly(line, "the close of 2024-01-03 of X awaits BB (never priced)");

        rig.send(load(basket("A=10 B=30").on(DAY))).until("2024-01-03T23:00");
        assertThat(alarms(rig)).hasSize(2);
        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-01-03 1010.00 CLOSE");
        assertThat(answer(rig, command(CommandKind.STATUS, ""))).doesNotContain("awaits");
    }

    @Test
    void aPriceInTheSameLoadOrOnFileIsNoCauseForAWarning() {
        Rig rig = Rig.opened(equity("X"));
        assertThat(answer(rig, load(basket("A=10 C=20").on(DAY), Notation.closes("2024-01-02", "C=5"))))
                .isEqualTo("yes: new compositions: 1, closes: 1");
    }

    @Test
    void settlementsAndFixingsAreNamed() {
        Rig rig = Rig.opened(
                futures("F"),
                new Listing("B", "EUR", "", null),
                equity("X"),
                Notation.closes("2024-01-02", "ESH2024=100 EUR/USD=1"));
        rig.closes(DAY, "A=50 B=25").until("2024-01-03T17:01");
        assertThat(alarms(rig)).containsExactly("the close of 2024-01-03 of F, X awaits ESH2024, EUR/USD");
    }

    @Test
    void aDerivedIndexNamesItsRate() {
        Rig rig = Rig.opened(
                equity("X"),
                new Leveraged(terms("D").build(), "X", BigDecimal.TEN, new InterestRate("SOFR", 0, 0, false)));
        assertThat(alarms(rig.closes(DAY, "A=50 B=25").until("2024-01-03T17:01")))
                .containsExactly("the close of 2024-01-03 of D awaits SOFR (never priced)");
    }

    @Test
    void aNearCutOffBringsTheAlarmForward() {
        Rig rig = Rig.opened(equity(terms("X").cutOff(Duration.ofSeconds(20))));
        assertThat(alarms(rig.until("2024-01-03T17:00:10"))).hasSize(1);
        assertThat(alarms(rig.until("2024-01-03T23:00"))).hasSize(1);
    }

    @Test
    void thousandsOfIndicesRaiseThreeShortAlarmsADay() {
        Rig rig = new Rig();
        for (int i = 0; i < 2000; i++) {
            rig.send(
                    basket("S" + i + "=1").name("B" + i),
                    equity(terms("X" + i).everyTick()).basket("B" + i));
            rig.closes("2024-01-02", "S" + i + "=10");
        }
        rig.until("2024-01-03T09:00");
        for (int minute = 0; minute < 6 * 60; minute++) {
            rig.until(
                    LocalDateTime.parse("2024-01-03T17:00").plusMinutes(minute).toString());
        }
        assertThat(alarms(rig))
                .hasSize(3)
                .allSatisfy(text -> assertThat(text)
                        .hasSizeLessThan(200)
                        .contains("of X0, X1, X2 and ", " more awaits S0, S1,")
                        .endsWith("further indices wait too"));
    }

    @Test
    void pricesThatWaitForTheirSliceRaiseNoAlarm() {
        Rig rig = new Rig(new Start(1, TimeSource.FEED).inSlices(1)).send(basket("A=10 B=20"));
        IntStream.range(0, 10).forEach(i -> rig.send(equity("F" + i)));
        rig.closes("2024-01-02", "A=50 B=25").until("2024-01-03T09:00").send(new Loaded());
        rig.until("2024-01-03T17:00").closes(DAY, "A=50 B=25").until("2024-01-03T17:01");
        assertThat(rig.engine().owesSessionWork()).isTrue();
        assertThat(alarms(rig.restart().until("2024-01-03T19:00"))).isEmpty();
        assertThat(Announced.finalCloses(rig, "F9")).endsWith("2024-01-03 1000.00 CLOSE");
    }

    @Test
    void theFirstRulesNameNothing() {
        Rig rig = new Rig(new Start(1, TimeSource.FEED).under(EngineVersion.FIRST))
                .send(basket("A=10 B=20"), equity("X"))
                .closes("2024-01-02", "A=50 B=25")
                .until("2024-01-03T09:00");
        assertThat(answer(rig, load(basket("A=10 BB=20").on("2024-01-05")))).isEqualTo("yes: new compositions: 1");
        assertThat(answer(rig.until("2024-01-03T17:30"), command(CommandKind.STATUS, "")))
                .doesNotContain("awaits");
        assertThat(alarms(rig)).isEmpty();
        assertThat(alarmTexts(rig.until("2024-01-04T00:00"), AlarmKind.CLOSE_ON_OLD_INPUTS))
                .containsExactly("the close of 2024-01-03 is flagged carried");
    }

    private static List<String> alarms(Rig rig) {
        return alarmTexts(rig, AlarmKind.CLOSE_AWAITS_PRICES);
    }
}
