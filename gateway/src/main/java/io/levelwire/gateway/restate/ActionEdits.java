package io.levelwire.gateway.restate;

import io.levelwire.engine.equity.Action;
import io.levelwire.engine.machine.Engine;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Corrected actions. The order of a night's actions matters, so each ex-date that a correction touches is delivered anew as
 * a whole: as the journal had it in the end, with replacements in place and additions last.
 */
final class ActionEdits {
    private final List<Action> corrected;
    private final NavigableMap<LocalDate, List<Action>> inTheEnd;

    ActionEdits(Amendments amendments, Engine atTheEnd) {
        corrected = amendments.actions();
        inTheEnd = atTheEnd.inspector().actionsBut(amendments.dropped());
    }

    /** Tells whether a restatement can start from an engine. */
    boolean areAhead(Engine engine) {
        return dates(engine).stream().noneMatch(engine.inspector()::isApplied);
    }

    /** Returns the ex-dates to deliver anew, for an engine that may hold an event under a date that has been corrected since. */
    NavigableSet<LocalDate> dates(Engine engine) {
        return Stream.concat(
                        corrected.stream(),
                        Stream.of(inTheEnd, engine.inspector().actionsBut(Set.of()))
                                .flatMap(byDate -> byDate.values().stream())
                                .flatMap(List::stream)
                                .filter(this::hasCorrectedId))
                .map(Action::exDate)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    boolean hasCorrectedId(Action old) {
        return !old.id().isEmpty()
                && corrected.stream().anyMatch(action -> action.id().equals(old.id()));
    }

    /** Returns what an ex-date's actions should have been. */
    List<Action> of(LocalDate exDate) {
        List<Action> fresh = corrected.stream()
                .filter(action -> action.exDate().equals(exDate))
                .toList();
        List<Action> unplaced = new ArrayList<>(fresh);
        List<Action> day = new ArrayList<>();
        for (Action old : inTheEnd.getOrDefault(exDate, List.of())) {
            Optional<Action> replacement = unplaced.stream()
                    .filter(action -> Amendments.replaces(action, old))
                    .findFirst();
            if (replacement.isPresent()) {
                unplaced.remove(replacement.get());
                day.add(replacement.get());
            } else if (!hasCorrectedId(old) && fresh.stream().noneMatch(action -> Amendments.replaces(action, old))) {
                day.add(old);
            }
        }
        day.addAll(unplaced);
        return day;
    }
}
