package io.levelwire.engine.pricing;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** A tick whose fields are all empty is no news. */
class NoNewsTest {
    @Test
    void itDoesNotPutAnOldMidpointInPlaceOfADealtRate() {
        Rig rig =
                Rig.opened(new Listing("A", "EUR", "", null), Notation.closes("2024-01-02", "EUR/USD=1"), equity("X"));
        double dealt =
                rig.fx("EUR/USD", "", "1.0", "1.2").fx("EUR/USD", "1.3", "", "").level("X");

        assertThat(rig.fx("EUR/USD", "", "", "").level("X")).isEqualTo(dealt);
    }

    @Test
    void itDoesNotMakeAStalePriceFresh() {
        Rig rig = Rig.opened(equity(terms("X").maxAge(Duration.ofMinutes(5))).priceRule(PriceRule.MID));
        rig.quote("A", "50", "50").quote("B", "25", "25");

        rig.at("2024-01-03T09:59").quote("A", "", "").quote("B", "", "").until("2024-01-03T10:00");

        assertThat(rig.published().briefLevels("X")).containsExactly("10:00 POINT 1000.00 INDICATIVE stale");
    }
}
