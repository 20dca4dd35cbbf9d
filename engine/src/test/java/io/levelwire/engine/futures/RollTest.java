package io.levelwire.engine.futures;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RollTest {
    /** ESH2024 last trades on 15 March, so these steps follow the closes of the 5th and the 6th. */
    private final Rig rig = new Rig()
            .send(futures(terms("X").baseDate(LocalDate.of(2024, 3, 4))).rollAfter(List.of(8, 7)))
            .closes("2024-03-04", "ESH2024=100 ESM2024=110");

    @Test
    void eachDayBeginsWithItsWeights() {
        rig.closes("2024-03-05", "ESH2024=100 ESM2024=110").closes("2024-03-06", "ESH2024=100 ESM2024=110");

        assertThat(weightsThrough("2024-03-07T09:00"))
                .containsExactly("{ESH2024=1}", "{ESH2024=0.5, ESM2024=0.5}", "{ESM2024=1}");
    }

    @Test
    void aStepWaitsForBothSettlements() {
        rig.closes("2024-03-05", "ESH2024=100").closes("2024-03-06", "ESH2024=100 ESM2024=110");

        assertThat(weightsThrough("2024-03-07T09:00")).containsExactly("{ESH2024=1}", "{ESH2024=1}", "{ESM2024=1}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ESH2024", "ESH24", "esh4"})
    void aContractHasThreeSymbols(String symbol) {
        rig.at("2024-03-05T09:00")
                .trade(symbol, "101")
                .closes("2024-03-05", symbol + "=102")
                .until("2024-03-06T00:00");

        assertThat(rig.published().briefLevels("X")).startsWith("10:00 POINT 1010.00 LIVE");
        assertThat(rig.published().closes("X"))
                .extracting(Published.Closing::brief)
                .endsWith("2024-03-05 1020.00 CLOSE");
    }

    @Test
    void aContractMayTradeBelowZero() {
        rig.at("2024-03-05T09:00").trade("ESH2024", "-1").until("2024-03-05T10:00");

        assertThat(rig.published().briefLevels("X")).containsExactly("10:00 POINT 0.00 INDICATIVE out-of-range");
    }

    private List<String> weightsThrough(String utc) {
        return rig.until(utc).published().weights("X").stream()
                .map(day -> day.bySymbol().toString())
                .toList();
    }
}
