package io.levelwire.engine.twin;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.rig.Notation;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;

/** An index's days and their instants, from java.time and the calendar's bare lists. */
record Days(IndexTerms terms, TradingCalendar calendar) {
    boolean isOpen(LocalDate date) {
        return date.getDayOfWeek().getValue() <= 5 && !calendar.closed().contains(date);
    }

    LocalDate shift(LocalDate date, int businessDays) {
        if (businessDays == 0) {
            return date;
        }
        int step = Integer.signum(businessDays);
        LocalDate day = date.plusDays(step);
        return shift(day, isOpen(day) ? businessDays - step : businessDays);
    }

    long startNs(LocalDate date) {
        return opensTheEveningBefore() ? openNs(date) : localNs(date, 0);
    }

    long openNs(LocalDate date) {
        return localNs(
                opensTheEveningBefore() ? date.minusDays(1) : date,
                terms.hours().openSecond());
    }

    long closeNs(LocalDate date) {
        LocalTime early = calendar.halfDays().get(date);
        return localNs(date, early == null ? terms.hours().closeSecond() : early.toSecondOfDay());
    }

    long endNs(LocalDate date) {
        return startNs(date.plusDays(1));
    }

    /** Returns the cycle times: open + k × interval, k ≥ 1, up to and including the close. */
    List<Long> cycles(LocalDate date) {
        long intervalNs = terms.cadence().intervalNs();
        long closeNs = closeNs(date);
        return Stream.iterate(openNs(date) + intervalNs, ns -> ns <= closeNs, ns -> ns + intervalNs)
                .toList();
    }

    /** Returns the time of the last cycle at or before a time, or the open. */
    long previousCycleNs(LocalDate date, long timeNs) {
        return cycles(date).stream().filter(ns -> ns <= timeNs).reduce(openNs(date), Math::max);
    }

    long localNs(LocalDate date, int second) {
        ZoneId zone = ZoneId.of(terms.hours().timeZone());
        return Notation.timeNs(
                date.atStartOfDay().plusSeconds(second).atZone(zone).toInstant());
    }

    private boolean opensTheEveningBefore() {
        return terms.hours().openSecond() >= terms.hours().closeSecond();
    }
}
