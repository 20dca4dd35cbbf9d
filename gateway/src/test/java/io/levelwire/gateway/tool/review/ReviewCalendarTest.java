package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReviewCalendarTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            b3-bdrx | 2025-05 | rebalance,2025-04-30,2025-04-30,2025-04-30,2025-05-02,2025-04-01 2025-04-16 2025-04-30
            b3-bdrx | 2023-12 | rebalance,2023-12-27,2023-12-27,2023-12-27,2023-12-28,2023-12-01 2023-12-18 2023-12-27
            easybz15 | 2025-05 | release,2025-05-30,2025-05-30,2025-05-30,2025-05-30,
            marketvector-brazil-domestic | 2025-03 | reconstitution,2025-02-28,2025-03-12,2025-03-14,2025-03-21,
            marketvector-brazil-global | 2022-03 | reconstitution,2022-02-25,2022-03-09,2022-03-11,2022-03-18,
            marketvector-brazil-global | 2025-12 | update,2025-11-28,2025-12-10,2025-12-12,2025-12-19,
            solactive-superdividend | 2025-02 | annual,2025-02-14,2025-02-14,2025-02-14,2025-02-28,
            solactive-superdividend | 2025-08 | dividend-cut,2025-08-15,2025-08-15,2025-08-15,2025-08-29,
            """)
    void printsTheReviewOfAMonth(String preset, YearMonth month, String row) {
        new ReviewFixture(folder, preset)
                .append("gdp.csv", "date,agriculture,industry,services", "2025-03-07,1,1,1", "2025-05-30,1,1,1");
        assertThat(schedule(month)).containsExactly("review,selection,weighting,announcement,effective,previews", row);
    }

    @Test
    void followsADateThatTheProviderMoves() {
        new ReviewFixture(folder, ReviewFixture.SOLACTIVE)
                .append("indices.toml", "[index.review.moved]", "2025-02-28 = 2025-03-03");
        assertThat(schedule(YearMonth.of(2025, 3))).endsWith("annual,2025-02-14,2025-02-14,2025-02-14,2025-03-03,");
    }

    /** 28 November 2025 is a half day in New York, and 1 December is a holiday in the second market. */
    @ParameterizedTest
    @CsvSource({"NYSE, 2025-12-01", "BOTH, 2025-12-02"})
    void anAdjustmentDayMovesToTheNextFullDayOfTheExchanges(String exchanges, String effective) {
        Places.write(folder.resolve("indices.toml"), """
      [[index]]
      id = "X"
      methodology = "solactive-superdividend"
      phase_calendar = "%s"
      [[calendar]]
      id = "SECOND"
      closed = [2025-12-01]
      [[calendar]]
      id = "BOTH"
      all_of = ["NYSE", "SECOND"]
      """.formatted(exchanges));

        assertThat(schedule(YearMonth.of(2025, 11))).hasSize(1);
        assertThat(schedule(YearMonth.of(2025, 12)))
                .endsWith("dividend-cut,2025-11-14,2025-11-14,2025-11-14," + effective + ",");
    }

    private List<String> schedule(YearMonth month) {
        return Outcome.of("schedule", folder, "X", "--from", month.atDay(1), "--to", month.atEndOfMonth())
                .lines();
    }
}
