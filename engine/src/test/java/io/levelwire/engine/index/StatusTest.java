package io.levelwire.engine.index;

import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class StatusTest {
    @Test
    void aLevelIsCarriedThenLiveThenStaleThenLiveAgain() {
        Rig rig = Rig.opened(equity(terms("X").maxAge(Duration.ofMinutes(90))));

        rig.trade("A", "50");
        rig.at("2024-01-03T10:15").trade("A", "50").trade("B", "25");
        rig.at("2024-01-03T12:15").trade("A", "50").trade("B", "25").until("2024-01-03T13:00");

        assertThat(rig.published().briefLevels("X"))
                .containsExactly(
                        "10:00 POINT 1000.00 INDICATIVE carried",
                        "11:00 POINT 1000.00 LIVE",
                        "12:00 POINT 1000.00 INDICATIVE stale",
                        "13:00 POINT 1000.00 LIVE");
    }

    @Test
    void tickCadenceAnnouncesStalenessWithoutATick() {
        Rig rig = Rig.opened(equity(terms("X").everyTick().maxAge(Duration.ofMinutes(5))));

        rig.trade("A", "50").trade("B", "25").until("2024-01-03T10:00");

        assertThat(rig.published().briefLevels("X"))
                .containsExactly("09:00 STATUS 1000.00 LIVE", "09:05 STATUS 1000.00 INDICATIVE stale");
    }

    @Test
    void anExchangeRateIsCarriedUntilItTicks() {
        Rig rig =
                Rig.opened(new Listing("A", "EUR", "", null), Notation.closes("2024-01-02", "EUR/USD=1"), equity("X"));

        rig.trade("A", "50")
                .trade("B", "25")
                .until("2024-01-03T10:00")
                .fx("EUR/USD", "", "1.0", "1.2")
                .until("2024-01-03T11:00");

        assertThat(rig.published().briefLevels("X"))
                .containsExactly("10:00 POINT 1000.00 INDICATIVE carried", "11:00 POINT 1050.00 LIVE");
    }

    @Test
    void aCloseIsPreliminaryUntilItsPricesAreIn() {
        Rig rig = Rig.opened(equity("X")).trade("A", "51").trade("B", "25");

        rig.until("2024-01-03T17:00").closes("2024-01-03", "A=52").closes("2024-01-03", "B=26");

        assertThat(rig.published().closings("X"))
                .extracting(Published.Closing::brief)
                .containsExactly(
                        "2024-01-02 1000.00 CLOSE", "2024-01-03 1010.00 PRELIMINARY_CLOSE", "2024-01-03 1040.00 CLOSE");
    }

    @Test
    void aCloseThatNeverComesIsCarriedAndSaysSo() {
        Rig rig = Rig.opened(equity("X")).trade("B", "30");

        rig.closes("2024-01-03", "A=52").until("2024-01-04T00:00");

        assertThat(rig.published().closes("X"))
                .extracting(Published.Closing::brief)
                .endsWith("2024-01-03 1020.00 CLOSE carried");
    }

    @Test
    void aLevelTooLargeForTheWireIsHeld() {
        Rig rig = Rig.opened(equity(terms("X").precision(10, Rounding.HALF_UP)));

        rig.trade("B", "25").trade("A", "10000000").until("2024-01-03T10:00");

        assertThat(rig.published().briefLevels("X")).containsExactly("10:00 POINT 1000.0000000000 HELD out-of-range");
    }

    @Test
    void aConstituentWithoutAPriceEndsItsIndexAlone() {
        Rig rig = Rig.opened(
                basket("A=1 C=1").name("OTHER"), equity("X"), equity("Y").basket("OTHER"));

        assertThat(rig.published().refusals())
                .extracting(Published.Refusal::reason, Published.Refusal::symbol)
                .containsExactly(tuple(RefusalReason.NO_PRICE, "C"));
        assertThat(rig.published().closings("Y"))
                .extracting(Published.Closing::status)
                .containsExactly(Status.ENDED);
        assertThat(rig.published().closings("X"))
                .extracting(Published.Closing::status)
                .containsExactly(Status.CLOSE);
    }
}
