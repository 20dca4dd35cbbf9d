package io.levelwire.engine.futures;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Announced;
import io.levelwire.engine.rig.FuturesBuilder;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.version.EngineVersion;
import java.time.LocalDate;
import java.time.Month;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MegaCapTest {
    /*
     * The March contracts last trade on the 29th, so half rolls after the 27th and half after the 28th.
     * Old supplies, from November: 10 and 100. New, from February: 12 and 180. Those of March come too late.
     *
     * 25th  10 × 50 + 100 × 5 = 1000
     * 26th  10 × 100 + 100 × 10 = 2000. On this eve the new supplies are worth 12 × 100 + 180 × 10 = 3000,
     *       so April's contracts take them divided by 1.5: 8 and 120.
     * 27th  10 × 110 + 100 × 10 = 2100. Held after it: 2100/2 + (8 × 120 + 120 × 12)/2 = 2250.
     * 28th  (10 × 110 + 100 × 13)/2 + (8 × 120 + 120 × 15)/2 = 2580, and 2100 × 2580/2250 = 2408.
     * 29th  2408 × (8 × 154.5 + 120 × 15) / 2760 = 2648.80. The spot index is the sums themselves, a day earlier.
     */
    private final Rig rig = new Rig()
            .send(megaCap("ER"), megaCap("SPOT").spot())
            .closes("2023-11-30", "BTC@SUPPLY=10 HTE@SUPPLY=100")
            .closes("2024-02-29", "BTC@SUPPLY=12 HTE@SUPPLY=180")
            .closes("2024-03-01", "BTC@SUPPLY=999 HTE@SUPPLY=1")
            .closes("2024-03-25", "BTCH2024=50 HTEH2024=5")
            .closes("2024-03-26", "BTCH2024=100 HTEH2024=10 BTCJ2024=105 HTEJ2024=11")
            .closes("2024-03-27", "BTCH2024=110 HTEH2024=10 BTCJ2024=120 HTEJ2024=12")
            .closes("2024-03-28", "BTCH2024=110 HTEH2024=13 BTCJ2024=120 HTEJ2024=15")
            .closes("2024-03-29", "BTCJ2024=154.5 HTEJ2024=15");

    @Test
    void incomingContractsTakeTheNewSuppliesAtTheOldValue() {
        rig.until("2024-03-30T00:00");

        assertThat(levels("ER")).containsExactly("1000.00", "2000.00", "2100.00", "2408.00", "2648.80");
        assertThat(levels("SPOT")).containsExactly("1000.00", "2000.00", "2250.00", "2760.00", "3036.00");
    }

    @Test
    void aDisruptionDefersOnlyItsOwnLeg() {
        rig.send(new MarketDisruption(LocalDate.of(2024, 3, 27), "HTE")).until("2024-03-28T09:00");

        assertThat(rig.published().weights("ER").get(2).bySymbol())
                .hasToString("{BTCH2024=0.5, BTCJ2024=0.5, HTEH2024=1}");
    }

    private List<String> levels(String id) {
        return rig.published().closes(id).stream()
                .map(close -> close.level().toString())
                .toList();
    }

    private static FuturesBuilder megaCap(String id) {
        return futures(terms(id).baseDate(LocalDate.of(2024, 3, 25)))
                .months("FGHJKMNQUVXZ")
                .expiry(ExpiryRule.LAST_FRIDAY)
                .rollAfter(List.of(2, 1))
                .legs(List.of("BTC", "HTE"), Set.of(Month.MARCH, Month.JUNE, Month.SEPTEMBER, Month.DECEMBER));
    }

    /** Ether's supply for November dates from October. Its weight lasts until the March contracts are rolled out of. */
    @Test
    void aSupplyFromBeforeItsMonthFlagsTheLevelsThatItWeighsIn() {
        Rig stale = withOldSupply(EngineVersion.LATEST);

        assertThat(stale.published().briefLevels("ER")).contains("17:00 POINT 2000.00 INDICATIVE stale");
        assertThat(Announced.finalCloses(stale, "ER"))
                .endsWith("2024-03-28 2408.00 CLOSE stale", "2024-03-29 2648.80 CLOSE");
    }

    @Test
    void theFirstRulesTakeASupplyOfAnyAge() {
        assertThat(Announced.finalCloses(withOldSupply(EngineVersion.FIRST), "ER"))
                .hasSize(5)
                .allMatch(close -> close.endsWith("CLOSE"));
    }

    /** The figure that comes late changes no weight, so it clears no flag. */
    private static Rig withOldSupply(EngineVersion version) {
        return new Rig(new Start(1, TimeSource.FEED).under(version))
                .send(megaCap("ER"))
                .closes("2023-10-31", "HTE@SUPPLY=100")
                .closes("2023-11-01", "BTC@SUPPLY=10")
                .closes("2024-02-01", "BTC@SUPPLY=12 HTE@SUPPLY=180")
                .closes("2024-03-25", "BTCH2024=50 HTEH2024=5")
                .until("2024-03-26T16:59")
                .closes("2023-11-30", "HTE@SUPPLY=500")
                .restart()
                .trade("BTCH2024", "100")
                .trade("HTEH2024", "10")
                .closes("2024-03-26", "BTCH2024=100 HTEH2024=10 BTCJ2024=105 HTEJ2024=11")
                .closes("2024-03-27", "BTCH2024=110 HTEH2024=10 BTCJ2024=120 HTEJ2024=12")
                .closes("2024-03-28", "BTCH2024=110 HTEH2024=13 BTCJ2024=120 HTEJ2024=15")
                .closes("2024-03-29", "BTCJ2024=154.5 HTEJ2024=15")
                .until("2024-03-30T00:00");
    }
}
