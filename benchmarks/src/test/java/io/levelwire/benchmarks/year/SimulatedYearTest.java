package io.levelwire.benchmarks.year;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class SimulatedYearTest {
    @Test
    @Tag("slow")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void aMonthAndAWeekEndWithTheClosesOfCalc() throws Exception {
        int days = SimulatedYear.MONTH + 5;
        SimulatedYear.Result result = SimulatedYear.run(days, 1);

        assertThat(result.end().indices()).isEqualTo(result.month().indices());
        assertThat((long) result.closes())
                .isGreaterThanOrEqualTo(days * result.end().indices());
        assertThat(result.corrected()).isPositive();
        assertThat(result.archivedFiles()).isPositive();
    }
}
