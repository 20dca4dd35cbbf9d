package io.levelwire.gateway.tool.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChartAxesTest {
    @ParameterizedTest
    @CsvSource({
        "987.3, 1042.1, 980 990 1000 1010 1020 1030 1040 1050",
        "1000, 1000, 990 995 1000 1005 1010",
        "99.99, 100, 99.99 100.00",
        "0, 0, 0.00 0.01",
        "0, 250, 0 50 100 150 200 250",
        "904, 44162, 1000 2000 5000 10000 20000",
        "0.03, 1000, 0.1 1 10 100 1000"
    })
    void levelsGetRoundTicksOnAnAxisThatHoldsThem(double low, double high, String ticks) {
        ValueAxis axis = ValueAxis.ofLevels(low, high, 2);
        assertThat(axis.ticks().stream().map(BigDecimal::toPlainString)).containsExactly(ticks.split(" ", -1));
        assertThat(List.of(axis.place(low), axis.place(high))).allMatch(place -> place >= 0 && place <= 1);
    }

    @ParameterizedTest
    @CsvSource({
        "2025-06-02, 2025-06-02, 2 Jun",
        "2025-06-02, 2025-06-04, 2 Jun/3 Jun/4 Jun",
        "2025-06-03, 2025-06-30, 9 Jun/16 Jun/23 Jun/30 Jun",
        "2024-01-02, 2025-06-30, Apr 2024/Jul 2024/Oct 2024/Jan 2025/Apr 2025",
        "2005-06-30, 2025-06-30, 2010/2015/2020/2025"
    })
    void datesGetAFewTicksOnTheCalendar(LocalDate first, LocalDate last, String labels) {
        assertThat(new DateAxis(first, last).ticks().stream().map(DateAxis.Tick::label))
                .containsExactly(labels.split("/", -1));
    }

    @Test
    void aThinnedLineKeepsItsEndsAndASingleDaysSpike() {
        double[] values =
                IntStream.range(0, 5000).mapToDouble(day -> 100 + day % 7).toArray();
        values[1234] = 1;
        values[1235] = 500;
        ChartLine thin = new ChartLine(IntStream.range(0, 5000).toArray(), values).thinned(300);
        assertThat(thin.days()).hasSizeLessThan(603).isSorted().contains(0, 1234, 1235, 4999);
    }
}
