package io.levelwire.engine.futures;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Half is due to leave ESH2024 after each of the closes of 5 and 6 March. */
class NegativePriceTest {
    private final Rig rig = new Rig()
            .send(futures(terms("X").baseDate(LocalDate.of(2024, 3, 4))).rollAfter(List.of(8, 7)))
            .closes("2024-03-04", "ESH2024=100");

    /** Nothing rolls on the 5th, so the 6th is 1000 × 50/100 on March alone. */
    @ParameterizedTest
    @ValueSource(strings = {"0", "-37.63"})
    void aCloseOfZeroOrLessIsHeldAndTheIndexContinuesFromTheLastValidOne(String price) {
        rig.closes("2024-03-05", "ESH2024=" + price + " ESM2024=20")
                .closes("2024-03-06", "ESH2024=50 ESM2024=70")
                .until("2024-03-06T09:00")
                .until("2024-03-07T00:00");

        assertThat(Announced.finalCloses(rig, "X"))
                .endsWith("2024-03-05 1000.00 HELD out-of-range", "2024-03-06 500.00 CLOSE");
        assertThat(rig.published().briefLevels("X")).endsWith("17:00 POINT 0.00 INDICATIVE carried out-of-range");
        assertThat(rig.published().refusals())
                .extracting(Published.Refusal::reason)
                .containsExactly(RefusalReason.OUT_OF_RANGE);
    }

    /** 1000 × (−20 + 60) / (100 + 100) = 200. */
    @Test
    void oneContractBelowZeroIsOrdinaryWhileTheSumIsAbove() {
        rig.closes("2024-03-05", "ESH2024=100 ESM2024=100").closes("2024-03-06", "ESH2024=-20 ESM2024=60");
        rig.at("2024-03-06T16:30")
                .trade("ESH2024", "-20")
                .trade("ESM2024", "60")
                .until("2024-03-07T00:00");

        assertThat(rig.published().briefLevels("X")).endsWith("17:00 POINT 200.00 LIVE");
        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-03-06 200.00 CLOSE");
    }

    @Test
    void aRollIntoAWorthlessPositionWaits() {
        rig.closes("2024-03-05", "ESH2024=100 ESM2024=-100").until("2024-03-06T09:00");

        assertThat(rig.published().weights("X").get(1).bySymbol()).containsOnlyKeys("ESH2024");
        assertThat(rig.published().refusals())
                .singleElement()
                .satisfies(refusal -> assertThat(refusal.text()).contains("the roll waits"));
    }

    @Test
    void aDerivedIndexIsHeldWithItsUnderlying() {
        rig.send(new Leveraged(
                terms("INVERSE").baseDate(LocalDate.of(2024, 3, 4)).build(), "X", BigDecimal.valueOf(-1), null));
        rig.closes("2024-03-05", "ESH2024=-5 ESM2024=20")
                .closes("2024-03-06", "ESH2024=50 ESM2024=70")
                .until("2024-03-07T00:00");

        assertThat(Announced.finalCloses(rig, "INVERSE"))
                .endsWith("2024-03-05 1000.00 HELD out-of-range", "2024-03-06 1500.00 CLOSE");
    }
}
