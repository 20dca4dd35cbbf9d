package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Listed roots, warnings, and the presets' bases and rates, on simulated prices. */
class FuturesKeysTest {
    private static final String LISTED =
            "type = 'futures'\nroot = 'QQ'\nmonths = 'HMUZ'\nbase_date = 2024-03-04\nbase_level = 100\n";
    private static final String ES = "methodology = 'sp-500-futures'\nbase_date = 2024-03-01\n";

    @TempDir
    Path folder;

    @Test
    void aRootWithoutARuleOrAListingIsAnErrorAtItsIndex() {
        declare(index("X", LISTED + "roll_after = [1]"));

        assertThat(Outcome.of("check", folder).refusal())
                .contains("indices.toml:1", "last trading days", "instruments.csv", "expiry");
    }

    @Test
    void aRollIntoAnUnlistedContractIsAnErrorThatNamesIt() {
        declare(index("X", LISTED + "roll_after = [1]"));
        write("instruments.csv", "symbol,last_trade", "QQH2024,2024-03-06");
        closes("2024-03-04,QQH2024,10", "2024-03-05,QQH2024,10", "2024-03-05,QQM2024,11");

        assertThat(Outcome.of("check", folder).refusal()).contains("QQM2024 is needed and is not listed");
    }

    @Test
    void aRollAfterTheLastCloseNeedsNoListing() {
        declare(index("X", LISTED + "roll_after = [1]"));
        write("instruments.csv", "symbol,last_trade", "QQH2024,2024-03-07");
        closes("2024-03-04,QQH2024,10", "2024-03-05,QQH2024,11");

        assertThat(Outcome.of("calc", folder).lines()).endsWith("2024-03-05,X,110.00,");
    }

    @Test
    void oneListedContractIsHeldToItsEnd() {
        declare(index("X", LISTED + "contract = 'QQZ23'"));
        write("instruments.csv", "symbol,last_trade", "QQZ2023,2024-03-05");
        closes("2024-03-04,QQZ2023,10", "2024-03-05,QQZ2023,11", "2024-03-06,QQZ2023,12");

        assertThat(Outcome.of("calc", folder).lines()).endsWith("2024-03-05,X,110.00,");
    }

    @Test
    void scheduleLooksBackForDisruptionsNoFurtherThanTheListings() {
        declare(index("X", LISTED.replace("HMUZ", "FGHJKMNQUVXZ") + "roll_after = [1]"));
        write("instruments.csv", "symbol,last_trade", "QQH2024,2024-03-26");
        write("disruptions.csv", "date,symbol", "2024-03-04,QQ");

        assertThat(Outcome.of("schedule", folder, "X", "--from", "2024-03-05", "--to", "2024-03-05")
                        .lines())
                .endsWith("2024-03-05,QQH2024,1.000000000000,2024-03-26");
    }

    @Test
    void aOneDigitYearWarnsOfTheContractThatItIsReadAs() {
        closes("2017-09-29,SDAZ2018,50", "2017-09-29,SDAZ2028,60");
        declare(index("X", "methodology = 'sp-500-annual-dividend-futures'\ncontract = 'SDAZ8'"));
        assertThat(Outcome.of("check", folder).err())
                .contains("warning", "indices.toml:4", "read as SDAZ2018", "SDAZ2028");

        declare(index("X", "methodology = 'sp-500-annual-dividend-futures'\ncontract = 'SDAZ28'"));
        assertThat(Outcome.of("check", folder).err()).isEmpty();
    }

    @Test
    void checkWarnsOfAStaleSupply() {
        declare(index("X", "methodology = 'sp-crypto-megacap-futures'\nbase_date = 2024-03-04"));
        closes("2023-08-31,HTE@SUPPLY,9", "2023-11-30,BTC@SUPPLY,2", "2024-03-04,BTCH2024,50", "2024-03-04,HTEH2024,5");

        assertThat(Outcome.of("check", folder).err())
                .contains("indices.toml:1", "stale supply from 2024-03-04", "HTE@SUPPLY");
    }

