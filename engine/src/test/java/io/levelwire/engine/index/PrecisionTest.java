package io.levelwire.engine.index;

import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrecisionTest {
    @ParameterizedTest
    @CsvSource({
        "DOWN, 3, 3, 1000.00",
        "DOWN, 7, 7.00007, 1000.01",
        "DOWN, 7, 7.00006999, 1000.00",
        "DOWN, 3, 2.99999999, 999.99",
        "HALF_UP, 7, 7.000035, 1000.01",
        "HALF_UP, 7, 7.00003499, 1000.00"
    })
    void tiesRoundAsOnPaper(Rounding rounding, String base, String price, BigDecimal expected) {
        for (int shares = 1; shares <= 30; shares++) {
            Rig rig = new Rig().send(basket("A=" + shares), equity(terms("X").precision(2, rounding)));

            rig.closes("2024-01-02", "A=" + base).at("2024-01-03T09:00").trade("A", price);
            rig.closes("2024-01-03", "A=" + price).until("2024-01-03T17:00");

            assertThat(rig.published().levels("X"))
                    .extracting(Published.Level::level)
                    .containsOnly(expected);
            assertThat(rig.published().closes("X").get(1).level()).isEqualTo(expected);
        }
    }

    @Test
    void aLevelThatHasNotMovedIsNotCutByTheDivisorsLastDigit() {
        for (int level = 1; level <= 60; level++) {
            Rig rig = Rig.opened(
                    equity(terms("X").baseLevel(BigDecimal.valueOf(level)).precision(2, Rounding.DOWN)));

            rig.until("2024-01-04T00:00");

            BigDecimal expected = BigDecimal.valueOf(level * 100L, 2);
            assertThat(rig.published().levels("X"))
                    .extracting(Published.Level::level)
                    .containsOnly(expected);
            assertThat(rig.published().closings("X"))
                    .extracting(Published.Closing::level)
                    .containsOnly(expected);
        }
    }
}
