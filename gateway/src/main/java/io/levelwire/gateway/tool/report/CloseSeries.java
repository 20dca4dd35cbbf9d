package io.levelwire.gateway.tool.report;

import java.time.LocalDate;
import java.util.Arrays;

/** One index's official closes as they are published, that is rounded, in date order. */
final class CloseSeries {
    private int[] days = new int[16];
    private double[] levels = new double[16];
    private int size;

    void add(LocalDate date, double level) {
        if (size == days.length) {
            days = Arrays.copyOf(days, 2 * size);
            levels = Arrays.copyOf(levels, 2 * size);
        }
        days[size] = Math.toIntExact(date.toEpochDay());
        levels[size++] = level;
    }

    int size() {
        return size;
    }

    /** Returns the position of the latest close. */
    int last() {
        return size - 1;
    }

    LocalDate date(int position) {
        return LocalDate.ofEpochDay(days[position]);
    }

    double level(int position) {
        return levels[position];
    }

    /** Returns the position of the last close on or before a date, or -1. */
    int onOrBefore(LocalDate date) {
        int found = Arrays.binarySearch(days, 0, size, Math.toIntExact(date.toEpochDay()));
        return found >= 0 ? found : -found - 2;
    }

    ChartLine line() {
        return new ChartLine(Arrays.copyOf(days, size), Arrays.copyOf(levels, size));
    }
}
