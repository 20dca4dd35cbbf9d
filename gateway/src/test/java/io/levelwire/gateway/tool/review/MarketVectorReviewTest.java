package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarketVectorReviewTest {
    private static final String DATE = "2025-02-28";
    private ReviewFixture fixture;

    @BeforeEach
    void open(@TempDir Path folder) {
        fixture = new ReviewFixture(folder, ReviewFixture.DOMESTIC)
                .add("D", 20, i -> "")
                .add("G", 20, i -> "revenue_brazil=0.1");
    }

    @ParameterizedTest
    @CsvSource({
        "incorporated=US revenue_brazil=0.5, incorporated=US revenue_brazil=0.4999, §1.1.1",
        "security_type=unit, security_type=fii, §1.1.2",
        "cannabis=false, cannabis=true, §1.1.2",
        "investable=true, investable=false, §1.1.2",
        "exchange_country=br, exchange_country=US, §1.1.3",
        "collateral=true, collateral=false, §1.2.1",
        "free_float=0.1, free_float=0.0999, §1.2.1",
        "market_cap=150000001, market_cap=150000000, §1.2.1",
        "adtv=5000000, adtv=4999999, §1.2.1",
        "adtv_1=5000000, adtv_1=4999999, §1.2.1",
        "adtv_2=5000000, adtv_2=4999999, §1.2.1",
        "monthly_shares=250000, monthly_shares=249999, §1.2.1",
        "monthly_shares_1=250000, monthly_shares_1=249999, §1.2.1",
        "monthly_shares_2=250000, monthly_shares_2=249999, §1.2.1",
        "listed=2025-01-31 adtv_1= monthly_shares_2=, listed=2025-02-03, §1.2.2",
        "listed=2024-08-01 adtv_2=0, listed=2024-07-31 adtv_2=0, §1.2.1",
        "listed=2025-01-02 adtv=5000000, listed=2025-01-02 adtv=4999999, §1.2.2",
        "listed=2025-01-02 monthly_shares=250000, listed=2025-01-02 monthly_shares=249999, §1.2.2",
        "company=C shares=1001, company=C, §1.3.1",
        "isin=Z adtv=9000001, isin=Z shares=2000, §1.3.2",
        "revenue_brazil=0.5, revenue_brazil=0.4999 assets_brazil=1, §2.2",
        "revenue_brazil= assets_brazil=0.5, revenue_brazil= assets_brazil=0.4999, §2.2",
        "holding=true holdings_revenue_brazil=0.5 holdings_assets_brazil=0, holding=true holdings_assets_brazil=0.4 holdings_incorporated_brazil=1, §2.2",
        "holding=true holdings_incorporated_brazil=0.5, holding=true holdings_incorporated_brazil=0.4999, §2.2"
    })
    void screensNewcomers(String inside, String outside, String rule) {
        fixture.add("IN", inside).add("OUT", outside).review(DATE).isDividedBy(rule);
    }

    /** The constituents are those of one index, and the review is of the same or the other. */
    @ParameterizedTest
    @CsvSource({
        "X, Y, incorporated=US revenue_brazil=0.25, incorporated=US revenue_brazil=0.2499, §1.1.1",
        "X, X, free_float=0.05, free_float=0.0499, §1.2.1",
        "Y, X, market_cap=75000001, market_cap=75000000, §1.2.1",
        "X, X, adtv=0 adtv_1=2500000 adtv_2=2500000, adtv=0 adtv_1=2499999, §1.2.1",
        "X, X, adtv=0 adtv_1=2500000 adtv_2=3000000 monthly_shares=0 monthly_shares_1=0 monthly_shares_2=0, adtv=0 adtv_1=2500000 adtv_2=2999999 monthly_shares=0 monthly_shares_1=0 monthly_shares_2=0, §1.2.1",
        "X, X, adtv=0 adtv_1=2500000 adtv_2=2500000 monthly_shares=0 monthly_shares_1=200000 monthly_shares_2=0, adtv=0 adtv_1=2500000 adtv_2=2500000 monthly_shares=0 monthly_shares_1=199999 monthly_shares_2=0, §1.2.1",
        "X, X, revenue_brazil=0.45, revenue_brazil=0.4499, §2.2",
        "X, Y, revenue_brazil=0.4499, revenue_brazil=0.45, §2.2",
        "Y, Y, revenue_brazil=0.55, revenue_brazil=0.5501, §2.2",
        "Y, X, revenue_brazil=0.5501, revenue_brazil=0.55, §2.2"
    })
    void screensConstituents(String heldBy, String reviewed, String inside, String outside, String rule) {
        fixture.add("IN", inside).add("OUT", outside).constituents(heldBy, "IN", "OUT");
        ReviewResult.of(fixture.run(reviewed, DATE)).isDividedBy(rule);
    }

    @ParameterizedTest
    @CsvSource({"shares=1249, OLD, NEW", "shares=1250, NEW, OLD", "shares=2000 adtv=4999999, OLD, NEW"})
    void changesShareClassForAQuarterMore(String challenger, String chosen, String other) {
        fixture.add("OLD", "company=C revenue_brazil=0.46")
                .add("NEW", "company=C revenue_brazil=0.46 " + challenger)
                .constituents("X", "OLD");
        assertThat(fixture.review(DATE).selected()).contains(chosen).doesNotContain(other);
    }

    @Test
    void fillsAnIndexUpToTwentyWithTheNearest() {
        fixture.rows.remove(39);
        assertThat(fixture.run("X", DATE).refusal()).contains("only 39 companies", "needs 20");

        fixture.add("NEAR", "revenue_brazil=0.8");
        assertThat(fixture.review(DATE).selected()).containsExactly(ReviewFixture.symbols("D", 20));
        assertThat(ReviewResult.of(fixture.run("Y", DATE)).selected())
                .hasSize(20)
                .contains("NEAR");
    }

    @ParameterizedTest
    @CsvSource({"revenue_ttm=150, 90", "revenue_ttm= revenue_annual=50, 30", "revenue_ttm=-5, 0", "revenue_ttm=, 0"})
    void blendsThreeFactors(String revenue, double exposedRevenue) {
        fixture.add("A", "shares=2000 revenue_brazil=0.6 " + revenue)
                .review(DATE)
                .weighs("A", 0.5 * 2 / 22 + 0.25 * exposedRevenue / (1800 + exposedRevenue) + 0.25 * 0.6 / 18.6);
    }

    /** Ten caps of 2.5% and ten of 8% come to 105%; eleven and nine to 99.5%. */
    @ParameterizedTest
    @CsvSource({"1, 0.5, 0.08", "1, 0.4999, 0.025", "10, 0.47, 0.025", "11, 0.47, 0.05"})
    void capsByExposure(int count, String exposure, double cap) {
        fixture.rows.subList(0, count).forEach(row -> row.put("revenue_brazil", exposure));
        fixture.rows.get(0).put("shares", "900000");
        fixture.constituents("X", ReviewFixture.symbols("D", 20)).review(DATE).weighs("D000", cap);
    }

    @Test
    void leavesOutAConstituentWithoutACompanyOnRequest() {
        fixture.add("IN", "").add("OUT", "company=").constituents("X", "OUT");
        fixture.review(DATE, "--exclude-blanks").isDividedBy("company is blank");
    }

    @Test
    void refusesAFreeFloatInPercent() {
        assertThat(fixture.add("A", "free_float=45").run("X", DATE).refusal())
                .contains("universe.csv:42", "free_float is 45");
    }

    /** One has split, and the other's last close is older than the universe. */
    @Test
    void weighsAtTheWeightingDayPerShareOfTheUniverse() throws IOException {
        ReviewResult result = fixture.append("actions.csv", "date,symbol,type,held,new", "2025-03-10,D000,split,1,2")
                .append(
                        "closes.csv",
                        "date,symbol,price",
                        "2025-01-02,D001,3",
                        "2025-03-12,D000,5",
                        "2025-03-12,D002,20",
                        "2025-03-13,D002,99")
                .review(DATE, "--apply");

        result.weighs("D000", 0.5 / 21 + 0.025);
        result.weighs("D001", 0.5 / 21 + 0.025);
        result.weighs("D002", 1.0 / 21 + 0.025);
        assertThat(Files.readAllLines(fixture.folder.resolve("compositions-2025-03-21-X.csv")))
                .anyMatch(row -> row.matches(".*,D002,2025-02-28,1000,0.50?,0.7439024390243902"));
        assertThat(fixture.folder.resolve("compositions-2025-03-21-Y.csv"))
                .content()
                .contains("G019");
    }

    @Test
    void keepsIndexSharesAndConstituentsInJune() {
        fixture.rows.get(0).put("shares", "4000");
        fixture.rows.get(0).put("collateral", "false");
        ReviewResult result = fixture.constituents("X", "D000", "D001")
                .constituents("Y", "G000")
                .review("2025-05-30", "--apply");

        result.weighs("D000", 0.5);
        result.weighs("D001", 0.5);
        assertThat(fixture.folder.resolve("compositions-2025-06-20-X.csv"))
                .content()
                .containsPattern("D000,2025-05-30,4000,0.50?,0.50*,true\n")
                .containsPattern("D001,2025-05-30,1000,0.50?,2(\\.0*)?,true\n");
    }

    @Test
    void givesTheBufferToEveryShareClassOfAConstituent() {
        String foreign = "incorporated=US revenue_brazil=0.3 ";
        fixture.add("OLD", foreign + "company=C")
                .add("IN", foreign + "company=C shares=2000")
                .add("OUT", foreign);
        ReviewResult.of(fixture.constituents("Y", "OLD").run("Y", DATE)).isDividedBy("§1.1.1");
    }

    @Test
    void roundsAFreeFloatBeforeItWeighs() {
        fixture.add("A", "free_float=0.504").review(DATE).weighs("A", 1.0 / 21);
    }

    /** The value is that of the company on the weighting day, in units of any other's. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        rights,,1,1,5 | 7.5 | 1.5
        rights,,1,1,5 | | 1.5
        rights,,1,1,12 | 10 | 1
        stock_dividend,,2,1, | 8 | 1.2
        shares,1500,,, | 10 | 1.5
        free_float,0.75,,, | 10 | 1.5
        """)
    void appliesTheActionsUpToTheWeightingDayToSharesAndPrices(String action, String close, double value) {
        fixture.append("actions.csv", "date,symbol,type,amount,held,new,price", "2025-03-06,D000," + action)
                .append("closes.csv", "date,symbol,price", DATE + ",D000,10", "2025-03-12,D001,10")
                .append("closes.csv", close == null ? "" : "2025-03-12,D000," + close)
                .review(DATE)
                .weighs("D000", 0.5 * value / (19 + value) + 0.025);
    }

    /** Only the universe says that D000 trades in euros. Converted into another currency, the offer would be above its price. */
    @Test
    void takesAnOfferInTheCurrencyThatTheUniverseGives() {
        fixture.rows.get(0).put("currency", "EUR");
        fixture.append("actions.csv", "date,symbol,type,held,new,price,currency", "2025-03-06,D000,rights,1,1,5,EUR")
                .append("closes.csv", "date,symbol,price", DATE + ",EUR/USD,4", DATE + ",BRL/USD,1", DATE + ",D000,10")
                .append("closes.csv", "2025-03-12,D000,7.5", "2025-03-12,D001,10")
                .review(DATE)
                .weighs("D000", 0.5 * 1.5 / 20.5 + 0.025);
    }

    /** D000 doubles once the review is in force, which adds its weight to the level. */
    @Test
    void holdsTheCapThroughARightsIssue() {
        fixture.rows.get(0).put("shares", "900000");
        fixture.constituents("X", ReviewFixture.symbols("D", 20))
                .constituents("Y", ReviewFixture.symbols("G", 20))
                .append("actions.csv", "date,symbol,type,held,new,price", "2025-03-06,D000,rights,1,1,5")
                .append(
                        "closes.csv",
                        "date,symbol,price",
                        DATE + ",D000,10",
                        "2025-03-12,D000,7.5",
                        "2025-03-25,D000,15")
                .review(DATE, "--apply");

        assertThat(Outcome.of("calc", fixture.folder).lines()).anyMatch(row -> row.startsWith("2025-03-25,X,1080.00,"));
    }

    @Test
    void leavesOutACompanyThatIsGoneByTheWeightingDay() {
        fixture.add("IN", "")
                .add("OUT", "")
                .append("actions.csv", "date,symbol,type", "2025-03-06,OUT,delete")
                .review(DATE)
                .isDividedBy("§5.4");
    }
}
