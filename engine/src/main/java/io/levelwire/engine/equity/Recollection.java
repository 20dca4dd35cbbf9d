package io.levelwire.engine.equity;

import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.index.Makeup;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an index remembers only so that its level can be explained without the journal that led up to it. */
final class Recollection {
    private static final int CHANGES_KEPT = 3;
    private static final int CAUSES_NAMED = 4;

    private List<Makeup.DivisorChange> changes = List.of();
    private Map<String, BigDecimal> events = Map.of();

    List<Makeup.DivisorChange> changes() {
        return changes;
    }

    Map<String, BigDecimal> events() {
        return events;
    }

    void startNight() {
        events = Map.of();
    }

    void addEvents(Map<String, BigDecimal> more) {
        if (!more.isEmpty()) {
            Map<String, BigDecimal> all = new TreeMap<>(events);
            more.forEach((name, points) -> all.merge(name, points, Arithmetic::plus));
            events = all;
        }
    }

    void addChange(LocalDate date, BigDecimal before, BigDecimal after, List<Maintenance.Cause> causes) {
        String largest = causes.stream()
                .sorted(Comparator.comparing(
                                (Maintenance.Cause cause) -> cause.valueChange().abs())
                        .reversed())
                .limit(CAUSES_NAMED)
                .map(cause -> Maintenance.name(cause.type(), cause.symbol()) + " (input " + cause.input() + ")")
                .collect(Collectors.joining(", "));
        int more = causes.size() - CAUSES_NAMED;
        add(new Makeup.DivisorChange(date, before, after, more > 0 ? largest + " and " + more + " more" : largest));
    }

    void addCorrection(@Nullable LocalDate date, BigDecimal before, BigDecimal after, long input) {
        if (date != null && before.compareTo(after) != 0) {
            add(new Makeup.DivisorChange(date, before, after, "correction (input " + input + ")"));
        }
    }

    private void add(Makeup.DivisorChange change) {
        changes = Stream.concat(changes.stream().skip(changes.size() / CHANGES_KEPT), Stream.of(change))
                .toList();
    }

    void save(StateOut out) {
        out.decimals(events)
                .each(
                        changes,
                        change -> out.date(change.date())
                                .decimal(change.before())
                                .decimal(change.after())
                                .text(change.causes()));
    }

    void restore(StateIn in) {
        addEvents(in.decimals());
        in.each(() -> add(new Makeup.DivisorChange(in.date(), in.decimal(), in.decimal(), in.text())));
    }
}
