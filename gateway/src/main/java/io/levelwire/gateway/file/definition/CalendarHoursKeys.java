package io.levelwire.gateway.file.definition;

import io.levelwire.engine.calendar.ExchangeHours;
import io.levelwire.engine.calendar.ExchangeHoursBuilder;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the hours of a {@code [[calendar]]} table, on top of those of its base. */
final class CalendarHoursKeys {
    private final TomlKeys keys;
    private final @Nullable ZoneId zone;
    private final NavigableMap<LocalDate, LocalTime> halfDays;
    private final ExchangeHoursBuilder hours;

    CalendarHoursKeys(TomlKeys keys, TradingCalendar base, ProblemReport problems) {
        this.keys = keys;
        zone = keys.zone("timezone").orElse(null);
        halfDays = new TreeMap<>(base.halfDays());
        hours = new ExchangeHoursBuilder(base.hours());
        for (LocalDate date : CalendarTables.dates(keys, "full_days")) {
            halfDays.remove(date);
            hours.removeEarlyClose(date);
            hours.removeLateOpen(date);
        }
        times("half_days").forEach(this::addHalfDay);
        times("late_opens").forEach((date, open) -> hours.openLate(date, open, requiredZone("late_opens")));
        for (TomlKeys period : keys.tables("regular_hours")) {
            addRegular(period);
            period.rejectUnknown(problems);
        }
    }

    /** Returns the early closes that are in each index's time zone. */
    NavigableMap<LocalDate, LocalTime> halfDays() {
        return halfDays;
    }

    ExchangeHours exchangeHours() {
        return hours.build();
    }

    private void addHalfDay(LocalDate date, LocalTime close) {
        if (zone == null) {
            hours.removeEarlyClose(date);
            halfDays.put(date, close);
        } else {
            halfDays.remove(date);
            hours.closeEarly(date, close, zone);
        }
    }

    private void addRegular(TomlKeys period) {
        LocalDate from = period.required("from", period::date);
        LocalDate to = period.date("to").orElse(InputFields.LAST_DATE);
        LocalTime open = period.required("open", period::time);
        LocalTime close = period.required("close", period::time);
        period.location().validate(() -> List.of(InputFields.date(from), InputFields.date(to)));
        if (to.isBefore(from)) {
            throw period.problem("to", "the regular hours end before they begin", "swap from and to");
        }
        if (!open.isBefore(close)) {
            throw period.problem("close", "the regular close is not after the open", "give two times of one day");
        }
        ZoneId local = requiredZone("regular_hours");
        period.location().validate(() -> {
            hours.setRegular(from, to, open, close, local);
            return hours;
        });
    }

    private Map<LocalDate, LocalTime> times(String key) {
        Map<LocalDate, LocalTime> times = new TreeMap<>();
        keys.table(key)
                .ifPresent(days ->
                        days.names().forEach(day -> times.put(days.dateOfKey(day), days.required(day, days::time))));
        return times;
    }

    private ZoneId requiredZone(String key) {
        if (zone == null) {
            throw keys.problem(key, key + " needs the exchange's time zone", "add timezone to this calendar");
        }
        return zone;
    }
}
