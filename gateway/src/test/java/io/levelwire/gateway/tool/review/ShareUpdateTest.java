package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** MarketVector's December update of two constituents with 2,000 shares each. A doubles in price on the day that is checked. */
class ShareUpdateTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2000 | 2024-12-10,A,shares,2100 | 2024-12-23 | 1500.00
        6000 | 2024-11-20,A,shares,6000 | 2024-12-23 | 1750.00
        2000 | 2024-12-10,A,shares,6000 | 2024-12-23 | 1500.00
        2000 | 2024-12-10,A,shares,6000 | 2025-01-03 | 1750.00
        6000 | 2024-12-10,A,shares,6000 | 2025-01-03 | 1750.00
        2000 | 2024-12-10,A,free_float,0.25 | 2024-12-23 | 1200.00
        2000 | 2024-12-10,A,shares,6000 2025-01-07,A,shares,6100 | 2025-02-04 | 1750.00
        """)
    void keepsTheIndexSharesInForceAndALargeChangeThatWaits(String shares, String actions, String day, String level) {
        ReviewFixture fixture = new ReviewFixture(folder, ReviewFixture.DOMESTIC)
                .add("A", "shares=" + shares + " free_float=0.8")
                .add("B", "shares=2500")
                .add("G", "")
                .constituents("Y", "G")
                .append("compositions.csv", "date,basket,symbol,shares", "2022-01-03,X,A,2000", "2022-01-03,X,B,2000")
                .append("closes.csv", "date,symbol,price", "2022-01-03,A,10", "2022-01-03,B,10", day + ",A,20")
                .append("actions.csv", "date,symbol,type,amount")
                .append("actions.csv", actions.split(" ", -1));
        fixture.review("2024-11-29", "--apply");

        assertThat(Outcome.of("calc", folder).lines()).anyMatch(row -> row.startsWith(day + ",X," + level + ","));
    }

    @ParameterizedTest
    @CsvSource({"weight, true, given by shares", "shares, false, use the same for all its rows"})
    void refusesAnUpdateByWeightOrOfSomeRows(String amount, String second, String cause) {
        new ReviewFixture(folder, ReviewFixture.BDRX)
                .append(
                        "compositions.csv",
                        "date,basket,symbol," + amount + ",keep_index_shares",
                        "2022-01-03,X,A,0.5,true",
                        "2022-01-03,X,B,0.5," + second);

        assertThat(Outcome.of("check", folder).refusal()).contains(cause);
    }

    /** The last three business days of November 2024 are the 27th to the 29th. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2024-11-27,A,shares,2000,, | false
        2024-11-28,A,shares,2000,, | true
        2024-11-28,A,shares,1100,, | false
        2024-11-30,A,shares,899,, | true
        2024-11-28,Z,shares,2000,, | false
        2024-11-05,A,split,,1,2 2024-11-28,A,shares,2100,, | false
        2024-10-07,A,shares,2000,, 2024-11-28,A,shares,2100,, | false
        2024-10-07,A,shares,1080,, 2024-11-28,A,shares,1150,, | true
        """)
    void warnsOfALargeChangeAtShortNotice(String actions, boolean warns) {
        String messages = new ReviewFixture(folder, ReviewFixture.DOMESTIC)
                .constituents("X", "A")
                .constituents("Y", "G")
                .append("actions.csv", "date,symbol,type,amount,held,new")
                .append("actions.csv", actions.split(" ", -1))
                .check();

        assertThat(messages.contains("A change on 2024-12-02, with less than three business days' notice"))
                .as(messages)
                .isEqualTo(warns);
    }

    @Test
    void warnsOfShortNoticeUnderANewSymbol() {
        assertThat(new ReviewFixture(folder, ReviewFixture.DOMESTIC)
                        .constituents("X", "A")
                        .constituents("Y", "G")
                        .append(
                                "actions.csv",
                                "date,symbol,type,amount,other",
                                "2024-11-05,A,rename,,N",
                                "2024-11-28,N,shares,2000,")
                        .check())
                .contains("N change on 2024-12-02, with less than three business days' notice");
    }
}
