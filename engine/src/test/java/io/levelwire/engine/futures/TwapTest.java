package io.levelwire.engine.futures;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.version.EngineVersion;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** The base date averages 100, whatever it settles at, and 4 January closes at 13:00. */
class TwapTest {
    private final Rig rig = new Rig()
            .send(new TradingCalendar(
                    "HALF",
                    LocalDate.of(2023, 1, 1),
                    LocalDate.of(2025, 1, 1),
                    new TreeSet<>(),
                    new TreeMap<>(Map.of(LocalDate.of(2024, 1, 4), LocalTime.of(13, 0))),
                    new TreeSet<>()))
            .send(futures(terms("X").calendar("HALF")).twap("15:20", "15:30"))
            .closes("2024-01-02", "ESH2024=90")
            .closes("2024-01-03", "ESH2024=107")
            .at("2024-01-02T15:00")
            .trade("ESH2024", "100");

    /** (2 × 102 + 5 × 104 + 3 × 110) / 10 = 105.4. */
    @Test
    void eachTradeCountsForAsLongAsItIsTheLast() {
        rig.at("2024-01-03T15:10").trade("ESH2024", "102");
        rig.at("2024-01-03T15:22").trade("ESH4", "104");
        rig.at("2024-01-03T15:27").trade("ESH2024", "110");
        rig.at("2024-01-03T15:30").trade("ESH2024", "200");

        assertThat(closesUntil("2024-01-04T00:00")).endsWith("2024-01-03 1054.00 CLOSE");
    }

    /** (4 × 100 + 1 × 110) / 5 = 102. */
    @Test
    void theMeanRunsFromTheDaysFirstTrade() {
        rig.at("2024-01-03T15:25").trade("ESH2024", "100");
        rig.at("2024-01-03T15:29").trade("ESH2024", "110");

        assertThat(closesUntil("2024-01-04T00:00")).endsWith("2024-01-03 1020.00 CLOSE");
    }

    @Test
    void withoutATradeTheSettlementPriceIsUsed() {
        assertThat(closesUntil("2024-01-04T00:00")).endsWith("2024-01-03 1070.00 CLOSE carried");
    }

    /** From 12:50: (8 × 100 + 2 × 110) / 10 = 102. */
    @Test
    void onAHalfDayTheWindowEndsAtTheClose() {
        rig.at("2024-01-04T12:00").trade("ESH2024", "100");
        rig.at("2024-01-04T12:58").trade("ESH2024", "110");

        assertThat(closesUntil("2024-01-05T00:00")).endsWith("2024-01-04 1020.00 CLOSE");
    }

    /** (5 × 102 + 5 × 104) / 10 = 103, though the last trade is at 200. */
    @Test
    void thePreliminaryCloseIsOnTheMeans() {
        rig.send(new Leveraged(terms("TWICE").calendar("HALF").build(), "X", BigDecimal.valueOf(2), null));
        tradeAroundTheWindow(rig);
        rig.restart().until("2024-01-03T17:00");

        assertThat(lastPreliminaryClose(rig, "X")).startsWith("2024-01-03 1030.00");
        assertThat(lastPreliminaryClose(rig, "TWICE")).startsWith("2024-01-03 1060.00");
        assertThat(closesUntil("2024-01-04T00:00")).endsWith("2024-01-03 1030.00 CLOSE");
    }

    @Test
    void withoutAMeanThePreliminaryCloseIsOnTheLastTrade() {
        rig.at("2024-01-03T16:00").trade("ESH2024", "120").until("2024-01-03T17:00");

        assertThat(lastPreliminaryClose(rig, "X")).isEqualTo("2024-01-03 1200.00 PRELIMINARY_CLOSE carried");
    }

    @Test
    void underTheFirstRulesThePreliminaryCloseIsOnTheLastTrade() {
        Rig first = new Rig(new Start(1, TimeSource.FEED).under(EngineVersion.FIRST))
                .send(futures("X").twap("15:20", "15:30"))
                .at("2024-01-02T15:00")
                .trade("ESH2024", "100");
        tradeAroundTheWindow(first);

        assertThat(lastPreliminaryClose(first.until("2024-01-03T17:00"), "X")).startsWith("2024-01-03 2000.00");
    }

    private static void tradeAroundTheWindow(Rig rig) {
        rig.at("2024-01-03T15:10").trade("ESH2024", "102");
        rig.at("2024-01-03T15:25").trade("ESH2024", "104");
        rig.at("2024-01-03T16:00").trade("ESH2024", "200");
    }

    private static String lastPreliminaryClose(Rig rig, String id) {
        return rig.published().closings(id).stream()
                .filter(close -> close.status() == Status.PRELIMINARY_CLOSE)
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .brief();
    }

    private List<String> closesUntil(String utc) {
        return Announced.finalCloses(rig.until(utc), "X");
    }
}
