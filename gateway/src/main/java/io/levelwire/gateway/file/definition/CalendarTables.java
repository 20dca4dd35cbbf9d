package io.levelwire.gateway.file.definition;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The calendars of a folder: the built-in ones, and its own {@code [[calendar]]} tables. */
public final class CalendarTables {
    private final Map<String, TradingCalendar> defined = new TreeMap<>();
    private final Map<String, TradingCalendar> used = new TreeMap<>();

    /** Reads one table, which amends the built-in calendar of its id, extends another, or stands alone. */
    void read(TomlKeys keys) {
        String id = Symbols.canonical(keys.required("id", keys::text));
        if (defined.containsKey(id)) {
            throw keys.problem("id", "calendar " + SafeText.quoted(id) + " is defined twice", "merge the two tables");
        }
        TradingCalendar base = keys.text("base").isPresent()
                ? find(keys, "base", keys.required("base", keys::text))
                : StandardCalendars.named(id)
                        .or(() -> StandardCalendars.named("WEEKDAYS"))
                        .orElseThrow();
        NavigableSet<LocalDate> closed = new TreeSet<>(base.closed());
        dates(keys, "closed").forEach(closed::add);
        dates(keys, "open").forEach(closed::remove);
        NavigableMap<LocalDate, LocalTime> halfDays = new TreeMap<>(base.halfDays());
        keys.table("half_days")
                .ifPresent(days ->
                        days.names().forEach(day -> halfDays.put(days.dateOfKey(day), days.required(day, days::time))));
        NavigableSet<LocalDate> unscheduled = new TreeSet<>(base.unscheduled());
        dates(keys, "unscheduled").forEach(unscheduled::add);
        LocalDate first = keys.date("first").orElse(base.first());
        LocalDate last = keys.date("last").orElse(base.last());
        defined.put(
                id,
                keys.location().validate(() -> new TradingCalendar(id, first, last, closed, halfDays, unscheduled)));
    }

    /** Returns the calendar that a key names, and records that the engine will need it. */
    TradingCalendar use(TomlKeys keys, String key, String name) {
        return used.computeIfAbsent(Symbols.canonical(name), canonical -> find(keys, key, canonical));
    }

    Collection<TradingCalendar> used() {
        return used.values();
    }

    private TradingCalendar find(TomlKeys keys, String key, String name) {
        String canonical = Symbols.canonical(name);
        return Optional.ofNullable(defined.get(canonical))
                .or(() -> StandardCalendars.named(canonical))
                .orElseThrow(() -> {
                    List<String> known = Stream.concat(StandardCalendars.NAMES.stream(), defined.keySet().stream())
                            .distinct()
                            .toList();
                    String remedy = SpellingSuggestion.remedy(
                            canonical, known, "use " + String.join(", ", known) + ", or add a [[calendar]]");
                    return keys.problem(key, "there is no calendar " + SafeText.quoted(name), remedy);
                });
    }

    private static List<LocalDate> dates(TomlKeys keys, String key) {
        List<LocalDate> dates = keys.list(key, LocalDate.class, "dates such as 2025-07-09, without quotes")
                .orElse(List.of());
        keys.location().validate(() -> dates.stream().map(InputFields::date).toList());
        if (key.equals("open") && dates.stream().anyMatch(TradingCalendar::isWeekend)) {
            throw keys.problem(key, "a Saturday or Sunday cannot be opened", "remove it");
        }
        return dates;
    }
}
