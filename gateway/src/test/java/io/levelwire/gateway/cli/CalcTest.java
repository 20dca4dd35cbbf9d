package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.agrona.IoUtil;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalcTest {
    @TempDir
    Path scratch;

    private Path folder;

    @BeforeEach
    void copyExample() {
        folder = Places.copy(Places.example("first"), scratch.resolve("folder"));
    }

    /** M is 100, 101 and 100.8 million. The net dividend is 2 million × 0.35, so D′ = 100,000 × 100.3 / 101. */
    @Test
    void printsEachCloseWithItsDivisor() {
        assertThat(Outcome.of("calc", folder).lines())
                .containsExactly(
                        "date,index,level,divisor",
                        "2025-06-02,FIRST,1000.00,100000",
                        "2025-06-02,FIRST-NET,1000.00,100000",
                        "2025-06-03,FIRST,1010.00,100000",
                        "2025-06-03,FIRST-NET,1010.00,100000",
                        "2025-06-04,FIRST,1008.00,100000",
                        "2025-06-04,FIRST-NET,1015.03,99306.93069306930693069306930693069");
    }

    @Test
    void printsThePointsOfTheDaysWithTicksOnly() {
        List<String> lines = Outcome.of("calc", folder, "--intraday").lines();

        assertThat(lines).hasSize(1 + 2 * 13);
        assertThat(lines.get(1)).startsWith("2025-06-04T10:00:00-04:00,FIRST,").endsWith(",live");
        assertThat(lines.get(26)).startsWith("2025-06-04T16:00:00-04:00,FIRST-NET,");
    }

    @Test
    void readsClosesInAnyOrderAndFromSeveralFiles() {
        List<String> expected = Outcome.of("calc", folder).lines();
        List<String> rows = new ArrayList<>(
                Places.read(folder.resolve("closes.csv")).lines().skip(1).toList());
        Collections.reverse(rows);
        Places.write(folder.resolve("closes.csv"), "date,symbol,price\n" + String.join("\n", rows.subList(0, 5)));
        Places.write(folder.resolve("closes-more.csv"), "date,symbol,price\n" + String.join("\n", rows.subList(4, 9)));

        assertThat(Outcome.of("calc", folder).lines()).isEqualTo(expected);
    }

    @Test
    void mergesTickFilesThatOverlap() {
        List<String> expected = Outcome.of("calc", folder, "--intraday").lines();
        String ticks = Places.read(folder.resolve("ticks.csv"));
        Places.write(folder.resolve("ticks.csv"), ticks.replaceAll(".*ALDER.*\n", ""));
        Places.write(folder.resolve("ticks-alder.csv"), ticks.replaceAll(".*(BIRCH|CEDAR).*\n", ""));

        assertThat(Outcome.of("calc", folder, "--intraday").lines()).isEqualTo(expected);
    }

    @Test
    void aFolderCanAddAClosure() {
        Places.edit(
                folder.resolve("indices.toml"),
                "[[index]]",
                "[[calendar]]\nid = \"NYSE\"\nclosed = [2025-06-03]\n[[index]]");

        assertThat(Outcome.of("calc", folder).lines()).hasSize(5).noneMatch(line -> line.startsWith("2025-06-03"));
    }

    @Test
    void aFolderCanDefineACalendarWithAHalfDayThatEndsWithItsData() {
        Places.edit(folder.resolve("indices.toml"), "\"NYSE\"", "\"MINE\"");
        Places.edit(
                folder.resolve("indices.toml"),
                "[[index]]",
                "[[calendar]]\nid = \"MINE\"\nfirst = 2025-01-01\nlast = 2025-06-04\nhalf_days = { 2025-06-04 = 13:00:00 }\n[[index]]");

        assertThat(Outcome.of("calc", folder, "--intraday").lines())
                .filteredOn(line -> line.contains(",FIRST,"))
                .hasSize(7);
    }

    @Test
    void readsADivisorAsWritten() {
        Places.edit(folder.resolve("indices.toml"), "base_level = 1000", "divisor = 100_000.000000000000000000001");

        assertThat(Outcome.of("calc", folder).lines().get(1)).endsWith(",100000.000000000000000000001");
    }

    @Test
    void keepsAnIdFromBecomingAFormula() {
        Places.edit(folder.resolve("indices.toml"), "\"FIRST-NET\"", "\"=1+1\"");

        assertThat(Outcome.of("calc", folder).lines().get(2)).startsWith("2025-06-02,'=1+1,");
    }

    @Test
    void writesAJournalThatReplaysWithoutItsFolder() {
        Path journal = scratch.resolve("journal");
        Outcome.of("calc", folder, "--journal", journal).lines();
        IoUtil.delete(folder.toFile(), false);

        assertThat(Outcome.of("replay", journal).lines())
                .singleElement()
                .asString()
                .endsWith("byte for byte.");
        assertThat(Outcome.of("calc", Places.example("first"), "--journal", journal)
                        .refusal())
                .contains("a journal here already");
    }
}
