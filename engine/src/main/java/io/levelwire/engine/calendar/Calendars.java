package io.levelwire.engine.calendar;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.Refused;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;

/** The calendars and time zones that the engine has been given. */
public final class Calendars {
    private final Map<String, TradingCalendar> calendars = new TreeMap<>();
    private final Map<String, ZoneOffsets> zones = new TreeMap<>();

    public void add(TradingCalendar calendar) {
        add(calendars, "calendar ", calendar.name(), calendar);
    }

    public void add(ZoneOffsets zone) {
        add(zones, "time zone ", zone.name(), zone);
    }

    public TradingCalendar calendar(String name) {
        return get(calendars, "calendar ", name);
    }

    /** Returns the instants of one calculation day. */
    public TradingDay day(Hours hours, LocalDate date) {
        return hours.on(date, calendar(hours.calendar()), get(zones, "time zone ", hours.timeZone()));
    }

    private static <T> void add(Map<String, T> known, String what, String name, T value) {
        T before = known.putIfAbsent(name, value);
        if (before != null && !before.equals(value)) {
            throw new Refused(RefusalReason.INCONSISTENT, what + name + " is already defined otherwise");
        }
    }

    private static <T> T get(Map<String, T> known, String what, String name) {
        T value = known.get(name);
        if (value == null) {
            throw new Refused(RefusalReason.INCONSISTENT, what + name + " is not defined");
        }
        return value;
    }
}
