package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDate;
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
