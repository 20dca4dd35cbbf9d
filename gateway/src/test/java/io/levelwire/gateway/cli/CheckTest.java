package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.file.csv.Workbooks;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckTest {
    @TempDir
    Path scratch;

    private Path folder;

    @BeforeEach
    void copyExample() {
        folder = Places.copy(Places.example("first"), scratch);
    }

    @Test
    void passesASoundFolder() {
        assertThat(Outcome.of("check", folder).lines())
                .containsExactly("ok: 2 indices, closes to 2025-06-04, 78 ticks, 0 warnings");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            indices.toml     | interval                  | intervall                  | indices.toml:10: unknown key "intervall"; did you mean interval?
            indices.toml     | base_date                 | base_dat                   | indices.toml:11: the key base_date is missing; did you mean it by "base_dat"?
            indices.toml     | "NYSE"                    | "NYSF"                     | indices.toml:6: there is no calendar "NYSF"; did you mean NYSE?
            indices.toml     | New_York                  | New_Yrok                   | did you mean America/New_York?
            indices.toml     | "30min"                   | "soon"                     | indices.toml:10: the value of interval is of the wrong kind
            indices.toml     | base_level = 1000         | base_level = -1            | indices.toml:3: base_level must be above zero
            indices.toml     | base_level = 1000         | base_level = nan           | indices.toml:12: the value of base_level
            indices.toml     | 2025-06-02                | 2025-06-01                 | indices.toml:3: FIRST: base_date 2025-06-01 is not a business day
            indices.toml     | 2025-06-02                | 1975-06-02                 | calendar NYSE runs from 1980-01-01
            indices.toml     | "FIRST-NET"               | "first"                    | the id "first" is taken at line 3
            indices.toml     | type =                    | type                       | indices.toml:5:
            indices.toml     | basket = "FIRST"          | basket = "FRIST"           | basket FRIST has no composition
            indices.toml     | 0.30                      | 30                         | a withholding rate must be from 0 to 1
            compositions.csv | CEDAR                     | CEDRA                      | compositions.csv:4: FIRST: CEDRA has no closing price on or before 2025-06-02
            compositions.csv | CEDAR                     | ALDER                      | compositions.csv:4: ALDER is already in this basket
            compositions.csv | 500000                    | -5                         | compositions.csv:4: shares or weight must be above zero
            instruments.csv  | CEDAR,USD                 | CEDAR,EUR                  | there is no fixing of EUR/USD
            closes.csv       | 20.10                     | 20.1O                      | closes.csv:6:
            closes.csv       | 20.10                     | -20.10                     | closes.csv:6: the close of BIRCH on 2025-06-03 is not between 0
            closes.csv       | 2025-06-03,CEDAR          | 2025-06-03,ALDER           | closes.csv:7: ALDER has another close for 2025-06-03
            actions.csv      | dividend                  | divdend                    | actions.csv:2: unknown type "divdend"; did you mean dividend?
            actions.csv      | 0.50                      | 20.10                      | actions.csv:2: FIRST: the dividend of BIRCH is not below its price
            ticks.csv        | 2025-06-04T09:45          | 2025-06-04T09:05           | ticks.csv:5: this tick is earlier than the one before it
            ticks.csv        | ,ALDER,                   | ,ALDER,-                   | ticks.csv:2: a price is beyond 10,000,000, or below zero for a share
            """)
    void namesFileLineAndCause(String file, String from, String to, String message) {
        Places.edit(folder.resolve(file), from, to);

        assertThat(Outcome.of("check", folder).refusal()).contains(message);
        assertThat(Outcome.of("calc", folder).refusal()).contains(message);
    }

    @Test
    void listsTheProblemsOfEveryFileAtOnce() {
        Places.edit(folder.resolve("indices.toml"), "interval", "intervall");
        Places.edit(folder.resolve("closes.csv"), "20.10", "x");
        Places.edit(folder.resolve("closes.csv"), "19.70", "y");
        Places.edit(folder.resolve("ticks.csv"), "T15:45", "T25:45");

        assertThat(Outcome.of("check", folder).refusal())
                .contains("indices.toml:10", "closes.csv:6", "closes.csv:9", "ticks.csv:77", "4 errors");
    }

    @Test
    void warnsOfAMisspeltOptionalColumn() {
        Places.edit(folder.resolve("instruments.csv"), "country", "contry");

        assertThat(Outcome.of("check", folder).err()).contains("\"contry\" is ignored; did you mean country?");
    }

    @Test
    void warnsOfABasketThatNoIndexUses() {
        Places.edit(folder.resolve("compositions.csv"), "FIRST,ALDER", "FIRST.,ALDER");

        assertThat(Outcome.of("check", folder).err())
                .contains("compositions.csv:2: no index uses the basket \"FIRST.\"; did you mean FIRST?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"close.csv", "actions.xls", "actions_2025.csv", "Ticks.csv.txt"})
    void warnsOfAFileThatLooksMeantForTheFolder(String name) {
        Places.write(folder.resolve(name), "");
        Places.write(folder.resolve("notes.txt"), "");

        assertThat(Outcome.of("check", folder).err())
                .contains(name + ": this file is not read")
                .doesNotContain("notes");
    }

    @Test
    void refusesWhatIsNoFolder() {
        assertThat(Outcome.of("check", folder.resolve("nothing")).refusal()).contains("this is not a folder");
    }

    @Test
    void aWorkbookIsNotReadBesideTheCsvFileOfItsName() throws Exception {
        Files.write(
                folder.resolve("closes.xlsx"),
                new Workbooks().sheet("S", "date|symbol|price~bad|A|1").bytes());
        Places.write(folder.resolve("closes.csv"), "date,symbol,price\n");

        assertThat(Outcome.of("check", folder).err())
                .contains("closes.xlsx: this file is not read, because closes.csv is")
                .doesNotContain("\"bad\"");
    }
}
