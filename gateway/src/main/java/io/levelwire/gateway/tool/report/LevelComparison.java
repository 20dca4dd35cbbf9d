package io.levelwire.gateway.tool.report;

import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.engine.decimal.DecimalMath;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;

/** One index's closes beside its published levels, at the precision of the published ones. */
final class LevelComparison {
    /** A day with both levels, which have the same decimals. */
    record ComparedDay(LocalDate date, BigDecimal calculated, BigDecimal published) {
        BigDecimal difference() {
            return calculated.subtract(published);
        }

        boolean departs() {
            return calculated.compareTo(published) != 0;
        }

        /** Returns the difference in hundredths of a percent of the published level; NaN if that is zero. */
        double basisPoints() {
            return published.signum() == 0 ? Double.NaN : 10_000 * difference().doubleValue() / published.doubleValue();
        }
    }

    /** Those that have had no close so far. */
    private final NavigableMap<LocalDate, BigDecimal> unmatched;

    private final int decimals;
    private final RoundingMode rounding;
    private final List<ComparedDay> days = new ArrayList<>();
    private final List<ComparedDay> departures = new ArrayList<>();

    /** Takes over a map of at least one level. */
    LevelComparison(NavigableMap<LocalDate, BigDecimal> published, Rounding rounding) {
        unmatched = published;
        this.rounding = rounding == Rounding.HALF_UP ? RoundingMode.HALF_UP : RoundingMode.DOWN;
        // Spreadsheets drop trailing zeros, and a base level may have more decimals than the rest, so no one row can
        // tell.
        int[] scales = published.values().stream()
                .mapToInt(level -> Math.max(0, level.scale()))
                .sorted()
                .toArray();
        decimals = scales[scales.length * 3 / 4];
    }

    void onClose(LocalDate date, BigDecimal unrounded) {
        BigDecimal level = unmatched.remove(date);
        if (level != null) {
            int places = Math.max(decimals, level.scale());
            ComparedDay day =
                    new ComparedDay(date, DecimalMath.round(unrounded, places, rounding), level.setScale(places));
            days.add(day);
            if (day.departs()) {
                departures.add(day);
            }
        }
    }

    /** Returns the most decimals that at least a quarter of the published levels have. */
    int decimals() {
        return decimals;
    }

    List<ComparedDay> days() {
        return days;
    }

    List<ComparedDay> departures() {
        return departures;
    }

    /** Returns the published dates on which the index has no close. */
    NavigableSet<LocalDate> unmatched() {
        return unmatched.navigableKeySet();
    }

    /** Returns the result as a clause. */
    String verdict() {
        if (days.isEmpty()) {
            return "has no close on any published date";
        }
        String all = FigureText.count(days.size(), "day", "days") + " compared";
        if (departures.isEmpty()) {
            return "matches the published levels on " + (days.size() == 1 ? "the " : "all ") + all;
        }
        ComparedDay first = departures.get(0);
        return "first departs from the published levels on " + first.date() + ", by "
                + FigureText.signed(first.difference()) + ", and differs on " + FigureText.number(departures.size(), 0)
                + " of " + all;
    }
}
