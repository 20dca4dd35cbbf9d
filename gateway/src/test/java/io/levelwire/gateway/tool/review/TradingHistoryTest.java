package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A candidate that is left out has the measure in its reason. */
class TradingHistoryTest {
    private static final String DATE = "2025-02-14";

    @TempDir
    Path folder;

    /** The 60 days before the review have 40 sessions in New York, and A trades on the last nine. */
    @ParameterizedTest
    @CsvSource({"presence=, presence is 0.225", "adtv=, adtv of 90"})
    void averagesOverSessionsBeforeTheReviewDate(String blank, String measure) {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.EASY)
                .add("S", 5, i -> "")
                .add("M", 5, i -> "sector=industry")
                .add("F", 5, i -> "sector=agriculture")
                .add("A", blank)
                .append("gdp.csv", "date,agriculture,industry,services", DATE + ",1,1,1");

        assertThat(volumes(fixture, "2024-12-16", "2025-02-03", "400,1")
                        .review(DATE)
                        .reasons()
                        .get("A"))
                .contains(measure);
    }

    @Test
    void hasNoValueBeforeTheVolumesBegin() {
        ReviewFixture fixture = volumes(
                new ReviewFixture(folder, ReviewFixture.BDRX).add("A", "presence="), "2024-06-03", "2024-06-03", "1,1");
        assertThat(fixture.run("X", DATE).refusal()).contains("presence is blank for A", "history");
    }

    @Test
    void findsAPennyStockByValueOverQuantity() {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.BDRX)
                .add("F", 5, i -> "")
                .add("A", "average_price=");
        assertThat(volumes(fixture, "2024-06-03", "2025-02-03", "99,100")
                        .review(DATE)
                        .reasons()
                        .get("A"))
                .contains("average_price is 0.99");
    }

    @Test
    void averagesANewListingOverItsOwnDaysInDollars() {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.DOMESTIC)
                .add("D", 40, i -> "")
                .add("A", "adtv= listed=2025-01-20")
                .append("closes.csv", "date,symbol,price", "2025-02-13,USD/BRL,5");

        assertThat(volumes(fixture, "2024-06-03", "2025-01-20", "1000,1")
                        .review(DATE)
                        .reasons()
                        .get("A"))
                .contains("adtv is 200");
    }

    @ParameterizedTest
    @CsvSource({"'2025-02-13,A,-1,1', below zero", "'2025-02-13,A,2,1', another value", "'2025-02-13,B,,1', value"})
    void refusesABadVolume(String row, String cause) {
        ReviewFixture fixture = volumes(
                new ReviewFixture(folder, ReviewFixture.BDRX).add("A", "presence="), "2025-02-13", "2025-02-13", "1,1");
        assertThat(fixture.append("volumes.csv", row).run("X", DATE).refusal()).contains("volumes.csv:5", cause);
    }

    /** (4 / 2 + 1 + 0.5) / 100. */
    @Test
    void sumsAYearOfOrdinaryDividendsAdjustedForSplits() {
        ReviewFixture fixture = dividends(
                DATE,
                "2024-02-15,A,dividend,50,,,,",
                "2024-02-16,A,dividend,4,,,,",
                "2024-06-03,A,split,,1,2,,",
                "2024-07-01,A,special_dividend,50,,,,",
                "2024-08-01,A,dividend,1,,,d1,",
                "2024-08-01,A,dividend,1,,,d1,",
                "2024-09-03,A,dividend,50,,,,OTHER",
                "2025-02-14,A,dividend,0.5,,,,",
                "2025-02-17,A,dividend,50,,,,");
        fixture.append(
                "indices.toml",
                "[[index]]",
                "id = 'OTHER'",
                "methodology = 'b3-bdrx'",
                "base_date = 2025-06-02",
                "base_level = 1");
        assertThat(fixture.review(DATE).reasons().get("A")).contains("net_yield is 0.035");
    }

    @ParameterizedTest
    @CsvSource({"2025-02-14, ''", "2025-02-12, 1"})
    void hasNoYieldFromAnUnknownAmountOrAShortHistory(String lastClose, String amount) {
        assertThat(dividends(lastClose, "2024-08-01,A,dividend," + amount + ",,,,")
                        .run("X", DATE)
                        .refusal())
                .contains("dividends is blank for A");
    }

    @Test
    void countsADividendAsItWasConfirmed() {
        ReviewFixture fixture = dividends(DATE, "2024-08-01,A,dividend,,,,,")
                .append(
                        "actions-later.csv",
                        "date,symbol,type,amount,corrects",
                        "2024-09-03,A,dividend_correction,2,2024-08-01");
        assertThat(fixture.review(DATE).reasons().get("A")).contains("net_yield is 0.02");
    }

    /** One dollar under the old symbol, and one euro at the fixing before its ex-date. */
    @Test
    void sumsDividendsOfAFormerSymbolAndOfAnotherCurrency() {
        ReviewFixture fixture = dividends(DATE, "2024-08-01,OLD,dividend,1,,,,")
                .append(
                        "actions-later.csv",
                        "date,symbol,type,amount,other,currency",
                        "2024-09-03,OLD,rename,,A,",
                        "2024-10-02,A,dividend,1,,EUR")
                .append("closes-fx.csv", "date,symbol,price", "2024-10-01,EUR/USD,2", "2024-10-02,EUR/USD,5");
        assertThat(fixture.review(DATE).reasons().get("A")).contains("net_yield is 0.03");
    }

    @Test
    void keepsAConstituentWhoseSymbolHasChangedSinceTheLastClose() {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.BDRX)
                .add("F", 5, i -> "")
                .add("A", "")
                .constituents("X", "OLD")
                .append("actions.csv", "date,symbol,type,other", DATE + ",OLD,rename,A");
        assertThat(fixture.review(DATE).reasons().get("A")).containsPattern("^.?kept");
    }

    @ParameterizedTest
    @CsvSource({"2024-09-03, 0.03", "2024-09-04, 0.01"})
    void countsADividendUnderAFormerSymbolUntilAnotherCompanyTradesUnderIt(String lastClose, String netYield) {
        ReviewFixture fixture = dividends(DATE, "2024-08-01,OLD,dividend,1,,,,")
                .append(
                        "actions-later.csv",
                        "date,symbol,type,amount,other",
                        "2024-09-03,OLD,rename,,A",
                        "2024-10-02,OLD,dividend,2,")
                .append("closes-old.csv", "date,symbol,price", lastClose + ",OLD,100");
        assertThat(fixture.review(DATE).reasons().get("A")).contains("net_yield is " + netYield);
    }

    @Test
    void countsWhatWasTradedUnderAFormerSymbol() {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.SOLACTIVE)
                .add("IN", "")
                .add("OUT", "adtv=")
                .append("actions.csv", "date,symbol,type,other", "2025-01-02,OLD,rename,OUT")
                .append("volumes.csv", "date,symbol,value");
        weekdays(fixture, "2024-11-01", DATE, day -> day.getYear() == 2024 ? "OLD,500000" : "OUT,500000");
        fixture.review(DATE).isDividedBy("adtv is 500000");
    }

    /** Three cycles began on 6 May 2024. A lacks the 13 sessions from then to 22 May, of the 246 up to the review. */
    @ParameterizedTest
    @CsvSource({"2024-05-22, ^.?added", "2024-05-23, presence is 0.947"})
    void countsPresenceFromTheFirstDayOfTheThirdLastCycle(String firstTrade, String reason) {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.BDRX)
                .add("F", 5, i -> "")
                .add("A", "presence=");
        fixture.append("volumes.csv", "date,symbol,value,quantity", "2024-05-06,Z,1,1");
        weekdays(fixture, firstTrade, "2025-04-30", day -> "A,1,1");

        assertThat(fixture.review("2025-04-30").reasons().get("A")).containsPattern(reason);
    }

    /** Hong Kong is shut on Mondays here. Its other security shows that it was open on the Fridays that OUT missed. */
    @Test
    void averagesOverTheDaysOnWhichTheExchangeTraded() {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.SOLACTIVE)
                .add("US", "adtv=")
                .add("IN", "adtv= exchange_country=HK")
                .add("OUT", "adtv= exchange_country=HK")
                .append("volumes.csv", "date,symbol,value");
        weekdays(fixture, "2024-11-01", DATE, day -> "US,1000000");
        weekdays(fixture, "2024-11-01", DATE, day -> day.getDayOfWeek() == DayOfWeek.MONDAY ? "" : "IN,1000000");
        weekdays(fixture, "2024-11-01", DATE, day -> day.getDayOfWeek().getValue() % 4 == 1 ? "" : "OUT,1000000");

        fixture.review(DATE).isDividedBy("adtv is 750000");
    }

    /** The value is 500,000 dollars on every day, though the euro's fixing doubles. */
    @Test
    void convertsTradedValueAtTheFixingOfEachDay() {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.SOLACTIVE)
                .add("IN", "")
                .add("OUT", "adtv= currency=EUR")
                .append("closes.csv", "date,symbol,price", "2024-11-01,EUR/USD,1", "2025-01-01,EUR/USD,2")
                .append("volumes.csv", "date,symbol,value");
        weekdays(fixture, "2024-11-01", DATE, day -> day.getYear() == 2024 ? "OUT,500000" : "OUT,250000");

        fixture.review(DATE).isDividedBy("adtv is 500000");
    }

    /** B3 had 22 sessions in April 2024, 23 in July and 19 in November. */
    @ParameterizedTest
    @CsvSource({
        "2024-11, monthly_shares is 19000",
        "2024-07, monthly_shares_1 is 23000",
        "2024-04, monthly_shares_2 is 22000"
    })
    void findsTheLowestMonthOfSix(YearMonth thin, String measure) {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.DOMESTIC)
                .add("D", 40, i -> "")
                .add("IN", "revenue_brazil=1")
                .add("OUT", "monthly_shares= monthly_shares_1= monthly_shares_2=")
                .append("volumes.csv", "date,symbol,value,quantity");
        weekdays(
                fixture,
                "2024-01-02",
                "2025-02-28",
                day -> YearMonth.from(day).equals(thin) ? "OUT,1,1000" : "OUT,1,20000");

        fixture.review("2025-02-28").isDividedBy(measure);
    }

    /** A has paid 1 in each of three quarters. If it has cut that, it loses its place to the higher yield of NEW. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2025-03-03,A,dividend,0.81,, | A
        2025-03-03,A,dividend,0.8,, | NEW
        2025-03-03,A,dividend,2,, | A
        2025-01-06,A,split,,1,2 2025-03-03,A,dividend,0.5,, | A
        2025-03-03,A,special_dividend,1,, | NEW
        """)
    void worksOutADividendCut(String actions, String holder) {
        String[] others = ReviewFixture.symbols("M", 99);
        ReviewResult result = new ReviewFixture(folder, ReviewFixture.SOLACTIVE)
                .add("M", 99, i -> "")
                .add("A", "dividend_cut=")
                .add("NEW", "dividends=12")
                .constituents(
                        "X", Stream.concat(Stream.of("A"), Stream.of(others)).toArray(String[]::new))
                .append("closes.csv", "date,symbol,price", "2025-05-16,A,10")
                .append("actions.csv", "date,symbol,type,amount,held,new", "2024-06-03,A,dividend,1,,")
                .append("actions.csv", "2024-09-03,A,dividend,1,,", "2024-12-02,A,dividend,1,,")
                .append("actions.csv", actions.split(" ", -1))
                .review("2025-05-16");

        assertThat(result.selected()).hasSize(100).contains(holder);
    }

    /** Adds a row of volumes for each weekday of a span for which the function gives cells. */
    private static void weekdays(ReviewFixture fixture, String first, String last, Function<LocalDate, String> cells) {
        fixture.append(
                "volumes.csv",
                LocalDate.parse(first)
                        .datesUntil(LocalDate.parse(last).plusDays(1))
                        .filter(day -> day.getDayOfWeek().getValue() <= 5
                                && !cells.apply(day).isEmpty())
                        .map(day -> day + "," + cells.apply(day))
                        .toArray(String[]::new));
    }

    private ReviewFixture dividends(String lastClose, String... actions) {
        return new ReviewFixture(folder, ReviewFixture.SOLACTIVE)
                .add("F", "")
                .add("A", "dividends=")
                .append("closes.csv", "date,symbol,price", "2024-02-01,A,100", lastClose + ",A,100")
                .append("actions.csv", "date,symbol,type,amount,held,new,id,basket")
                .append("actions.csv", actions);
    }

    /** Begins the file on one date, and lets A trade alike each day from another through the review date. */
    private static ReviewFixture volumes(ReviewFixture fixture, String first, String trading, String valueAndQuantity) {
        return fixture.append("volumes.csv", "date,symbol,value,quantity", first + ",Z,1,1")
                .append(
                        "volumes.csv",
                        LocalDate.parse(trading)
                                .datesUntil(LocalDate.parse(DATE).plusDays(1))
                                .map(day -> day + ",A," + valueAndQuantity)
                                .toArray(String[]::new));
    }
}
