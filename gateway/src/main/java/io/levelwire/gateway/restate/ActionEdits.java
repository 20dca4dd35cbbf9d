package io.levelwire.gateway.restate;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.equity.Action;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.control.Operator;
import io.levelwire.gateway.core.Entries;
import io.levelwire.gateway.journal.Entry;
import io.levelwire.gateway.journal.EntryKind;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Corrected actions. The order of a night's actions matters, so each ex-date that a correction touches is delivered anew as a
 * whole: as the journal delivered it, with replacements in place and additions last.
 */
final class ActionEdits {
    private final Engine start;
    private final Amendments amendments;
    private final Map<LocalDate, List<Action>> byDate = new TreeMap<>();
    private final NavigableSet<LocalDate> dates = new TreeSet<>();

    /** What dropped inputs brought, which a later load of the same folder would bring again. */
    private final Set<Action> dropped = new HashSet<>();

    /** Follows the actions from an engine's place in the journal to the end, and then corrects them. */
    ActionEdits(Path journal, Engine start, Amendments amendments) {
        this.start = start;
        this.amendments = amendments;
        if (amendments.actions().isEmpty() && amendments.dropped().isEmpty()) {
            return;
        }
        start.inspector().actions().forEach((date, actions) -> on(date).addAll(actions));
        Map<Long, OperatorCommand> unanswered = new HashMap<>();
        long from = start.inputCount();
        try (Entries entries = Entries.open(journal, mark -> mark.inputs() <= from)) {
            while (entries.next()) {
                if (entries.input() > from) {
                    follow(entries, unanswered);
                }
            }
        }
        correct(amendments.actions());
    }

    /** Returns the messages of one kind that an input is, or as a load holds. */
    static <T> List<T> contents(Entry input, int template, Function<Message, T> decoder) {
        OperatorCommand command = Entries.command(input);
        return decode(
                command == null
                        ? List.of(input.bytes())
                        : command.kind() == CommandKind.LOAD ? command.inputs() : List.of(),
                template,
                decoder);
    }

    /** Tells whether a restatement can start from the engine. */
    boolean areAhead() {
        return dates.stream().noneMatch(start.inspector()::isApplied);
    }

    /** Returns the ex-dates to deliver anew. */
    Set<LocalDate> dates() {
        return dates;
    }

    /** Returns what an ex-date's actions should have been. */
    List<Action> of(LocalDate exDate) {
        return List.copyOf(on(exDate));
    }

    private void follow(Entries entry, Map<Long, OperatorCommand> unanswered) {
        switch (entry.templateId()) {
            case ActionDecoder.TEMPLATE_ID -> {
                if (entry.kind() == EntryKind.CONTROL) {
                    contents(entry, ActionDecoder.TEMPLATE_ID, Action::decode)
                            .forEach(action -> add(action, entry.input()));
                }
            }
            case OperatorCommandDecoder.TEMPLATE_ID ->
                Stream.ofNullable(Entries.command(entry))
                        .filter(command -> !command.dryRun())
                        .forEach(command -> unanswered.put(entry.input(), command));
            case AcknowledgementDecoder.TEMPLATE_ID -> {
                OperatorCommand command = entry.kind() == EntryKind.OUTPUT ? unanswered.remove(entry.input()) : null;
                if (command != null
                        && Operator.Answer.of(entry.buffer(), entry.offset()).accepted()) {
                    obey(command, entry.input());
                }
            }
            default -> {}
        }
    }

    private void obey(OperatorCommand command, long input) {
        boolean counts = !amendments.dropped().contains(input);
        List<Action> actions = decode(command.inputs(), ActionDecoder.TEMPLATE_ID, Action::decode);
        switch (command.kind()) {
            case LOAD -> {
                // Equal rows are all applied, so the k-th of them is known only if k are on file.
                Map<Action, Integer> timesSeen = new HashMap<>();
                actions.stream()
                        .filter(action -> timesSeen.merge(action, 1, Integer::sum)
                                        > Collections.frequency(on(action.exDate()), action)
                                && !dropped.contains(action))
                        .forEachOrdered(action -> add(action, input));
            }
            case CANCEL -> {
                LocalDate date = requireNonNull(command.date());
                if (counts) {
                    on(date).removeIf(action -> action.symbol().equals(Symbols.canonical(command.subject())));
                }
            }
            case CORRECT -> {
                actions.forEach(action -> dates.add(action.exDate()));
                correct(counts ? actions : List.of());
            }
            default -> {}
        }
    }

    private void add(Action action, long input) {
        if (amendments.dropped().contains(input)) {
            dropped.add(action);
            dates.add(action.exDate());
        } else {
            on(action.exDate()).add(action);
        }
    }

    private void correct(List<Action> corrected) {
        List<Action> unplaced = new ArrayList<>(corrected);
        byDate.replaceAll((date, actions) -> {
            List<Action> day = new ArrayList<>();
            for (Action old : actions) {
                if (corrected.stream().noneMatch(action -> Amendments.replaces(action, old))) {
                    day.add(old);
                    continue;
                }
                dates.add(date);
                unplaced.stream()
                        .filter(action -> action.exDate().equals(date) && Amendments.replaces(action, old))
                        .findFirst()
                        .ifPresent(action -> {
                            unplaced.remove(action);
                            day.add(action);
                        });
            }
            return day;
        });
        for (Action action : unplaced) {
            dates.add(action.exDate());
            on(action.exDate()).add(action);
        }
    }

    private List<Action> on(LocalDate exDate) {
        return byDate.computeIfAbsent(exDate, date -> new ArrayList<>());
    }

    /** One that the engine could not read brought nothing. */
    private static <T> List<T> decode(List<byte[]> messages, int template, Function<Message, T> decoder) {
        try {
            return messages.stream()
                    .map(bytes -> new Message(new UnsafeBuffer(bytes), 0, bytes.length))
                    .filter(message -> message.templateId() == template)
                    .map(decoder)
                    .toList();
        } catch (Refused unreadable) {
            return List.of();
        }
    }
}
