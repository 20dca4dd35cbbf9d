package io.levelwire.gateway.file.definition;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The calendars of a folder: the built-in ones, and its own {@code [[calendar]]} tables. */
public final class CalendarTables {
    private final Map<String, TradingCalendar> defined = new TreeMap<>();
    private final Map<String, TradingCalendar> used = new TreeMap<>();

    private final ProblemReport problems;

    CalendarTables(ProblemReport problems) {
        this.problems = problems;
    }

    /** Reads one table, which amends the built-in calendar of its id, extends another, joins several, or stands alone. */
    void read(TomlKeys keys) {
        String id = Symbols.canonical(keys.required("id", keys::text));
        if (defined.containsKey(id)) {
            throw keys.problem("id", "calendar " + SafeText.quoted(id) + " is defined twice", "merge the two tables");
        }
        TradingCalendar base = base(keys, id);
        NavigableSet<LocalDate> closed = new TreeSet<>(base.closed());
        NavigableSet<LocalDate> unscheduled = new TreeSet<>(base.unscheduled());
        NavigableSet<LocalDate> openWeekends = new TreeSet<>(base.openWeekends());
        List<LocalDate> listedClosed = dates(keys, "closed");
        for (LocalDate date : listedClosed) {
            closed.add(date);
            unscheduled.remove(date);
            openWeekends.remove(date);
        }
        for (LocalDate date : dates(keys, "open")) {
            closed.remove(date);
            unscheduled.remove(date);
            if (TradingCalendar.isWeekend(date)) {
                openWeekends.add(date);
            }
        }
        for (LocalDate date : dates(keys, "unscheduled")) {
            // It replaces a holiday of the base, but not one of this table.
            if (!listedClosed.contains(date)) {
                closed.remove(date);
            }
            unscheduled.add(date);
        }

        CalendarHoursKeys hours = new CalendarHoursKeys(keys, base, problems);
        LocalDate first = keys.date("first").orElse(base.first());
        LocalDate last = keys.date("last").orElse(base.last());
        defined.put(
                id,
                keys.location()
                        .validate(() -> new TradingCalendar(
                                id,
                                first,
                                last,
                                closed,
                                hours.halfDays(),
                                unscheduled,
                                openWeekends,
                                hours.exchangeHours())));
    }

    private TradingCalendar base(TomlKeys keys, String id) {
        Optional<String> base = keys.text("base");
        Optional<List<String>> members = keys.list("all_of", String.class, "calendars' names in quotes");
        if (members.isEmpty()) {
            return base.map(name -> find(keys, "base", name))
                    .or(() -> StandardCalendars.named(id))
                    .or(() -> StandardCalendars.named("WEEKDAYS"))
                    .orElseThrow();
        }
        if (base.isPresent()) {
            throw keys.problem("all_of", "base and all_of contradict each other", "give one of them");
        }
        if (members.get().isEmpty()) {
            throw keys.problem("all_of", "all_of names no calendar", "write it as [\"NYSE\", \"B3\"]");
        }
        List<TradingCalendar> found =
                members.get().stream().map(name -> find(keys, "all_of", name)).toList();
        return keys.location().validate(() -> TradingCalendar.fullDaysOfAll(id, found));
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

    static List<LocalDate> dates(TomlKeys keys, String key) {
        List<LocalDate> dates = keys.list(key, LocalDate.class, "dates such as 2025-07-09, without quotes")
                .orElse(List.of());
        keys.location().validate(() -> dates.stream().map(InputFields::date).toList());
        return dates;
    }
}
