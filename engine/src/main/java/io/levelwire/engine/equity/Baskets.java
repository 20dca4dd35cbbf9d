package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.price.Instrument;
import io.levelwire.engine.price.Instruments;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The compositions and corporate actions that the engine has been given, by date. Indices look up their own. */
public final class Baskets {
    private final Instruments instruments;
    private final Map<String, NavigableMap<LocalDate, Filed<Composition>>> compositions = new HashMap<>();
    private final NavigableMap<LocalDate, List<Filed<Action>>> actions = new TreeMap<>();
    private final Map<String, Action> actionsById = new HashMap<>();

    public Baskets(Instruments instruments) {
        this.instruments = instruments;
    }

    /** Files a composition. A later one of the same date replaces it. */
    public void add(Composition composition, long input) {
        List<Instrument> members = composition.members().stream()
                .map(member -> instruments.get(member.symbol()))
                .toList();
        members.forEach(Instrument::markAsShare);
        compositions
                .computeIfAbsent(composition.basket(), name -> new TreeMap<>())
                .put(composition.date(), new Filed<>(composition, input));
    }

    /** Files an action, unless it is a second delivery. */
    public void add(Action action, long input) {
        Instrument instrument = instruments.get(action.symbol());
        if (!action.terms().other().isEmpty()) {
            instruments.get(action.terms().other()).markAsShare();
        }
        if (action.type() == ActionType.RIGHTS || action.type() == ActionType.BUYBACK) {
            // A composition dated before it may be brought up to date long after, and will need the price of the eve.
            instrument.keepHistory();
        }
        Action first = action.id().isEmpty() ? null : actionsById.putIfAbsent(action.id(), action);
        if (first == null) {
            actions.computeIfAbsent(action.exDate(), date -> new ArrayList<>()).add(new Filed<>(action, input));
        } else if (!first.equals(action)) {
            throw new Refused(
                    RefusalReason.INCONSISTENT, "event " + action.id() + " was already delivered with other terms");
        }
    }

    /** Returns a basket's latest composition dated on or before a day. */
    @Nullable
    Filed<Composition> composition(String basket, LocalDate day) {
        Map.Entry<LocalDate, Filed<Composition>> entry = compositions
                .getOrDefault(basket, Collections.emptyNavigableMap())
                .floorEntry(day);
        return entry == null ? null : entry.getValue();
    }

    /** Returns a basket's actions that go ex after one day, up to and including another, in the order delivered. */
    List<Filed<Action>> actions(String basket, LocalDate after, LocalDate through) {
        return actionsByDate(basket, after, through).stream()
                .sorted(Comparator.comparingLong(Filed::input))
                .toList();
    }

    /** Returns the same by ex-date, for a span of more than one night. */
    List<Filed<Action>> actionsByDate(String basket, LocalDate after, LocalDate through) {
        if (!after.isBefore(through)) {
            return List.of();
        }
        return actions.subMap(after, false, through, true).values().stream()
                .flatMap(List::stream)
                .filter(filed -> filed.item().appliesTo(basket))
                .toList();
    }
}
