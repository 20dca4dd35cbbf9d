package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code calc --report}, read as text. {@link ReportBrowserTest} looks at the page. */
class CalcReportTest {
    @TempDir
    Path scratch;

    private TwoShareFolder folder;
    private Path page;

    /** X closes at 1000, 1100.125 and 990. */
    @BeforeEach
    void writeFolder() {
        page = scratch.resolve("report.html");
        folder = TwoShareFolder.in(scratch)
                .file(
                        "closes.csv",
                        TwoShareFolder.BASE_CLOSES + "2025-06-03,AAA,120.025",
                        "2025-06-03,BBB,100",
                        "2025-06-04,AAA,98",
                        "2025-06-04,BBB,100");
    }

    @Test
    void itShowsFiguresAndWeightsAndLeavesEachTableOnStandardOutputAsItIs() {
        assertThat(report())
                .contains(
                        "990.00 Close of 2025-06-04",
                        "1 day -10.01%",
                        "Since the base date -1.00%",
                        "Maximum drawdown -10.01% Its peak 2025-06-03 Its trough 2025-06-04 Its recovery not yet",
                        "BBB 100.00 USD 50.51% AAA 98.00 USD 49.49%",
                        "There are none. The divisor is 200.");
        assertThat(calc().lines()).isEqualTo(Outcome.of("calc", scratch).lines());
        String first = Places.read(page);
        for (String table : List.of("--intraday", "--divisors")) {
            assertThat(calc(table).lines())
                    .isEqualTo(Outcome.of("calc", scratch, table).lines());
            assertThat(Places.read(page)).isEqualTo(first);
        }
    }

    @Test
    void aRebalanceAtTheLastCloseShowsInTheWeightsAndTheDivisor() {
        folder.file("compositions-june.csv", "date,basket,symbol,shares", "2025-06-04,X,BBB,990")
                .file(
                        "actions.csv",
                        "date,symbol,type,amount",
                        "2025-06-03,AAA,special_dividend,10",
                        "2025-06-03,BBB,special_dividend,30");
        assertThat(report())
                .contains(
                        "Next open BBB 100.00 USD 50.51% 100.00% AAA 98.00 USD 49.49% \u2013",
                        "2025-06-05 160 80 -50.0000% new composition",
                        "2025-06-03 200 160 -20.0000% special dividend of BBB (-15.0000%), special dividend of AAA (-5.0000%)");
    }

    @Test
    @SlowTest
    void aLargeBasketIsSummedUpAndAChangeInSeveralMessagesIsOne() {
        folder.file("compositions.csv", "date,basket,symbol,shares", rows(400, "2025-06-02,X,S%d,1"))
                .file(
                        "closes.csv",
                        "date,symbol,price",
                        rows(400, "2025-06-02,S%d,100"),
                        rows(400, "2025-06-03,S%d,90"))
                .file("actions.csv", "date,symbol,type,amount", rows(400, "2025-06-03,S%d,special_dividend,10"));
        assertThat(report())
                .contains(
                        "370 others 92.50%",
                        "400 constituents", "1 change, caused by: special dividend (400)", "and 396 smaller ones");
    }

    @Test
    void oneDayAndAFlatLevelAndAnIndexThatHasNotBegunHaveNoInventedFigures() {
        folder.file("closes.csv", TwoShareFolder.BASE_CLOSES)
                .keys("[[index]]\nid='LATER'\ntype='equity'\nbasket='X'\nbase_date=2025-07-01\nbase_level=1");
        assertThat(report()).contains("It has one close", "AAA 100.00 USD 50.00%", "It has no close yet");
        folder.file("closes.csv", TwoShareFolder.BASE_CLOSES, "2025-06-05,AAA,100");
        assertThat(report())
                .contains(
                        "Volatility since the base date 0.00% Maximum drawdown 0.00% Latest",
                        "3 closes rest on a carried price");
    }

    @Test
    void futuresShowContractsAndDerivedIndicesTheirUnderlying() {
        String futures = "type='futures'\nroot='ES'\nmonths='HMUZ'\nbase_date=2025-06-19\nbase_level=100\n";
        folder.file(
                        "indices.toml",
                        "[[index]]\nid='ROLLED'\nroll_after=[1]\n" + futures,
                        "[[index]]\nid='JUNE'\ncontract='ESM2025'\n" + futures,
                        "[[index]]\nid='SHORT'\ntype='leveraged'\nfactor=-2\nunderlying='ROLLED'\nbase_date=2025-06-19\nbase_level=100")
                .file(
                        "closes.csv",
                        "date,symbol,price",
                        "2025-06-19,ESM2025,5000",
                        "2025-06-19,ESU2025,5000",
                        "2025-06-20,ESM2025,5050",
                        "2025-06-20,ESU2025,5100",
                        "2025-06-23,ESU2025,5500");
        assertThat(report())
                .contains(
                        "Contracts at the close of 2025-06-23 Contract Price Weight ESU2025 5,500.00 100.00%",
                        "It ended on 2025-06-20",
                        "It has ended, and holds nothing",
                        "Leveraged, factor -2",
                        "ROLLED, rebased",
                        "latest day was -200.00%");
    }

