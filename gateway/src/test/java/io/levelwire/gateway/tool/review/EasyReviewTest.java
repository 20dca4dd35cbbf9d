package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EasyReviewTest {
    private static final String DATE = "2025-03-07";
    private ReviewFixture fixture;

    @BeforeEach
    void open(@TempDir Path folder) {
        fixture = new ReviewFixture(folder, ReviewFixture.EASY)
                .add("A", 4, i -> "sector=agriculture")
                .add("M", 6, i -> "sector=Industry")
                .add("S", 12, i -> "");
    }

    @ParameterizedTest
    @CsvSource({
        "listed_days=60, listed_days=59, §5.1",
        "presence=0.85, presence=0.8499, §5.1",
        "distressed=false, distressed=true, §5.1",
        "company=C adtv=2001, company=C, §5.3 VI",
        "company=C, company=C adtv=9000 presence=0.5, §5.1",
        "adtv=1000.01, adtv=999.99, §5.3"
    })
    void screens(String inside, String outside, String rule) {
        gdp("10,30,60")
                .add("IN", "adtv=2000 " + inside)
                .add("OUT", "adtv=2000 " + outside)
                .review(DATE)
                .isDividedBy(rule);
    }

    @ParameterizedTest
    @CsvSource({"'1000,3000,6000', 2, 5, 8", "'999,2999,6002', 1, 4, 10", "'1,3000,6999', 1, 5, 9"})
    void roundsPlacesHalfUpAndBreaksTiesBySymbol(String sizes, int agriculture, int industry, int services) {
        assertThat(gdp(sizes).review(DATE).selected())
                .isEqualTo(Stream.of(
                                ReviewFixture.symbols("A", agriculture),
                                ReviewFixture.symbols("M", industry),
                                ReviewFixture.symbols("S", services))
                        .flatMap(Stream::of)
                        .toList());
    }

    @Test
    void keepsAnExcessInItsSector() {
        ReviewResult result =
                gdp("10,30,60").add("BIG", "adtv=2000 market_cap=99000").review(DATE);

        result.weighs("BIG", 0.2);
        result.weighs("S000", 0.4 / 7);
        result.weighs("M000", 0.06);
    }

    @Test
    void spreadsWhatAShortSectorCannotTake() {
        fixture.rows.subList(5, 10).clear();
        ReviewResult result = gdp("10,30,60").review(DATE);

        result.weighs("M000", 0.2);
        result.weighs("A000", 0.05 * 8 / 7);
        assertThat(result.err()).contains("industry has 5 places, and only 1 eligible");
    }

    @ParameterizedTest
    @CsvSource({
        "distressed, true, no candidate of sector agriculture",
        "market_cap, '', no constituent of agriculture",
        "sector, mining, sector is mining"
    })
    void refusesAnEmptySector(String column, String value, String cause) {
        fixture.rows.subList(0, 4).forEach(row -> row.put(column, value));
        assertThat(gdp("10,30,60").run("X", DATE, "--exclude-blanks").refusal()).contains(cause);
    }

    @Test
    void needsAGdpRelease() {
        assertThat(gdp("10,30,60").run("X", "2025-03-06").refusal()).contains("gdp.csv", "no release on or before");
    }

    @Test
    void schedulesAReleaseThatHasNoFiguresYet() {
        gdp("10,30,60").append("gdp.csv", "2025-05-30,,,");

        assertThat(Outcome.of("schedule", fixture.folder, "X", "--from", "2025-04-01", "--to", "2025-12-31")
                        .lines())
                .anyMatch(row -> row.startsWith("release,2025-05-30"));
        assertThat(fixture.review(DATE).selected()).hasSize(15);
        assertThat(fixture.run("X", "2025-05-30").refusal()).contains("2025-05-30 has no figures yet");
    }

    /** Each of the first three newcomers trades more than the successor, and has its own reason to be passed over. */
    @Test
    void replacesAConstituentByTheNextOfItsSector() {
        fixture.rows.get(0).put("presence", "0.1");
        ReviewResult result = gdp("10,30,60")
                .add("LINE", "company=S001 adtv=9000")
                .add("DISTRESSED", "distressed=true adtv=9000")
                .add("FACTORY", "sector=industry adtv=9000")
                .add("NEXT", "adtv=2000")
                .constituents("X", "A000", "M000", "S000", "S001")
                .append("closes.csv", "date,symbol,price", "2025-04-15,S000,20", "2025-04-15,NEXT,5")
                .review("2025-04-15", "--replace", "S000", "--apply");

        assertThat(result.selected()).containsExactly("A000", "M000", "NEXT", "S001");
        result.weighs("NEXT", 0.4);
        result.weighs("A000", 0.2);
        assertThat(fixture.folder.resolve("compositions-2025-04-15-X.csv"))
                .content()
                .contains("NEXT")
                .doesNotContain("S000");
    }

    @ParameterizedTest
    @CsvSource({"S005, is no constituent", "A000, no other candidate of sector agriculture"})
    void refusesAReplacementThatCannotBeMade(String symbol, String cause) {
        gdp("10,30,60").constituents("X", ReviewFixture.symbols("A", 4));
        assertThat(fixture.run("X", ReviewFixture.BASE_DATE, "--replace", symbol)
                        .refusal())
                .contains(cause);
    }

    private ReviewFixture gdp(String sizes) {
        return fixture.append("gdp.csv", "date,agriculture,industry,services", DATE + "," + sizes);
    }
}
