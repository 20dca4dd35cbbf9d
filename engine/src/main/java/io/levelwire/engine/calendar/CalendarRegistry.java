package io.levelwire.engine.calendar;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The calendars and time zones that the engine has been given. */
public final class CalendarRegistry {
    /** The rule that a load gave to hours of the first release, for the days after a date. */
    private record AdoptedRule(HoursRule rule, LocalDate after) {}

    private final Map<TradingHours, AdoptedRule> adopted = new LinkedHashMap<>();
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
        adopted.putAll(other.adopted);
    }

    /** Gives hours that have no rule one, for the days after a date. */
    public void adopt(TradingHours hours, HoursRule rule, LocalDate after) {
        adopted.put(hours, new AdoptedRule(rule, after));
    }

    public @Nullable HoursRule adoptedRule(TradingHours hours) {
        AdoptedRule found = adopted.get(hours);
        return found == null ? null : found.rule();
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
        AdoptedRule later = adopted.get(hours);
        TradingHours inForce = later != null && date.isAfter(later.after()) ? hours.withRule(later.rule()) : hours;
        return inForce.on(
                date, calendar(hours.calendar()), required("time zone ", hours.timeZone(), findZone(hours.timeZone())));
    }

    public void save(StateWriter out, EngineVersion version) {
        out.each(calendars.values(), out::input).each(zones.values(), out::input);
        if (version.has(RuleChange.HOURS_ARE_LOADED)) {
            out.each(adopted.entrySet(), entry -> {
                TradingHours hours = entry.getKey();
                HoursRule rule = entry.getValue().rule();
                out.text(hours.calendar())
                        .text(hours.timeZone())
                        .integer(hours.openSecond())
                        .integer(hours.closeSecond())
                        .integer(hours.cutOffSeconds());
                out.flag(rule.shortDays())
                        .integer(rule.halfDayExtensionSeconds())
                        .flag(rule.regularOpen())
                        .flag(rule.regularClose());
                out.date(entry.getValue().after());
            });
        }
    }

    public void restore(StateReader in, EngineVersion version) {
        in.each(() -> replace(TradingCalendar.decode(in.message())));
        in.each(() -> replace(ZoneOffsets.decode(in.message())));
        if (version.has(RuleChange.HOURS_ARE_LOADED)) {
            in.each(() -> adopt(
                    new TradingHours(in.text(), in.text(), in.small(), in.small(), in.small(), null),
                    new HoursRule(in.flag(), in.small(), in.flag(), in.flag()),
                    in.date()));
        }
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
