package io.levelwire.gateway.file.definition;

import io.levelwire.gateway.file.toml.TomlKeys;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiFunction;

/** An index's table as it reads on one date. A key may be a table such as <code>{ before = "15s", 2026-03-02 = "1s" }</code>. */
record DatedKeys(TomlKeys keys, LocalDate date) {
    private static final List<String> KEYS = List.of(
            "name",
            "open",
            "close",
            "cut_off",
            "short_days",
            "half_day_extension",
            "regular_hours",
            "interval",
            "publish_changes",
            "max_age",
            "band");
    private static final String BEFORE = "before";

    /** Returns every date that a table's keys have. */
    static NavigableSet<LocalDate> dates(TomlKeys keys) {
        NavigableSet<LocalDate> dates = new TreeSet<>();
        for (String key : KEYS) {
            if (keys.isTable(key)) {
                TomlKeys byDate = keys.required(key, keys::table);
                byDate.names().stream()
                        .filter(name -> !name.equals(BEFORE))
                        .map(byDate::dateOfKey)
                        .forEach(dates::add);
            }
        }
        return dates;
    }

    /** Reads a key. Before its first date it has its {@code before}, or else its preset's value. */
    <T> Optional<T> get(String key, BiFunction<TomlKeys, String, Optional<T>> reader) {
        if (!keys.isTable(key)) {
            return reader.apply(keys, key);
        }
        TomlKeys byDate = keys.required(key, keys::table);
        return reader.apply(byDate, entry(byDate))
                .or(() -> keys.preset().flatMap(preset -> new DatedKeys(preset, date).get(key, reader)));
    }

    /** Tells whether the table itself gives a key for this date. */
    boolean gives(String key) {
        if (!keys.gives(key) || !keys.isTable(key)) {
            return keys.gives(key);
        }
        TomlKeys byDate = keys.required(key, keys::table);
        return byDate.gives(entry(byDate));
    }

    private String entry(TomlKeys byDate) {
        return byDate.names().stream()
                .filter(name -> !name.equals(BEFORE) && !byDate.dateOfKey(name).isAfter(date))
                .max(Comparator.comparing(byDate::dateOfKey))
                .orElse(BEFORE);
    }
}
