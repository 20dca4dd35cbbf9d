package io.levelwire.gateway.tool.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The decimal fractions expected here come from Python's {@code statistics.stdev} and its power operator. */
class ReturnStatisticsTest {
    private static final CloseSeries CLOSES = series(
            "2022-03-01 100",
            "2022-03-31 110",
            "2023-12-29 99",
            "2024-03-28 88",
            "2024-12-31 104.5",
            "2025-02-28 121",
            "2025-03-31 115");

    @Test
    void aPeriodStartsAtTheLastCloseOnOrBeforeItsDate() {
        ReturnStatistics returns = new ReturnStatistics(CLOSES);
        assertThat(new double[] {
                    returns.lastDay(),
                    returns.overMonths(1),
                    returns.yearToDate(),
                    returns.overMonths(12),
                    returns.sinceBase()
                })
                .containsExactly(new double[] {-6 / 121.0, -6 / 121.0, 10.5 / 104.5, 27 / 88.0, 0.15}, within(1e-12));
        assertThat(IntStream.rangeClosed(2022, 2025)
                        .mapToDouble(returns::inYear)
                        .toArray())
                .containsExactly(new double[] {0.1, -0.1, 5.5 / 99, 10.5 / 104.5}, within(1e-12));
        assertThat(returns.annualisedOverYears(3)).isCloseTo(0.0149275739061, within(1e-12));
        assertThat(returns.annualisedSinceBase()).isCloseTo(0.0463791180371, within(1e-12));
        assertThat(returns.annualisedOverYears(5)).isNaN();
    }

    @Test
    void volatilityIsTheSampleDeviationOfSimpleReturns() {
        assertThat(new ReturnStatistics(CLOSES).volatility()).isCloseTo(2.1203736228780, within(1e-12));
        assertThat(new ReturnStatistics(CLOSES).volatilityOverYear()).isCloseTo(2.0507749695273, within(1e-12));
    }

    @Test
    void aShortHistoryHasNoAnnualFigures() {
        ReturnStatistics returns = new ReturnStatistics(series("2025-06-02 100", "2025-06-03 101"));
        assertThat(List.of(
                        returns.volatility(),
                        returns.volatilityOverYear(),
                        returns.yearToDate(),
                        returns.annualisedSinceBase()))
                .allMatch(figure -> figure.isNaN());
    }

    @Test
    void theDeepestDrawdownHasItsPeakTroughAndRecovery() {
        DrawdownHistory drawdown = DrawdownHistory.of(CLOSES);
        assertThat(drawdown.deepest()).isCloseTo(-0.2, within(1e-12));
        assertThat(drawdown.latest()).isCloseTo(-6 / 121.0, within(1e-12));
        assertThat(drawdown.peak() + " " + drawdown.trough() + " " + drawdown.recovery())
                .isEqualTo("2022-03-31 2024-03-28 2025-02-28");
    }

    @Test
    void anIndexThatFallsToZeroHasLostAllAndHasNoReturnAfterThat() {
        CloseSeries closes = series("2025-06-02 100", "2025-06-03 100", "2025-06-04 0", "2025-06-05 0");
        assertThat(DrawdownHistory.of(closes).deepest()).isEqualTo(-1);
        assertThat(DrawdownHistory.of(closes).recovery()).isNull();
        assertThat(new ReturnStatistics(closes).lastDay()).isNaN();
        assertThat(new ReturnStatistics(closes).volatility()).isCloseTo(Math.sqrt(126), within(1e-12));
    }

    private static CloseSeries series(String... rows) {
        CloseSeries closes = new CloseSeries();
        for (String row : rows) {
            closes.add(LocalDate.parse(row.substring(0, 10)), Double.parseDouble(row.substring(11)));
        }
        return closes;
    }
}
