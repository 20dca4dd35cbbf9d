package io.levelwire.engine.futures;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Rig;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A third is due to leave ESH2024 after each of the closes of 5, 6 and 7 March. */
class DisruptedRollTest {
    private static final LocalDate SIXTH = LocalDate.of(2024, 3, 6);

    /*
     * 5th  Flagged, so nothing moves: 1000.
     * 6th  All in March: 1000 × 110/100 = 1100. Two thirds move at once: (110 + 2 × 140)/3 = 130.
     * 7th  1100 × (110 + 2 × 159.5)/3 / 130 = 1100 × 143/130 = 1210.
     */
    @ParameterizedTest
    @ValueSource(strings = {"ES", "ESH2024", "ESM4"})
    void aDeferredStepIsTakenWithTheNext(String flagged) {
        Rig rig = rolling(Set.of(), Set.of())
                .send(new MarketDisruption(LocalDate.of(2024, 3, 5), flagged))
                .closes("2024-03-06", "ESH2024=110 ESM2024=140")
                .closes("2024-03-07", "ESH2024=110 ESM2024=159.5")
                .until("2024-03-08T00:00");

        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-03-06 1100.00 CLOSE", "2024-03-07 1210.00 CLOSE");
    }

    /*
     * 5th  A third moves: (2 × 100 + 130)/3 = 110.
     * 6th  Closed.
     * 7th  1000 × (2 × 106 + 151)/3 / 110 = 1100. The rest moves.
     * 8th  1100 × 166.1/151 = 1210.
     */
    @Test
    void aClosureAtShortNoticeMovesNoDate() {
        Rig rig = rolling(Set.of(), Set.of(SIXTH))
                .closes("2024-03-07", "ESH2024=106 ESM2024=151")
                .closes("2024-03-08", "ESH2024=1 ESM2024=166.1")
                .until("2024-03-09T00:00");

        assertThat(Announced.finalCloses(rig, "X"))
                .containsExactly(
                        "2024-03-04 1000.00 CLOSE",
                        "2024-03-05 1000.00 CLOSE",
                        "2024-03-07 1100.00 CLOSE",
                        "2024-03-08 1210.00 CLOSE");
    }

    @Test
    void aHolidayOnTheSameDayStartsTheRollEarlier() {
        Rig rig = rolling(Set.of(SIXTH), Set.of()).until("2024-03-05T09:00");

        assertThat(rig.published().weights("X").get(0).bySymbol()).containsOnlyKeys("ESH2024", "ESM2024");
    }

    /*
     * 6th  June is carried at 130: 1000 × (2 × 116.5 + 130)/3 / 110 = 1100. Nothing moves.
     * 7th  Still a third in June: 1000 × (2 × 116.5 + 163)/3 / 110 = 1200.
     */
    @Test
    void aMissingSettlementIsCarriedAndFlagged() {
        Rig rig = rolling(Set.of(), Set.of())
                .closes("2024-03-06", "ESH2024=116.5")
                .closes("2024-03-07", "ESH2024=116.5 ESM2024=163")
                .until("2024-03-08T00:00");

        assertThat(Announced.finalCloses(rig, "X"))
                .endsWith("2024-03-06 1100.00 CLOSE carried", "2024-03-07 1200.00 CLOSE");
    }

    private static Rig rolling(Set<LocalDate> holidays, Set<LocalDate> unscheduled) {
        return new Rig()
                .send(new TradingCalendar(
                        "OWN",
                        LocalDate.of(2023, 1, 1),
                        LocalDate.of(2025, 1, 1),
                        new TreeSet<>(holidays),
                        new TreeMap<>(),
                        new TreeSet<>(unscheduled)))
                .send(futures(terms("X").calendar("OWN").baseDate(LocalDate.of(2024, 3, 4)))
                        .rollAfter(List.of(8, 7, 6)))
                .closes("2024-03-04", "ESH2024=100 ESM2024=130")
                .closes("2024-03-05", "ESH2024=100 ESM2024=130");
    }
}
