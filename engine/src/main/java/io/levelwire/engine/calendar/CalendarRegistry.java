package io.levelwire.engine.calendar;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The calendars and time zones that the engine has been given. */
public final class CalendarRegistry {
    private final Map<String, TradingCalendar> calendars = new TreeMap<>();
    private final Map<String, TradingCalendar> scheduled = new TreeMap<>();
    private final Map<String, ZoneOffsets> zones = new TreeMap<>();

    public void add(TradingCalendar calendar) {
        checkIsNew("calendar " + calendar.name(), findCalendar(calendar.name()), calendar);
        replace(calendar);
    }

    public void add(ZoneOffsets zone) {
        checkIsNew("time zone " + zone.name(), findZone(zone.name()), zone);
        replace(zone);
    }

    public void replace(TradingCalendar calendar) {
        calendars.put(calendar.name(), calendar);
        scheduled.put(calendar.name(), calendar.asScheduled());
    }

    public void replace(ZoneOffsets zone) {
        zones.put(zone.name(), zone);
    }

    public void copy(CalendarRegistry other) {
        calendars.putAll(other.calendars);
        scheduled.putAll(other.scheduled);
        zones.putAll(other.zones);
    }

    public @Nullable TradingCalendar findCalendar(String name) {
        return calendars.get(name);
    }

    public @Nullable ZoneOffsets findZone(String name) {
        return zones.get(name);
    }

    public TradingCalendar calendar(String name) {
        return required("calendar ", name, calendars.get(name));
    }

    /** Returns a calendar {@linkplain TradingCalendar#asScheduled as it was scheduled}. */
    public TradingCalendar scheduled(String name) {
        return required("calendar ", name, scheduled.get(name));
    }

    public TradingDay day(TradingHours hours, LocalDate date) {
        return hours.on(
                date, calendar(hours.calendar()), required("time zone ", hours.timeZone(), findZone(hours.timeZone())));
    }

    public void save(StateWriter out) {
        out.each(calendars.values(), out::input).each(zones.values(), out::input);
    }

    public void restore(StateReader in) {
        in.each(() -> replace(TradingCalendar.decode(in.message())));
        in.each(() -> replace(ZoneOffsets.decode(in.message())));
    }

    private static void checkIsNew(String what, @Nullable Object known, Object given) {
        if (known != null && !known.equals(given)) {
            throw new RefusalException(RefusalReason.INCONSISTENT, what + " is already defined otherwise");
        }
    }

    private static <T> T required(String what, String name, @Nullable T value) {
        if (value == null) {
            throw new RefusalException(RefusalReason.INCONSISTENT, what + name + " is not defined");
        }
        return value;
    }
}
