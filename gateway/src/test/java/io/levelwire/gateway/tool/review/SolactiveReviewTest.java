package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolactiveReviewTest {
    private static final String FEBRUARY = "2025-02-14";
    private static final String MAY = "2025-05-16";
    private ReviewFixture fixture;

    @BeforeEach
    void open(@TempDir Path folder) {
        fixture = new ReviewFixture(folder, ReviewFixture.SOLACTIVE);
    }

    @ParameterizedTest
    @CsvSource({
        "market=emerging, market=frontier, (1)",
        "exchange_country=HK, exchange_country=CN, (1)",
        "exchange_country=ID, exchange_country=IN, (1)",
        "exchange_country=BR, exchange_country=AR, (1)",
        "investable=true, investable=false, (1)",
        "dividends=6.0001, dividends=6, (2)",
        "dividends=19.9999, dividends=20, (2)",
        "dividends=8 tax=0.2499, dividends=8 tax=0.25, (2)",
        "float_market_cap=500000000, float_market_cap=499999999, (3)",
        "adtv=1000000, adtv=999999, (4)",
        "negative_outlook=false, negative_outlook=true, (5)",
        "structure=reit, structure=Closed-end fund, (6)",
        "structure=Real Estate Investment Trust, structure=Royalty Trust, (6)",
        "structure=Corp., structure=closed end fund, (6)",
        "structure=PLC, structure=MLP, (6)",
        "structure=S.A., structure=L.P., (6)",
        "structure=REITs, structure=Business Development Company, (6)",
        "exchange_country=Indonesia, exchange_country=India, (1)",
        "exchange_country=HKG, exchange_country=CHN, (1)",
        "market=Emerging Markets, market=FM, (1)"
    })
    void screensNewcomers(String inside, String outside, String rule) {
        fixture.add("IN", inside).add("OUT", outside).review(FEBRUARY).isDividedBy("§2.1 " + rule);
    }

    @ParameterizedTest
    @CsvSource({"dividends=3.0001, dividends=3, (2)", "dividends=25, adtv=999999, (4)"})
    void screensConstituents(String inside, String outside, String rule) {
        fixture.add("IN", inside)
                .add("OUT", outside)
                .constituents("X", "IN", "OUT")
                .review(FEBRUARY)
                .isDividedBy("§2.1 " + rule);
    }

    @Test
    void weightsTheTopHundredEqually() {
        ReviewResult result = ranked(101).review(FEBRUARY);

        assertThat(result.selected()).containsExactly(ReviewFixture.symbols("N", 100));
        result.weighs("N099", 0.01);
    }

    @Test
    void keepsAConstituentWithinTheTopTwoHundred() {
        assertThat(ranked(201)
                        .constituents("X", "N199", "N200")
                        .review(FEBRUARY)
                        .selected())
                .hasSize(100)
                .contains("N098", "N199")
                .doesNotContain("N099", "N200");
    }

    @ParameterizedTest
    @CsvSource({
        "dividend_cut=0.1999 dividends=1 adtv=1, A",
        "dividend_cut=0.2 dividends=11.99, NEW",
        "dividend_cut=0.2 dividends=12.01, A",
        "dividend_cut=0.2 dividends=15 indicated_dividends=11, NEW",
        "negative_outlook=true dividends=15, NEW"
    })
    void ranksAConstituentThatCutsItsDividendAgainstNewcomers(String constituent, String holder) {
        ReviewResult result = fixture.add("M", 99, i -> "")
                .add("A", constituent)
                .add("NEW", "dividends=12")
                .constituents(
                        "X",
                        Stream.concat(Stream.of("A"), Stream.of(ReviewFixture.symbols("M", 99)))
                                .toArray(String[]::new))
                .review(MAY);

        assertThat(result.selected()).hasSize(100);
        result.weighs(holder, 0.01);
    }

    @Test
    void sharesTheWeightOfDeletionsAmongAdditions() {
        ReviewResult result = fixture.add("A", "")
                .add("B", "negative_outlook=true")
                .add("C", "negative_outlook=true")
                .add("N", 3, i -> "")
                .constituents("X", "A", "B", "C")
                .append("closes.csv", "date,symbol,price", "2022-01-04,A,30", "2022-01-04,B,10", "2022-01-04,C,10")
                .review(MAY);

        result.weighs("A", 0.6);
        result.weighs("N002", 0.4 / 3);
    }

    @Test
    void changesNothingUnlessAConstituentLeaves() {
        ReviewResult result = fixture.add("A", "dividend_cut=0.5")
                .add("NEW", "dividends=12")
                .constituents("X", "A")
                .review(MAY, "--apply");

        assertThat(result.selected()).containsExactly("A");
        assertThat(fixture.folder).isDirectoryNotContaining("glob:**/compositions-2025*");
    }

    @Test
    void takesReplacementsFromTheTopTwoHundredOnly() {
        ranked(201).rows.subList(0, 199).forEach(row -> row.put("negative_outlook", "true"));
        assertThat(fixture.constituents("X", ReviewFixture.symbols("N", 199))
                        .review(MAY)
                        .selected())
                .containsExactly("N199");
    }

    @ParameterizedTest
    @CsvSource({"tax=15, tax is 15", "tax=, tax is blank for A"})
    void refusesAnInvalidOrBlankTax(String changes, String cause) {
        assertThat(fixture.add("A", changes).run("X", FEBRUARY).refusal()).contains(cause);
    }

    @Test
    void asksNoOutlookOfANewcomerBetweenAnnualReviews() {
        fixture.add("A", "").add("B", "negative_outlook=true").add("NEW", "negative_outlook=true");
        assertThat(fixture.constituents("X", "A", "B").review(MAY).selected()).containsExactly("A", "NEW");
    }

    @ParameterizedTest
    @CsvSource({
        "dividend_cut=-50%, dividend_cut is -0.5",
        "dividend_cut=50, dividend_cut is 50",
        "exchange_country=Indai, Indai"
    })
    void refusesAnImpossibleCutOrCountry(String changes, String cause) {
        assertThat(fixture.add("A", changes)
                        .constituents("X", "A")
                        .run("X", MAY)
                        .refusal())
                .contains("universe.csv:2", cause);
    }

    @Test
    void reportsAnUnknownWordUntilTheIndexDefinesIt() {
        ReviewResult unknown =
                fixture.add("IN", "").add("OUT", "structure=Kommandit").review(FEBRUARY);
        unknown.isDividedBy("§2.1 (6)");
        assertThat(unknown.err()).contains("universe.csv:3", "kommandit", "index.review.words.structure");

        ReviewResult known = fixture.append("indices.toml", "review.words.structure.corporation = ['Kommandit']")
                .review(FEBRUARY);
        assertThat(known.selected()).containsExactly("IN", "OUT");
        assertThat(known.err()).doesNotContain("not known");
    }

    @Test
    void namesAllMissingColumnsAtOnce() {
        fixture.add("A", "")
                .rows
                .get(0)
                .keySet()
                .removeAll(List.of("market", "structure", "tax", "adtv", "dividend_cut"));
        assertThat(fixture.run("X", FEBRUARY).refusal())
                .contains("the columns adtv, market, structure, tax are missing", "history to work out adtv");
    }

    private ReviewFixture ranked(int count) {
        return fixture.add("N", count, i -> "dividends=" + BigDecimal.valueOf(1500 - i, 2));
    }
}