    @Test
    void publishedLevelsAreComparedAtTheirOwnPrecision() {
        // 1100.125 is published by X as 1100.13.
        for (String level : List.of("1100", "1100.1", "1100.13", "1100.125", "1100.1299999999999")) {
            folder.file("published.csv", "date,level", "2025-06-02,1000", "2025-06-03," + level, "2025-06-04,990");
            assertThat(calc().err()).as(level).contains("X matches the published levels on all 3 days");
        }
        assertThat(folder.warnings()).isEmpty();
        folder.keys("rounding='down'").file("published.csv", "date,level", "2025-06-03,1100.12");
        assertThat(calc().err()).contains("X matches");
    }

    @Test
    void theFirstDepartureIsNamedAndWhatCannotBeComparedIsCounted() {
        folder.file(
                "vendor.csv",
                "Date;Index;Close",
                "30.05.2025;x;999,00",
                "02.06.2025;x;#N/A",
                "03.06.2025;x;1.100,12",
                "04.06.2025;x;991,00",
                "04.06.2025;XY;5,00");
        Outcome outcome = calc("--published", scratch.resolve("vendor.csv"));
        assertThat(outcome.code()).isZero();
        assertThat(outcome.err())
                .contains(
                        "vendor.csv:6: there is no index \"XY\"",
                        "X first departs from the published levels on 2025-06-03, by +0.01, and differs on 2 of 2 days");
        assertThat(text())
                .contains(
                        "2025-06-04 largest, latest 990.00 991.00 -1.00 -10.09",
                        "1 close has no published level",
                        "1 published level is before the first close");
    }

    @Test
    void badPublishedLevelsStopItBeforeTheCalculationButOnlyWithAReport() {
        folder.file(
                "published.csv",
                "date,level",
                "2025-06-02,1000",
                "2025-06-02,1001",
                "2025-06-03,high",
                "2025-06-04,-1%");
        assertThat(refusal(calc())).contains("published.csv:3: X has two levels", "published.csv:4", "published.csv:5");
        assertThat(folder.level()).isEqualTo("990.00");
        assertThat(refusal(calc("--published", scratch.resolve("absent.csv")))).contains("absent.csv");
        folder.file("published.csv", "date,level", "2025-06-02,1000").keys(copiesOfX(1));
        assertThat(refusal(calc())).contains("there is no column \"index\"", "--report-index");
        assertThat(report("--report-index", "copy-0"))
                .contains("COPY-0 matches")
                .doesNotContain("2 indices");
    }

    @Test
    void aBadPathOrOptionStopsItBeforeTheCalculation() {
        assertThat(refusal(Outcome.of("calc", scratch, "--report", scratch))).contains("this is a folder");
        assertThat(refusal(Outcome.of("calc", scratch, "--report", scratch.resolve("closes.csv"))))
                .contains("ends in .html");
        assertThat(refusal(Outcome.of("calc", scratch, "--report", scratch.resolve("no/r.html"))))
                .contains("there is no folder");
        assertThat(refusal(Outcome.of("calc", scratch, "--published", "p.csv"))).contains("add --report");
        assertThat(refusal(calc("--report-index", "Y"))).contains("there is no index");
    }

    @Test
    void aRefusedInputIsNotedOnThePageAndARunThatStopsLeavesTheOldPage() {
        folder.file("actions.csv", "date,symbol,type,amount", "2025-06-03,AAA,special_dividend,500");
        calc().refusal();
        String before = Places.read(page);
        assertThat(before).contains("The calculation had 1 error");
        folder.file(
                "ticks.csv",
                "time,symbol,last",
                "2025-06-03T10:00:00Z,AAA,1",
                "2025-06-03T11:00:00Z,AAA,1",
                "2025-06-03T12:00:00Z,AAA,dear");
        calc().refusal();
        assertThat(Places.read(page)).isEqualTo(before);
    }

    @Test
    @SlowTest
    void thousandsOfIndicesGiveABoundedPageThatLeadsWithOneThatDeparts() throws IOException {
        folder.keys(copiesOfX(3000)).file("published.csv", "date,index,level", "2025-06-03,COPY-2999,1.00");
        assertThat(report())
                .contains("3,001 indices", "lists the first 1,000", "COPY-2999 first departs")
                .doesNotContain("none for the last day");
        assertThat(Pattern.compile("class=\"index\"").matcher(Places.read(page)).results())
                .hasSize(100);
        assertThat(Files.size(page)).isLessThan(900_000);
    }

    private static String copiesOfX(int count) {
        return rows(count, "[[index]]\nid='COPY-%d'\ntype='equity'\nbasket='X'\nbase_date=2025-06-02\nbase_level=1000");
    }

    private static String rows(int count, String pattern) {
        return IntStream.range(0, count)
                .mapToObj(row -> pattern.replace("%d", String.valueOf(row)))
                .collect(Collectors.joining("\n"));
    }

    private String refusal(Outcome outcome) {
        assertThat(outcome.out()).isEmpty();
        assertThat(page).doesNotExist();
        return outcome.refusal();
    }

    private Outcome calc(Object... options) {
        return Outcome.of(Stream.concat(Stream.of("calc", scratch, "--report", page), Arrays.stream(options))
                .toArray());
    }

    private String report(Object... options) {
        calc(options).lines();
        assertThat(Places.read(page)).doesNotContain("NaN", "Infinity", "null");
        return text();
    }

    private String text() {
        return Places.read(page)
                .replaceAll("(?s)<style>.*</style>|<[^>]*>", " ")
                .replaceAll("\\s+", " ");
    }
}
