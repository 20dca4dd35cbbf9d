package io.levelwire.gateway.tool.report;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The returns and volatility of a series with at least one close. A figure that its closes cannot give is NaN. */
record ReturnStatistics(CloseSeries closes) {
    private static final int TRADING_DAYS_A_YEAR = 252;
    private static final double DAYS_A_YEAR = 365.25;

    LocalDate lastDate() {
        return closes.date(closes.last());
    }

    double lastDay() {
        return between(closes.last() - 1, closes.last());
    }

    double sinceBase() {
        return between(0, closes.last());
    }

    /** Returns the return from the last close on or before a date. */
    double since(LocalDate date) {
        return between(closes.onOrBefore(date), closes.last());
    }

    double overMonths(int months) {
        return since(lastDate().minusMonths(months));
    }

    double yearToDate() {
        return since(lastDate().withDayOfYear(1).minusDays(1));
    }

    double annualisedOverYears(int years) {
        return annualised(since(lastDate().minusYears(years)), years);
    }

    /** A return of less than a year is not annualised. */
    double annualisedSinceBase() {
        LocalDate first = closes.date(0);
        return lastDate().minusYears(1).isBefore(first)
                ? Double.NaN
                : annualised(sinceBase(), ChronoUnit.DAYS.between(first, lastDate()) / DAYS_A_YEAR);
    }

    /** Returns a calendar year's return, which for the first year is from the base date. */
    double inYear(int year) {
        return between(
                Math.max(0, closes.onOrBefore(LocalDate.of(year - 1, 12, 31))),
                closes.onOrBefore(LocalDate.of(year, 12, 31)));
    }

    double volatility() {
        return volatilityAfter(0);
    }

    double volatilityOverYear() {
        return volatilityAfter(closes.onOrBefore(lastDate().minusYears(1)));
    }

    private double volatilityAfter(int start) {
        if (start < 0) {
            return Double.NaN;
        }
        double[] returns = IntStream.range(start, closes.last())
                .mapToDouble(day -> between(day, day + 1))
                .filter(Double::isFinite)
                .toArray();
        if (returns.length < 2) {
            return Double.NaN;
        }
        double mean = Arrays.stream(returns).sum() / returns.length;
        double squares = Arrays.stream(returns)
                .map(each -> (each - mean) * (each - mean))
                .sum();
        return Math.sqrt(squares / (returns.length - 1) * TRADING_DAYS_A_YEAR);
    }

    private double between(int from, int to) {
        return from < 0 || from >= to || closes.level(from) <= 0
                ? Double.NaN
                : closes.level(to) / closes.level(from) - 1;
    }

    private static double annualised(double total, double years) {
        return Math.pow(1 + total, 1 / years) - 1;
    }
}