    @ParameterizedTest
    @CsvSource({
        "sp-500-futures-0930-1600,2022-12-30,ESH2023,353.00",
        "djia-futures,2002-06-14,YMU2002,100.00",
        "sp-500-equal-weight-futures,2024-02-23,EWFH2024,100.00",
        "sp-yen-futures,1980-03-10,JYM1980,100.00",
        "sp-australian-dollar-futures,1987-03-10,ADM1987,100.00",
        "sp-euro-futures,1999-06-07,ECU1999,100.00"
    })
    void aPresetStartsAtItsRulebooksBase(String preset, String date, String contract, String level) {
        declare(index("X", "methodology = '" + preset + "'"));
        closes(date + "," + contract + ",77");

        assertThat(Outcome.of("calc", folder).lines()).endsWith(date + ",X," + level + ",");
    }

    @Test
    void theRulebooksLevelBelongsToItsDate() {
        declare(index("X", ES.replace("futures", "futures-0930-1600")));
        closes("2024-03-01,ESH2024,77");

        assertThat(Outcome.of("calc", folder).lines()).endsWith("2024-03-01,X,100.00,");
    }

    /** A flat weekend: (1 / (1 − 0.04 × 91/360))^(3/91), 1 + 0.06 × 3/360, and Monday's 1.12^(1/252). */
    @ParameterizedTest
    @CsvSource({
        "sp-500-futures-tr,100.0335",
        "sp-ether-futures-tr,100.0335",
        "sp-500-futures-fed-funds-tr,100.0500",
        "sp-500-annual-dividend-futures-tr,100.0500",
        "sp-500-futures-quanto-brl-tr,100.0450"
    })
    void aTotalReturnPresetEarnsItsRulebooksRate(String preset, String level) {
        assertThat(overAWeekend("methodology = '" + preset + "'")).isEqualTo(level);
    }

    /** Fed funds and the spread make 7.2%, or 0.06 points in three days. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "type = 'total-return';convention = 'act360'|100.0600",
                "type = 'leveraged';factor = 3|99.8800",
                "type = 'risk-control';target = 0.1;cap = 0.25|100.0450",
                "type = 'risk-control';target = 0.1;cap = 0.25;return = 'excess'|99.9850"
            })
    void aSpreadIsAddedToTheRateOfEveryType(String keys, String level) {
        assertThat(overAWeekend(keys.replace(';', '\n') + "\nrate = 'FEDFUNDS'\nrate_spread = 1.2\nbase_level = 100"))
                .isEqualTo(level);
    }

    @Test
    void aSpreadNeedsARate() {
        declare(
                index("U", ES),
                index(
                        "X",
                        "type = 'leveraged'\nunderlying = 'U'\nfactor = 2\nrate_spread = 1\nbase_date = 2024-03-01\nbase_level = 1"));

        assertThat(Outcome.of("check", folder).refusal()).contains("the key rate is missing");
    }

    /** The forward is sold at 1010 and marked at 1000 + 10 × 24/28, since March's last close is on the 28th. */
    @ParameterizedTest
    @ValueSource(strings = {"hedged", "dynamically-hedged"})
    void aHedgeCountsToTheLastBusinessDay(String type) {
        assertThat(overAWeekend("type = '" + type + "'\nfx = 'USD/KRW'\nforward = 'USD/KRW@1M'\nbase_level = 100"))
                .isEqualTo("100.1429");
    }

    private String overAWeekend(String keys) {
        declare(index("U", ES), index("X", keys + "\nunderlying = 'U'\nbase_date = 2024-03-01\ndecimals = 4"));
        closes(
                "2024-03-01,ESH2024,50",
                "2024-03-01,TBILL91,4",
                "2024-03-01,FEDFUNDS,6",
                "2024-03-01,CDI,1",
                "2024-03-01,USD/KRW,1000",
                "2024-03-01,USD/KRW@1M,1010",
                "2024-03-04,ESH2024,50",
                "2024-03-04,CDI,12",
                "2024-03-04,USD/KRW,1000",
                "2024-03-04,USD/KRW@1M,1010");
        List<String> lines = Outcome.of("calc", folder).lines();
        return lines.get(lines.size() - 1).split(",", -1)[2];
    }

    private static String index(String id, String keys) {
        return "[[index]]\nid = '" + id + "'\n" + keys;
    }

    private void declare(String... tables) {
        Places.write(folder.resolve("indices.toml"), String.join("\n", tables));
    }

    private void closes(String... rows) {
        write("closes.csv", "date,symbol,price", rows);
    }

    private void write(String file, String header, String... rows) {
        Places.write(folder.resolve(file), header + "\n" + String.join("\n", rows) + "\n");
    }
}
