package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolactiveReviewTest {
    private static final String FEBRUARY = "2025-02-14";
    private static final String MAY = "2025-05-16";
    private Desk desk;

    @BeforeEach
    void open(@TempDir Path folder) {
        desk = new Desk(folder, Desk.SOLACTIVE);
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
        "structure=reit, structure=Closed-end fund, (6)"
    })
    void screensNewcomers(String inside, String outside, String rule) {
        desk.add("IN", inside).add("OUT", outside).review(FEBRUARY).isDividedBy("§2.1 " + rule);
    }

    @ParameterizedTest
    @CsvSource({"dividends=3.0001, dividends=3, (2)", "dividends=25, adtv=999999, (4)"})
    void screensMembers(String inside, String outside, String rule) {
        desk.add("IN", inside)
                .add("OUT", outside)
                .members("X", "IN", "OUT")
                .review(FEBRUARY)
                .isDividedBy("§2.1 " + rule);
    }

    @Test
    void weightsTheTopHundredEqually() {
        Result result = ranked(101).review(FEBRUARY);

        assertThat(result.selected()).containsExactly(Desk.symbols("N", 100));
        result.weighs("N099", 0.01);
    }

    @Test
    void keepsAMemberWithinTheTopTwoHundred() {
        assertThat(ranked(201).members("X", "N199", "N200").review(FEBRUARY).selected())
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
    void ranksAMemberThatCutsItsDividendAgainstNewcomers(String member, String holder) {
        Result result = desk.add("M", 99, i -> "")
                .add("A", member)
                .add("NEW", "dividends=12")
                .add("GLOOMY", "dividends=19 negative_outlook=true")
                .members(
                        "X",
                        Stream.concat(Stream.of("A"), Stream.of(Desk.symbols("M", 99)))
                                .toArray(String[]::new))
                .review(MAY);

        assertThat(result.selected()).hasSize(100);
        result.weighs(holder, 0.01);
    }

    @Test
    void sharesTheWeightOfDeletionsAmongAdditions() {
        Result result = desk.add("A", "")
                .add("B", "negative_outlook=true")
                .add("C", "negative_outlook=true")
                .add("N", 3, i -> "")
                .members("X", "A", "B", "C")
                .append("closes.csv", "date,symbol,price", "2022-01-04,A,30", "2022-01-04,B,10", "2022-01-04,C,10")
                .review(MAY);

        result.weighs("A", 0.6);
        result.weighs("N002", 0.4 / 3);
    }

    @Test
    void changesNothingUnlessAMemberLeaves() {
        Result result = desk.add("A", "dividend_cut=0.5")
                .add("NEW", "dividends=12")
                .members("X", "A")
                .review(MAY, "--apply");

        assertThat(result.selected()).containsExactly("A");
        assertThat(desk.folder).isDirectoryNotContaining("glob:**/compositions-2025*");
    }

    @Test
    void takesReplacementsFromTheTopTwoHundredOnly() {
        ranked(201).rows.subList(0, 199).forEach(row -> row.put("negative_outlook", "true"));
        assertThat(desk.members("X", Desk.symbols("N", 199)).review(MAY).selected())
                .containsExactly("N199");
    }

    @ParameterizedTest
    @CsvSource({"tax=15, tax is 15", "tax=, tax is blank for A"})
    void refusesAnInvalidOrBlankTax(String changes, String cause) {
        assertThat(desk.add("A", changes).run("X", FEBRUARY).refusal()).contains(cause);
    }

    private Desk ranked(int count) {
        return desk.add("N", count, i -> "dividends=" + BigDecimal.valueOf(1500 - i, 2));
    }
}
