package io.levelwire.gateway.tool.report;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** A value for each of some days, which are counted from 1970 and ascend. */
final class ChartLine {
    private final int[] days;
    private final double[] values;

    ChartLine(int[] days, double[] values) {
        this.days = days;
        this.values = values;
    }

    int[] days() {
        return days;
    }

    double[] values() {
        return values;
    }

    ChartLine times(double factor) {
        return new ChartLine(
                days, Arrays.stream(values).map(value -> value * factor).toArray());
    }

    /** Returns the part from one day to another, both included. */
    ChartLine within(int first, int last) {
        return at(IntStream.range(0, days.length).filter(point -> days[point] >= first && days[point] <= last));
    }

    /** Keeps both ends, and the lowest and highest value in each of so many stretches, so that no extreme is lost. */
    ChartLine thinned(int stretches) {
        if (days.length <= 2 * stretches) {
            return this;
        }
        BitSet kept = new BitSet();
        kept.set(0);
        kept.set(days.length - 1);
        for (int stretch = 0; stretch < stretches; stretch++) {
            int low = stretch * days.length / stretches;
            int high = low;
            for (int point = low; point < (stretch + 1) * days.length / stretches; point++) {
                low = values[point] < values[low] ? point : low;
                high = values[point] > values[high] ? point : high;
            }
            kept.set(low);
            kept.set(high);
        }
        return at(kept.stream());
    }

    private ChartLine at(IntStream positions) {
        int[] points = positions.toArray();
        return new ChartLine(
                Arrays.stream(points).map(point -> days[point]).toArray(),
                Arrays.stream(points).mapToDouble(point -> values[point]).toArray());
    }
}
