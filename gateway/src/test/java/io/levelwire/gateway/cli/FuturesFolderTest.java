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

/** Futures and derived indices as a folder declares them. */
class FuturesFolderTest {
    private static final String BASE = "base_date = 2024-03-04\nbase_level = 100\n";

    @TempDir
    Path folder;

    /** Each row is a preset, a day in its roll of March 2024, and the first line of its schedule then. */
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            sp-500-futures 2024-03-08 ESM2024,1.000000000000,2024-06-21
            sp-500-futures-0930-1600 2024-03-07 ESH2024,1.000000000000,2024-03-15
            sp-500-futures-3-day-roll 2024-03-05 ESH2024,0.666666666667,2024-03-15
            sp-500-futures-3-day-roll-twap 2024-03-06 ESH2024,0.333333333333,2024-03-15
            djia-futures 2024-03-08 YMM2024,1.000000000000,2024-06-21
            sp-500-equal-weight-futures 2024-03-08 EWFM2024,1.000000000000,2024-06-21
            sp-us-dollar-futures 2024-03-08 DXH2024,1.000000000000,2024-03-18
            sp-yen-futures 2024-03-11 JYM2024,1.000000000000,2024-06-17
            sp-australian-dollar-futures 2024-03-11 ADM2024,1.000000000000,2024-06-17
            sp-euro-futures 2024-03-11 ECM2024,1.000000000000,2024-06-17
            sp-bitcoin-futures 2024-03-20 BTCH2024,0.800000000000,2024-03-28
            sp-bitcoin-futures-daily-roll 2024-03-08 BTCH2024,0.500000000000,2024-03-28
            sp-ether-futures 2024-03-25 HTEH2024,0.200000000000,2024-03-28
            sp-crypto-megacap-futures 2024-03-21 BTCH2024,0.600000000000,2024-03-28
            sp-500-annual-dividend-futures 2024-03-21 SDAZ2024,1.000000000000,2024-12-20
            sp-500-vix-short-term-futures 2024-03-12 VXH2024,0.208333333333,2024-03-20
            b3-isp-futures 2024-03-08 ISPH2024,0.666666666667,2024-03-15
            """)
    void eachFuturesPresetRollsAsItsRulebookSays(String preset, String day, String first) {
        declare(preset("X", preset));

        assertThat(schedule("X", day, day).get(1)).isEqualTo(day + "," + first);
    }

    /*
     * The underlying gains 10%. With an empty window there is no leverage. The quanto's gain is converted at 6/5.
     * The hedge sold at 1000 what is marked at 1100: 100 × (1.1 × 1.1 − 0.1).
     */
    @ParameterizedTest
    @CsvSource({
        "sp-500-futures-dynamic-participation,110.00",
        "sp-500-futures-quanto-brl,112.00",
        "sp-500-futures-krw-hedged,111.00"
    })
    void eachDerivedPresetFollowsItsUnderlying(String preset, String level) {
        declare(preset("U", "sp-500-futures"), preset("X", preset) + "underlying = 'U'\n");
        writeCloses();

        assertThat(Outcome.of("calc", folder).lines()).endsWith("2024-03-05,X," + level + ",");
    }

    @Test
    void thePresetGivesThePublishedLevelsInEitherHours() {
        Path published = Places.shared("cases/sp500-futures");
        Places.copy(published, folder);
        String base = "base_date = 2018-02-12\nbase_level = 242.986655\n";
        declare(
                preset("SPXFP", "sp-500-futures").replace(BASE, base),
                preset("DAY", "sp-500-futures-0930-1600").replace(BASE, base));
        List<String> expected = Places.read(published.resolve("expected.csv"))
                .lines()
                .skip(1)
                .map(row -> row + ",")
                .toList();

        List<String> lines = Outcome.of("calc", folder).lines();

        assertThat(lines).filteredOn(line -> line.contains(",SPXFP,")).isEqualTo(expected);
        assertThat(lines.stream().filter(line -> line.contains(",DAY,")).map(line -> line.replace("DAY", "SPXFP")))
                .isEqualTo(expected);
    }

    /** 10% doubled, and that doubled again. */
    @ParameterizedTest
    @ValueSource(strings = {"012", "021", "102", "120", "201", "210"})
    void derivedIndicesMayComeInAnyOrder(String order) {
        List<String> tables = List.of(preset("A", "sp-500-futures"), doubled("B", "A"), doubled("C", "B"));
        declare(order.chars().mapToObj(digit -> tables.get(digit - '0')).toArray(String[]::new));
        writeCloses();

        assertThat(Outcome.of("calc", folder).lines())
                .hasSize(7)
                .contains("2024-03-05,A,110.00,", "2024-03-05,B,120.00,", "2024-03-05,C,140.00,");
    }

    @Test
    void aCycleIsNamedWithoutTheIndicesThatOnlyLeadToIt() {
        declare(doubled("OUTSIDE", "A"), doubled("A", "B"), doubled("B", "C"), doubled("C", "A"));

        assertThat(Outcome.of("check", folder).refusal())
                .contains("indices.toml", "cycle: A -> B -> C -> A")
                .doesNotContain("OUTSIDE");
    }

    @Test
    void scheduleDefersTheStepOfADisruptedDay() {
        declare(preset("U", "sp-500-futures-3-day-roll"), doubled("X", "U"));
        Places.write(folder.resolve("disruptions.csv"), "date,symbol\n2024-03-05,ES\n");

        assertThat(schedule("X", "2024-03-05", "2024-03-07"))
                .containsExactly(
                        "date,symbol,weight,last_trade",
                        "2024-03-05,ESH2024,1.000000000000,2024-03-15",
                        "2024-03-06,ESH2024,0.333333333333,2024-03-15",
                        "2024-03-06,ESM2024,0.666666666667,2024-06-21",
                        "2024-03-07,ESM2024,1.000000000000,2024-06-21");
    }

    private List<String> schedule(String id, String from, String to) {
        return Outcome.of("schedule", folder, id, "--from", from, "--to", to).lines();
    }

    private void declare(String... tables) {
        Places.write(folder.resolve("indices.toml"), String.join("\n", tables));
    }

    private void writeCloses() {
        Places.write(folder.resolve("closes.csv"), """
                date,symbol,price
                2024-03-04,ESH2024,5000
                2024-03-04,USD/BRL@B3,5
                2024-03-04,USD/KRW@3PM,1000
                2024-03-04,USD/KRW@1M,1000
                2024-03-05,ESH2024,5500
                2024-03-05,USD/BRL@B3,6
                2024-03-05,USD/KRW@3PM,1100
                2024-03-05,USD/KRW@1M,1100
                """);
    }

    private static String preset(String id, String methodology) {
        return "[[index]]\nid = '" + id + "'\nmethodology = '" + methodology + "'\n" + BASE;
    }

    private static String doubled(String id, String underlying) {
        return "[[index]]\nid = '" + id + "'\ntype = 'leveraged'\nfactor = 2\nunderlying = '" + underlying + "'\n"
                + BASE;
    }
}
