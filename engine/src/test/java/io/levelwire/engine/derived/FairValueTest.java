package io.levelwire.engine.derived;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.Rig;
import org.junit.jupiter.api.Test;

class FairValueTest {
    /*
     * 3rd  Live, 10 × 60 + 20 × 25 = 1100. At the close, 10 × 60 × 1.05 + 20 × 25 = 1130.
     * 4th  Yesterday's factor is gone: 1100, live and at the close.
     */
    @Test
    void aFactorCountsInTheCloseOfItsOwnDate() {
        Rig rig = Rig.opened(equity("U"), new FairValue(terms("X").build(), "U", "FV"))
                .closes("2024-01-03", "A=60 B=25 A@FV=1.05")
                .closes("2024-01-04", "A=60 B=25")
                .trade("A", "60")
                .until("2024-01-05T00:00");

        assertThat(Announced.finalCloses(rig, "X")).endsWith("2024-01-03 1130.00 CLOSE", "2024-01-04 1100.00 CLOSE");
        assertThat(rig.published().levels("X"))
                .extracting(level -> level.level().toString())
                .containsOnly("1100.00");
    }

    @Test
    void itsUnderlyingMustHavePrices() {
        Rig rig = Rig.opened(
                equity("U"),
                new Decrement(terms("D").build(), "U", ONE, ZERO),
                new FairValue(terms("X").build(), "D", "FV"));

        assertThat(rig.published().refusals())
                .singleElement()
                .satisfies(refusal -> assertThat(refusal.text()).contains("no prices of its own"));
    }
}
