package io.levelwire.engine.derived;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static java.math.BigDecimal.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Rig;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

/** The types that hold a multiple of the underlying's return, and publish it. */
class ExposureTest {
    private final Rig rig = new Rig().send(futures("U")).closes("2024-01-02", "ESH2024=100 RATE=3.6");

    /*
     * The target is 10%, the decays are 0.5 and 0.9, and the lag is 1. Both variances start at 0.01.
     *
     * 3rd  E = 1: 1100. 252 × ln(1.1)² = 2.289176, so the variances are 1.149588 and 0.237918.
     * 4th  E = 1 still, from the 2nd: 1100. The variances are 0.574794 and 0.214126.
     * 5th  E = 0.1/√1.149588 = 0.093267: 1100 × (1 + 0.093267 × 0.1 + 0.906733 × 0.036/360) = 1110.36.
     * 8th  E = 0.1/√0.574794 = 0.131900.
     */
    @Test
    void riskControlCutsItsExposureAfterTheLag() {
        rig.send(new RiskControl(
                terms("X").build(),
                "U",
                new BigDecimal("0.1"),
                new BigDecimal("1.5"),
                new BigDecimal("0.5"),
                new BigDecimal("0.9"),
                1,
                new InterestRate("RATE", 1, 9, false),
                false));
        settle("110", "110", "121").until("2024-01-08T09:00");

        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-01-04 1100.00 CLOSE", "2024-01-05 1110.36 CLOSE");
        assertThat(Announced.exposures(rig, "X"))
                .containsExactly("2024-01-03 1.0000", "2024-01-04 1.0000", "2024-01-05 0.0933", "2024-01-08 0.1319");
    }

    /** With no move the higher variance is 0.01 × 0.81ⁿ, so E is 1/0.9ⁿ until the cap. */
    @Test
    void riskControlStopsAtItsCap() {
        rig.send(new RiskControl(
                terms("X").build(),
                "U",
                new BigDecimal("0.1"),
                new BigDecimal("1.2"),
                new BigDecimal("0.5"),
                new BigDecimal("0.81"),
                0,
                null,
                false));
        settle("100", "100").until("2024-01-05T09:00");

        assertThat(Announced.exposures(rig, "X"))
                .containsExactly("2024-01-03 1.0000", "2024-01-04 1.1111", "2024-01-05 1.2000");
    }

    /*
     * 4th  The window of 3 fills: mean (100 + 103 + 100)/3 = 101, so L = 50 × 1% = 0.5.
     * 5th  1000 × (1 − 10% × 1.5) = 850. The mean is 8.5% above 90, so L is at its cap.
     */
    @Test
    void dynamicParticipationLeversUpBelowItsMean() {
        rig.send(new DynamicParticipation(terms("X").build(), "U", 3, BigDecimal.valueOf(50), ONE));
        settle("103", "100", "90").until("2024-01-08T09:00");

        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-01-05 850.00 CLOSE");
        assertThat(Announced.exposures(rig, "X"))
                .containsExactly("2024-01-03 1.0000", "2024-01-04 1.0000", "2024-01-05 1.5000", "2024-01-08 2.0000");
    }

    /** 1 − 3 × 40% is below zero. An index on the wiped-out one has no return to follow after that. */
    @Test
    void aLeveragedIndexThatIsWipedOutStaysAtZero() {
        rig.send(new Leveraged(terms("X").build(), "U", BigDecimal.valueOf(3), null));
        rig.send(new Leveraged(terms("HALF").build(), "X", new BigDecimal("0.5"), null));
        settle("60", "120").at("2024-01-04T16:30").trade("ESH2024", "120").until("2024-01-05T00:00");

        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-01-03 0.00 CLOSE", "2024-01-04 0.00 CLOSE");
        assertThat(rig.published().briefLevels("X")).endsWith("17:00 POINT 0.00 INDICATIVE out-of-range");
        assertThat(Announced.finalCloses(rig, "HALF")).endsWith("2024-01-03 500.00 CLOSE", "2024-01-04 500.00 CLOSE");
        assertThat(Announced.exposures(rig, "X")).startsWith("2024-01-03 3.0000");
    }

    /** Gives the settlements from 3 January on. */
    private Rig settle(String... prices) {
        for (int i = 0; i < prices.length; i++) {
            rig.closes("2024-01-0" + (3 + i), "ESH2024=" + prices[i]);
        }
        return rig;
    }

    /** The cap holds E at 0.5. The rate is 3.6% + 3.6%: 1000 × (1 + 0.5 × (10% − 0.072/360)) = 1049.90. */
    @Test
    void riskControlAsAnExcessReturnPaysTheRateAndSpreadOnItsExposure() {
        BigDecimal half = new BigDecimal("0.5");
        InterestRate rate = new InterestRate("RATE", 1, 9, false, new BigDecimal("3.6"));
        rig.send(new RiskControl(terms("EXCESS").build(), "U", half, half, half, half, 0, rate, true));
        rig.send(new RiskControl(terms("TOTAL").build(), "U", half, half, half, half, 0, rate, false));
        rig.restart();
        settle("110").until("2024-01-04T00:00");

        assertThat(Announced.finalCloses(rig, "EXCESS")).endsWith("2024-01-03 1049.90 CLOSE");
        assertThat(Announced.finalCloses(rig, "TOTAL")).endsWith("2024-01-03 1050.10 CLOSE");
    }
}
