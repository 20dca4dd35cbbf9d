package io.levelwire.engine.equity;

import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every basket's compositions by date. Those that no close will read again are {@linkplain Composition#packed packed}. */
final class CompositionSchedule {
    private final Map<String, NavigableMap<LocalDate, Scheduled<Composition>>> byBasket = new TreeMap<>();

    /** Files a composition in place of any of its basket and date. */
    void put(Scheduled<Composition> scheduled) {
        byBasket.computeIfAbsent(scheduled.item().basket(), name -> new TreeMap<>())
                .put(scheduled.item().date(), scheduled);
    }

    /** Takes out a basket's composition of a date, and returns it. */
    @Nullable
    Composition remove(String basket, LocalDate date) {
        Scheduled<Composition> old = has(basket, date) ? of(basket).remove(date) : null;
        return old == null ? null : old.item();
    }

    boolean has(String basket, LocalDate date) {
        return of(basket).containsKey(date);
    }

    /** Returns a basket's latest composition dated on or before a day. */
    @Nullable
    Scheduled<Composition> on(String basket, LocalDate day) {
        Map.Entry<LocalDate, Scheduled<Composition>> entry = of(basket).floorEntry(day);
        return entry == null ? null : entry.getValue();
    }

    /** Returns those that are in force after any close from one day through another. */
    List<Composition> inForce(String basket, LocalDate from, LocalDate through) {
        NavigableMap<LocalDate, Scheduled<Composition>> byDate = of(basket);
        return byDate
                .subMap(Objects.requireNonNullElse(byDate.floorKey(from), from), true, through, true)
                .values()
                .stream()
                .map(Scheduled::item)
                .toList();
    }

    /** Returns them all, by basket and date. */
    Stream<Scheduled<Composition>> all() {
        return byBasket.values().stream().flatMap(byDate -> byDate.values().stream());
    }

    /** Packs a basket's latest composition dated on or before a day. */
    void pack(String basket, LocalDate day) {
        Scheduled<Composition> old = on(basket, day);
        if (old != null) {
            put(new Scheduled<>(old.item().packed(), old.input(), old.serial()));
        }
    }

    private NavigableMap<LocalDate, Scheduled<Composition>> of(String basket) {
        return byBasket.getOrDefault(basket, Collections.emptyNavigableMap());
    }

    void save(StateWriter out, boolean compact) {
        out.each(
                all().toList(),
                scheduled -> scheduled.save(out, compact ? composition -> composition.save(out) : out::input));
    }

    void restore(StateReader in, boolean compact) {
        in.each(() -> {
            Scheduled<Composition> scheduled =
                    Scheduled.restore(in, () -> compact ? Composition.restore(in) : Composition.decode(in.message()));
            put(scheduled);
            pack(scheduled.item().basket(), scheduled.item().date().minusDays(1));
        });
    }
}
