package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BdrxReviewTest {
    private static final String DATE = "2025-04-30";
    private ReviewFixture fixture;

    @BeforeEach
    void open(@TempDir Path folder) {
        fixture = new ReviewFixture(folder, ReviewFixture.BDRX).add("F", 8, i -> "");
    }

    @ParameterizedTest
    @CsvSource({
        "2025-04-30, backing=ADR, backing=etf, §3",
        "2025-04-30, sponsored=false, sponsored=true, §4.1",
        "2025-04-30, market_maker=true, market_maker=false, §4.2",
        "2022-08-15, presence=0.60, presence=0.5999, §4.3",
        "2022-08-16, presence=0.95, presence=0.9499, §4.3",
        "2025-04-30, average_price=1, average_price=0.9999, §4.4",
        "2025-04-30, distressed=false, distressed=true, §5.2"
    })
    void screens(String date, String inside, String outside, String rule) {
        fixture.add("IN", inside).add("OUT", outside).review(date).isDividedBy(rule);
    }

    @ParameterizedTest
    @CsvSource({"1999, 0.1999199919991999, false", "2000, 0.2, false", "2001, 0.2, true"})
    void capsAboveAFifth(int shares, double weight, boolean capped) {
        ReviewResult result = fixture.add("A", "company_shares=" + shares).review(DATE);

        result.weighs("A", weight);
        assertThat(result.reasons().get("A").contains("capped")).isEqualTo(capped);
    }

    @Test
    void capsAgainWhenAnExcessLiftsAnotherOverTheCap() {
        ReviewResult result =
                fixture.add("A", "shares_per_bdr=0.01").add("B", "price=30").review(DATE);

        result.weighs("B", 0.2);
        result.weighs("F000", 0.075);
    }

    @Test
    void needsFiveConstituentsForItsCap() {
        fixture.rows.subList(4, 8).clear();
        assertThat(fixture.run("X", DATE).refusal()).contains("4 constituents with a cap of 0.2");
        fixture.add("A", "price=7777").review(DATE).weighs("F000", 0.2);
    }

    @ParameterizedTest
    @CsvSource({
        "F000, price=10, duplicate of line 2",
        "A, presence=, presence is blank for A",
        "A, company_shares=, company_shares is blank for A",
        "A, presence=50, presence is 50",
        "A, price=-1, below zero",
        "A, shares_per_bdr=0, divides by zero",
        "A, price=ten, ten",
        "A, sponsored=perhaps, perhaps"
    })
    void refusesABadRowAtItsLine(String symbol, String changes, String cause) {
        assertThat(fixture.add(symbol, changes).run("X", DATE).refusal()).contains("universe.csv:10", cause);
    }

    @Test
    void namesAMissingColumn() {
        fixture.rows.forEach(row -> row.remove("market_maker"));
        assertThat(fixture.run("X", DATE, "--exclude-blanks").refusal()).contains("the column market_maker is missing");
    }

    @Test
    void namesTheBlankColumnsThatExcludeEveryCandidate() {
        fixture.rows.forEach(row -> row.remove("presence"));
        assertThat(fixture.run("X", DATE, "--exclude-blanks").refusal()).contains("no candidate", "without presence");
    }

    @Test
    void leavesOutABlankOnRequest() {
        fixture.add("IN", "")
                .add("OUT", "price=")
                .review(DATE, "--exclude-blanks")
                .isDividedBy("price is blank");
    }
}
