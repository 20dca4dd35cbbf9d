package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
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
    void aMissingSplitIsWarnedOfWithARowThatMendsIt() {
        for (String close : List.of("50", "1000", "66.666667")) {
            folder.closeOfAaa(close).file("actions.csv", "date,symbol,type");
            Outcome plain = Outcome.of("calc", scratch);
            assertThat(plain.lines()).hasSize(3);
            assertThat(plain.err())
                    .contains("closes.csv:4: AAA goes from 100 to " + close)
                    .isEqualTo(Outcome.of("check", scratch).err());
            Matcher advice = Pattern.compile("actions.csv \\((.*)\\): (.*)").matcher(plain.err());
            assertThat(advice.find()).isTrue();
            assertThat(report())
                    .contains("looks like a missing split", advice.group())
                    .doesNotContain("closes.csv");

            folder.file("actions.csv", advice.group(1), advice.group(2));
            assertThat(folder.level()).isEqualTo("1000.00");
            assertThat(Outcome.of("calc", scratch).err()).isEmpty();
            assertThat(report()).doesNotContain("missing split");
        }
    }

    @Test
    void manyMissingSplitsAreCounted() {
        folder.file("compositions.csv", "date,basket,symbol,shares", rows(13, "2025-06-02,X,S%d,1"))
                .file("closes.csv", "date,symbol,price", rows(13, "2025-06-02,S%d,100"), rows(13, "2025-06-03,S%d,50"));

        assertThat(Outcome.of("calc", scratch, "--divisors").err())
                .hasLineCount(11)
                .contains("3 more closes look");
        assertThat(report()).contains("3 more closes look like a missing split");
    }

    @Test
    void theFirstCloseOnACarriedPriceNamesTheInstrument() {
        folder.file("closes.csv", TwoShareFolder.BASE_CLOSES + "2025-06-03,AAA,100", "2025-06-04,BBB,100");
        String warning = "2 closes rest on a carried price or rate, first on 2025-06-03: "
                + "50.00% of its value is carried from an earlier day (BBB)";

        assertThat(Outcome.of("calc", scratch).err()).contains("X: " + warning).doesNotContain("AAA");
        assertThat(report()).contains(warning + ".");
    }

    @Test
    void aRebalanceAndASplitThatLeaveTheDivisorAloneAreListed() {
        folder.closeOfAaa("50")
                .file(
                        "compositions.csv",
                        "date,basket,symbol,weight",
                        "2025-06-02,X,AAA,0.5",
                        "2025-06-02,X,BBB,0.5",
                        "2025-06-03,X,AAA,0.25",
                        "2025-06-03,X,BBB,0.75")
                .file(
                        "actions.csv",
                        "date,symbol,type,amount,held,new",
                        "2025-06-03,AAA,split,,1,2",
                        "2025-06-03,BBB,dividend,1,,",
                        "2025-06-03,OTHER,split,,1,2",
                        "2025-07-01,BBB,split,,1,2");

        assertThat(report())
                .contains(
                        "There are none. The divisor is",
                        "Applied: new composition (1), split (1).",
                        "2025-06-04 composition of 2025-06-03 2025-06-03 split of AAA (2 for 1)")
                .doesNotContain("OTHER", "split of BBB", "ordinary dividend (");
        folder.keys("return='gross'");
        assertThat(report()).contains("new composition (1), ordinary dividend (1), split (1).");
    }

    @Test
    void aRefusedActionIsNotListedAsApplied() {
        folder.closeOfAaa("50")
                .file(
                        "actions.csv",
                        "date,symbol,type,amount,held,new",
                        "2025-06-03,AAA,split,,1,2",
                        "2025-06-03,BBB,special_dividend,500,,",
                        "2025-06-03,OTHER,delete,,,");

        calc().refusal();

        assertThat(text()).contains("Applied: split (1).", "2025-06-03 split of AAA (2 for 1)");
    }

    @Test
    void theListOfWhatWasAppliedIsBounded() {
        List<LocalDate> days = LocalDate.of(2025, 6, 2)
                .datesUntil(LocalDate.of(2026, 1, 1))
                .filter(day -> day.getDayOfWeek().getValue() <= 5)
                .limit(111)
                .toList();
        folder.file(
                        "closes.csv",
                        "date,symbol,price",
                        days.stream().map(day -> rows(6, day + ",S%d,100")).collect(Collectors.joining("\n")))
                .file("compositions.csv", "date,basket,symbol,shares", rows(6, "2025-06-02,X,S%d,1"))
                .file(
                        "actions.csv",
                        "date,symbol,type,held,new",
                        days.stream()
                                .skip(1)
                                .map(day -> rows(6, day + ",S%d,split,100,101"))
                                .collect(Collectors.joining("\n")));

        assertThat(report())
                .contains(
                        "Applied: split (660).",
                        "split of S3 (101 for 100), and 2 more",
                        "85 earlier days",
                        "the latest 100 of 110 days",
                        days.get(11) + " split")
                .doesNotContain(days.get(10) + " split");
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
