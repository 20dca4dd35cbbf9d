package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example that declares every index of the five rulebooks. */
class FuturesExampleTest {
    private static final Path FOLDER = Places.example("rulebooks");

    private static final String TICKERS = """
            BDRX EASYBZ15 MVBRDE MVBRDETR MVBRGE MVBRGETR SOLSDIV SOLSDIVP SPXFP SPXFTR SPXFPE SP500FDP DJIAFP DJIAFTR \
            SPXEWFP SPXEWFT SPUSDP SPUSDTR SPJPYFP SPJPYFTR SPAUDFP SPAUDFTR SPEUFP SPEUFTR \
            SPXADF3T SPXADF4T SPXADF5T SPXADF6T SPXADF7T SPXADF8T""";

    @TempDir
    Path scratch;

    @Test
    void checkFindsNothingToWarnOf() {
        Outcome check = Outcome.of("check", FOLDER);

        assertThat(check.lines()).isNotEmpty();
        assertThat(check.err()).isEmpty();
    }

    @Test
    void calcPrintsEveryTickerAndTheDaytimeVersionClosesWithItsParent() {
        Map<String, List<String>> closes = Outcome.of("calc", FOLDER).lines().stream()
                .map(line -> line.split(",", -1))
                .collect(Collectors.groupingBy(
                        cells -> cells[1],
                        Collectors.mapping(cells -> cells[0] + " " + cells[2], Collectors.toList())));

        assertThat(closes).containsKeys(TICKERS.split(" ", -1));
        assertThat(closes.get("SPXFPE")).hasSizeGreaterThan(15).isEqualTo(closes.get("SPXFP"));
        assertThat(closes.get("SPXADF3T")).last().asString().startsWith("2023-12-15");
    }

    @Test
    @SlowTest
    void theApplianceGivesWatchTheLevelsOfCalc() throws IOException {
        List<String> intradayRows = Outcome.of("calc", FOLDER, "--intraday").lines();
        Path aeron = scratch.resolve("aeron");
        Path journal = scratch.resolve("journal");

        try (Child run = new Child(
                                scratch,
                                "run",
                                FOLDER,
                                "--journal",
                                journal,
                                "--clock",
                                "feed",
                                "--console",
                                "off",
                                "--seconds",
                                200,
                                "--aeron-dir",
                                aeron)
                        .awaitErr("Ready");
                Child watch = new Child(scratch, "watch", "--csv", "--seconds", 200, "--aeron-dir", aeron)
                        .awaitErr("Watching");
                Child feed = new Child(
                        scratch,
                        "feed",
                        FOLDER.resolve("ticks.csv"),
                        "--speed",
                        "max",
                        "--finish",
                        "--aeron-dir",
                        aeron)) {
            assertThat(feed.finish().lines()).isEmpty();
            watch.awaitUntil(() -> watch.out().endsWith(intradayRows.get(intradayRows.size() - 1) + "\n"));

            // A subscriber also hears of the indices that ended before it joined.
            Map<Boolean, List<String>> ended =
                    watch.stop().lines().stream().collect(Collectors.partitioningBy(line -> line.endsWith(",ended")));
            assertThat(ended.get(true))
                    .extracting(line -> line.split(",", -1)[1])
                    .containsExactly("DIVIDENDS-2023", "SPXADF3T");
            assertIterableEquals(intradayRows, ended.get(false));
            assertThat(run.stop().err()).contains("(0 refused)", "(0 dropped)");
        }
    }
}
