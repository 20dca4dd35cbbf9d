package io.levelwire.engine.equity;

import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.EquityBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.version.EngineVersion;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MinorCurrenciesTest {
    /** 10 A at 4,000 hundredths, which is 500 at a rate of 1.25, and 20 B at 25. */
    private static Rig opened(EngineVersion version, String currency, EquityBuilder index, String fixings) {
        return new Rig(new Start(1, TimeSource.FEED).under(version))
                .send(new Listing("A", currency, "", null), basket("A=10 B=20"), index)
                .closes(TermsBuilder.BASE_DATE, "A=4000 B=25 " + fixings)
                .until("2024-01-03T09:00");
    }

    @ParameterizedTest
    @CsvSource({"GBX, GBP", "ZAC, ZAR", "ILA, ILS"})
    void followsTheMajorCurrencyLiveAndAtTheClose(String minor, String major) {
        Rig rig = opened(EngineVersion.LATEST, minor, equity("X"), major + "/USD=1.25");

        assertThat(rig.trade("A", "4400").level("X")).isCloseTo(1050, within(1e-9));
        assertThat(rig.fx(major + "/USD", "1.5", "", "").restart().level("X")).isCloseTo(1160, within(1e-9));

        rig.closes("2024-01-03", "A=5000 B=25 " + major + "/USD=2").until("2024-01-04T09:00");
        assertThat(rig.published().closes("X").get(1).level()).isEqualByComparingTo("1500");
    }

    @Test
    void needsNoFixingFromPenceToPounds() {
        Rig rig = opened(
                EngineVersion.LATEST, "GBX", equity(terms("X").currency("GBP")).fixing("WM"), "GBP/USD@WM=1.25");

        assertThat(rig.trade("A", "4900").restart().level("X")).isCloseTo(1100, within(1e-9));
        assertThat(rig.published().refusals()).isEmpty();
    }

    @Test
    void roundsTheMajorCurrencysFactorAndCrossesIt() {
        InstrumentRegistry fixings = new InstrumentRegistry();
        fixings.add(Notation.closes("2024-01-02", "GBP/USD=1.25 EUR/USD=1.1"), 1, 0);
        LocalDate day = LocalDate.of(2024, 1, 2);

        assertThat(new FxConversion("GBX", "EUR", "", 4).required(day, fixings).price())
                .isEqualByComparingTo("0.011364");
        assertThat(new FxConversion("USD", "GBX", "", 4).required(day, fixings).price())
                .isEqualByComparingTo("80");
    }

    @Test
    void keepsToFixingsOfItsOwnUnderAnyRules() {
        for (EngineVersion version : List.of(EngineVersion.FIRST, EngineVersion.LATEST)) {
            Rig rig = opened(version, "GBX", equity("X"), "GBX/USD=0.0125 GBP/USD=3");

            assertThat(rig.fx("GBX/USD", "0.015", "", "").level("X")).isCloseTo(1100, within(1e-9));
        }
    }

    @Test
    void needsThoseUnderTheFirstRules() {
        Rig rig = opened(EngineVersion.FIRST, "GBX", equity("X"), "GBP/USD=1.25");

        assertThat(rig.published().refusals())
                .anyMatch(refusal -> refusal.text().contains("no fixing of GBX/USD"));
    }
}
