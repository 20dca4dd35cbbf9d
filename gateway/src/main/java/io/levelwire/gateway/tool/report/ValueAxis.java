package io.levelwire.gateway.tool.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A chart's vertical axis. Its ticks are round numbers and ascend. A linear axis ends on ticks. */
record ValueAxis(List<BigDecimal> ticks, double bottom, double top, boolean isLogarithmic) {
    private static final int[] ROUND_STEPS = {1, 2, 5};

    /** On a linear axis, a level that has grown more than this would look flat in its early years. */
    private static final double LOGARITHMIC_RATIO = 20;

    private static final int MAX_LOGARITHMIC_TICKS = 9;

    /** Returns an axis for levels, which is logarithmic if they are far apart. */
    static ValueAxis ofLevels(double low, double high, int decimals) {
        if (low > 0 && high / low > LOGARITHMIC_RATIO) {
            return logarithmic(low, high);
        }
        double margin = low == high ? Math.max(high / 100, Math.pow(10, -decimals)) : 0;
        return linear(Math.max(0, low - margin), high + margin, 6, decimals);
    }

    /** Returns an axis of about so many steps at most, none of them finer than so many decimals. */
    static ValueAxis linear(double low, double high, int steps, int decimals) {
        double least = Math.max((high - low) / steps, Math.pow(10, -decimals));
        BigDecimal step = roundNumbers(least, ROUND_STEPS)
                .filter(round -> round.doubleValue() >= least * (1 - 1e-9))
                .findFirst()
                .orElseThrow();
        BigDecimal first =
                BigDecimal.valueOf(low).divide(step, 0, RoundingMode.FLOOR).multiply(step);
        List<BigDecimal> ticks = new ArrayList<>(List.of(first));
        do {
            ticks.add(ticks.get(ticks.size() - 1).add(step));
        } while (ticks.get(ticks.size() - 1).doubleValue() < high);
        return new ValueAxis(
                ticks, first.doubleValue(), ticks.get(ticks.size() - 1).doubleValue(), false);
    }

    private static ValueAxis logarithmic(double low, double high) {
        List<BigDecimal> ticks = between(low, high, ROUND_STEPS);
        return new ValueAxis(
                ticks.size() <= MAX_LOGARITHMIC_TICKS ? ticks : between(low, high, new int[] {1}), low, high, true);
    }

    private static List<BigDecimal> between(double low, double high, int[] digits) {
        return roundNumbers(low, digits)
                .dropWhile(round -> round.doubleValue() < low)
                .takeWhile(round -> round.doubleValue() <= high)
                .toList();
    }

    /** Returns these digits times each power of ten, without end, from the power that is at or below a value. */
    private static Stream<BigDecimal> roundNumbers(double from, int[] digits) {
        int power = (int) Math.floor(Math.log10(from));
        return Stream.iterate(0, count -> count + 1)
                .map(count -> BigDecimal.valueOf(digits[count % digits.length])
                        .scaleByPowerOfTen(power + count / digits.length));
    }

    /** Returns a value's place, from 0 at the top to 1 at the bottom. */
    double place(double value) {
        return (scaled(top) - scaled(value)) / (scaled(top) - scaled(bottom));
    }

    private double scaled(double value) {
        return isLogarithmic ? Math.log(value) : value;
    }
}
