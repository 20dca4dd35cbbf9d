package io.levelwire.engine.calendar;

import io.levelwire.engine.input.InputFields;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** Amends {@link ExchangeHours} with local times. It reads this JDK's time zones, so the engine itself never uses it. */
public final class ExchangeHoursBuilder {
    private final NavigableMap<LocalDate, Integer> earlyCloses;
    private final NavigableMap<LocalDate, Integer> lateOpens;
    private final NavigableMap<LocalDate, RegularHours> regular;

    public ExchangeHoursBuilder(ExchangeHours base) {
        earlyCloses = new TreeMap<>(base.earlyCloses());
        lateOpens = new TreeMap<>(base.lateOpens());
        regular = new TreeMap<>(base.regular());
    }

    public void closeEarly(LocalDate date, LocalTime close, ZoneId zone) {
        earlyCloses.put(date, utcSecond(date, close, zone));
    }

    public void openLate(LocalDate date, LocalTime open, ZoneId zone) {
        lateOpens.put(date, utcSecond(date, open, zone));
    }

    public void removeEarlyClose(LocalDate date) {
        earlyCloses.remove(date);
    }

    public void removeLateOpen(LocalDate date) {
        lateOpens.remove(date);
    }

    /** Sets the regular hours between two dates, both included. */
    public void setRegular(LocalDate from, LocalDate to, LocalTime open, LocalTime close, ZoneId zone) {
        if (to.isBefore(InputFields.LAST_DATE)) {
            regular.put(to.plusDays(1), ExchangeHours.inForce(regular, to.plusDays(1)));
        }
        regular.subMap(from, true, to, true).clear();
        // In UTC the hours move with each clock change: on its day, or on the next if it comes after them.
        NavigableSet<LocalDate> starts = new TreeSet<>(List.of(from));
        for (ZoneOffsetTransition change = zone.getRules()
                        .nextTransition(from.minusDays(1).atStartOfDay(zone).toInstant());
                change != null && change.getDateTimeBefore().getYear() <= to.getYear();
                change = zone.getRules().nextTransition(change.getInstant())) {
            starts.add(change.getDateTimeBefore().toLocalDate());
            starts.add(change.getDateTimeBefore().toLocalDate().plusDays(1));
        }
        for (LocalDate start : starts.subSet(from, true, to, true)) {
            regular.put(start, new RegularHours(utcSecond(start, open, zone), utcSecond(start, close, zone)));
        }
    }

    public ExchangeHours build() {
        return new ExchangeHours(earlyCloses, lateOpens, regular);
    }

    private static int utcSecond(LocalDate date, LocalTime time, ZoneId zone) {
        return time.toSecondOfDay()
                - zone.getRules().getOffset(date.atTime(time)).getTotalSeconds();
    }
}
