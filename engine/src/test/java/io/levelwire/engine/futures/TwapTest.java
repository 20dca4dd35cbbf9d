package io.levelwire.engine.futures;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Rig;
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

    private List<String> closesUntil(String utc) {
        return Announced.finalCloses(rig.until(utc), "X");
    }
}
