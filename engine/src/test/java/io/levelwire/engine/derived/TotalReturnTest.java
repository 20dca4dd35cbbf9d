package io.levelwire.engine.derived;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.RateConvention;
import io.levelwire.engine.futures.RollRule;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TotalReturnTest {
    /** 3.6% earns 1000 × 0.036/360 = 0.10 a day: 1000.10, and on the carried rate 1000.20. */
    @Test
    void aStaleRateIsCarriedAndFlagged() {
        Rig rig = flat().at("2024-01-04T16:30").trade("ESH2024", "100").until("2024-01-05T00:00");

        assertThat(rig.published().briefLevels("X")).endsWith("17:00 POINT 1000.20 INDICATIVE stale");
        assertThat(Announced.finalCloses(rig, "X"))
                .endsWith("2024-01-03 1000.10 CLOSE", "2024-01-04 1000.20 CLOSE stale");
    }

    /** 1000.10 × (1 + 0.072/360) = 1000.30. */
    @Test
    void aRateThatArrivesDuringTheDayAppliesAtOnce() {
        Rig rig = flat().at("2024-01-04T15:30").trade("ESH2024", "100").until("2024-01-04T16:30");
        rig.closes("2024-01-03", "RATE=7.2").until("2024-01-05T00:00");

        assertThat(rig.published().briefLevels("X"))
                .endsWith("16:00 POINT 1000.20 INDICATIVE stale", "17:00 POINT 1000.30 LIVE");
        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-01-04 1000.30 CLOSE");
    }

    /** SDAZ2023 last trades on 15 December: 1000 × 71.4/70 = 1020, and 0.10 of interest. */
    @Test
    void aDividendFutureEndsAtExpiryAndSoDoesItsTotalReturn() {
        LocalDate base = LocalDate.of(2023, 12, 14);
        Rig rig = new Rig()
                .send(futures(terms("U").baseDate(base))
                        .root("SDA")
                        .months("Z")
                        .roll(new RollRule.None(YearMonth.of(2023, 12))))
                .send(onFedFunds(terms("X").baseDate(base)))
                .closes("2023-12-14", "SDAZ3=70 RATE=3.6")
                .closes("2023-12-15", "SDAZ3=71.4")
                .at("2023-12-18T10:00")
                .trade("SDAZ2023", "80")
                .until("2023-12-20T00:00");

        assertThat(Announced.finalCloses(rig, "U")).endsWith("2023-12-15 1020.00 CLOSE", "2023-12-15 1020.00 ENDED");
        assertThat(Announced.finalCloses(rig, "X")).endsWith("2023-12-15 1020.10 CLOSE", "2023-12-15 1020.10 ENDED");
        assertThat(Stream.of("U", "X").flatMap(id -> rig.published().levels(id).stream()))
                .noneMatch(level -> level.timeNs() > Notation.timeNs("2023-12-15T17:00"));
        assertThat(rig.published().refusals()).isEmpty();
    }

    private static Rig flat() {
        return new Rig()
                .send(futures("U"), onFedFunds(terms("X")))
                .closes("2024-01-02", "ESH2024=100 RATE=3.6")
                .closes("2024-01-03", "ESH2024=100")
                .closes("2024-01-04", "ESH2024=100");
    }

    private static TotalReturn onFedFunds(TermsBuilder own) {
        return new TotalReturn(own.build(), "U", new InterestRate("RATE", 1, 0, false), RateConvention.ACT360);
    }
}
