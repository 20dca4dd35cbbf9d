package io.levelwire.engine.equity;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.WeakInterner;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every corporate action, by ex-date and then in the order delivered. It keeps the {@link SymbolHistory} in step. */
final class ActionSchedule {
    /** The days after one close, up to and including the next. */
    private record Night(LocalDate after, LocalDate through) {}

    /** More than the calendars of one engine are likely to have at once. */
    private static final int NIGHTS_KEPT = 32;

    private final SymbolHistory symbols;
    private final WeakInterner interner;
    private final NavigableMap<LocalDate, List<Scheduled<CorporateAction>>> byDate = new TreeMap<>();
    private final Map<String, CorporateAction> byId = new HashMap<>();
    private final Map<Night, NightlyActions> nights = new HashMap<>();

    ActionSchedule(SymbolHistory symbols, WeakInterner interner) {
        this.interner = interner;
        this.symbols = symbols;
    }

    void add(Scheduled<CorporateAction> given) {
        Scheduled<CorporateAction> scheduled =
                new Scheduled<>(given.item().interned(interner), given.input(), given.serial());
        nights.clear();
        symbols.add(scheduled.item());
        byDate.computeIfAbsent(scheduled.item().exDate(), date -> new ArrayList<>(1))
                .add(scheduled);
        if (!scheduled.item().id().isEmpty()) {
            byId.put(scheduled.item().id(), scheduled.item());
        }
    }

    /** Takes out an instrument's actions of an ex-date, which must have some. */
    void remove(String symbol, LocalDate exDate) {
        nights.clear();
        symbols.removeIf(
                change -> change.exDate().equals(exDate) && change.symbol().equals(symbol));
        of(symbol, exDate).forEach(action -> byId.remove(action.id()));
        requireNonNull(byDate.get(exDate))
                .removeIf(scheduled -> scheduled.item().symbol().equals(symbol));
    }

    /** Takes out all the actions of an ex-date, and returns them. */
    List<Scheduled<CorporateAction>> remove(LocalDate exDate) {
        nights.clear();
        symbols.removeIf(change -> change.exDate().equals(exDate));
        List<Scheduled<CorporateAction>> removed = Objects.requireNonNullElse(byDate.remove(exDate), List.of());
        removed.forEach(scheduled -> byId.remove(scheduled.item().id(), scheduled.item()));
        return removed;
    }

    @Nullable
    CorporateAction withId(String id) {
        return byId.get(id);
    }

    List<CorporateAction> of(String symbol, LocalDate exDate) {
        return byDate.getOrDefault(exDate, List.of()).stream()
                .map(Scheduled::item)
                .filter(action -> action.symbol().equals(symbol))
                .toList();
    }

    NavigableMap<LocalDate, List<CorporateAction>> all() {
        NavigableMap<LocalDate, List<CorporateAction>> all = new TreeMap<>();
        byDate.forEach(
                (date, day) -> all.put(date, day.stream().map(Scheduled::item).toList()));
        return all;
    }

    /** Returns those that go ex after one day, up to and including another. */
    Stream<Scheduled<CorporateAction>> between(LocalDate after, LocalDate through) {
        return after.isBefore(through)
                ? byDate.subMap(after, false, through, true).values().stream().flatMap(List::stream)
                : Stream.empty();
    }

    /** Returns the same, in the form that all indices with that night share. */
    NightlyActions night(LocalDate after, LocalDate through) {
        if (nights.size() > NIGHTS_KEPT) {
            nights.clear();
        }
        return nights.computeIfAbsent(
                new Night(after, through), night -> new NightlyActions(between(after, through), symbols::involves));
    }

    void save(StateWriter out) {
        out.each(byDate.values().stream().flatMap(List::stream).toList(), scheduled -> scheduled.save(out, out::input));
    }

    void restore(StateReader in) {
        in.each(() -> add(Scheduled.restore(in, () -> CorporateAction.decode(in.message()))));
    }
}
