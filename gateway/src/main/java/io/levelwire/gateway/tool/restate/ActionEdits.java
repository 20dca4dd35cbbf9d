package io.levelwire.gateway.tool.restate;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.sequencer.JournalCursor;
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
    private final CorrectedInputs corrections;
    private final Map<LocalDate, List<CorporateAction>> byDate = new TreeMap<>();
    private final NavigableSet<LocalDate> dates = new TreeSet<>();

    /** What dropped inputs brought, which a later load of the same folder would bring again. */
    private final Set<CorporateAction> dropped = new HashSet<>();

    /** Follows the actions from an engine's place in the journal to the end, and then corrects them. */
    ActionEdits(Path journal, Engine start, CorrectedInputs corrections) {
        this.start = start;
        this.corrections = corrections;
        if (corrections.actions().isEmpty() && corrections.dropped().isEmpty()) {
            return;
        }
        start.inspector().actions().forEach((date, actions) -> on(date).addAll(actions));
        Map<Long, OperatorCommand> unanswered = new HashMap<>();
        long from = start.inputCount();
        try (JournalCursor entries = JournalCursor.open(journal, mark -> mark.inputs() <= from)) {
            while (entries.next()) {
                if (entries.input() > from) {
                    follow(journal, entries, unanswered);
                }
            }
        }
        correct(corrections.actions());
    }

    /** Returns the messages of one kind that an input is, or as a load holds. */
    static <T> List<T> contents(JournalEntry input, int template, Function<InputMessage, T> decoder) {
        OperatorCommand command = JournalCursor.command(input);
        return decode(
                command == null
                        ? List.of(input.bytes())
                        : command.kind() == CommandKind.LOAD ? command.inputs() : List.of(),
                template,
                decoder);
    }

    /** Tells whether a restatement can start from the engine. */
    boolean noneIsApplied() {
        return dates.stream().noneMatch(start.inspector()::isApplied);
    }

    /** Returns the ex-dates to deliver anew. */
    Set<LocalDate> dates() {
        return dates;
    }

    /** Returns what an ex-date's actions should have been. */
    List<CorporateAction> of(LocalDate exDate) {
        return List.copyOf(on(exDate));
    }

    private void follow(Path journal, JournalCursor entry, Map<Long, OperatorCommand> unanswered) {
        switch (entry.templateId()) {
            case ActionDecoder.TEMPLATE_ID -> {
                if (entry.kind() == EntryKind.CONTROL) {
                    contents(entry, ActionDecoder.TEMPLATE_ID, CorporateAction::decode)
                            .forEach(action -> add(action, entry.input()));
                }
            }
            case OperatorCommandDecoder.TEMPLATE_ID ->
                Stream.ofNullable(JournaledPieces.command(journal, entry, entry.input()))
                        .filter(command -> !command.dryRun())
                        .forEach(command -> unanswered.put(entry.input(), command));
            case AcknowledgementDecoder.TEMPLATE_ID -> {
                OperatorCommand command = entry.kind() == EntryKind.OUTPUT ? unanswered.get(entry.input()) : null;
                if (command != null) {
                    OperatorClient.Answer answer = OperatorClient.Answer.of(entry.buffer(), entry.offset());
                    // The answer to a load in slices comes first, if this command has completed one.
                    if (answer.request() == command.request()) {
                        unanswered.remove(entry.input());
                        if (answer.accepted()) {
                            applyCommand(command, entry.input());
                        }
                    }
                }
            }
            default -> {}
        }
    }

    private void applyCommand(OperatorCommand command, long input) {
        boolean counts = !corrections.dropped().contains(input);
        List<CorporateAction> actions = decode(command.inputs(), ActionDecoder.TEMPLATE_ID, CorporateAction::decode);
        switch (command.kind()) {
            case LOAD -> {
                // Equal rows are all applied, so the k-th of them is known only if k are on file.
                Map<CorporateAction, Integer> timesSeen = new HashMap<>();
                actions.stream()
                        .filter(action -> timesSeen.merge(action, 1, Integer::sum)
                                        > Collections.frequency(on(action.exDate()), action)
                                && !dropped.contains(action)
                                && !start.inspector().corrections().superseded().has(action))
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

    private void add(CorporateAction action, long input) {
        if (corrections.dropped().contains(input)) {
            dropped.add(action);
            dates.add(action.exDate());
        } else {
            on(action.exDate()).add(action);
        }
    }

    private void correct(List<CorporateAction> corrected) {
        List<CorporateAction> unplaced = new ArrayList<>(corrected);
        byDate.replaceAll((date, actions) -> {
            List<CorporateAction> day = new ArrayList<>();
            for (CorporateAction old : actions) {
                if (corrected.stream().noneMatch(action -> CorrectedInputs.replaces(action, old))) {
                    day.add(old);
                    continue;
                }
                dates.add(date);
                unplaced.stream()
                        .filter(action -> action.exDate().equals(date) && CorrectedInputs.replaces(action, old))
                        .findFirst()
                        .ifPresent(action -> {
                            unplaced.remove(action);
                            day.add(action);
                        });
            }
            return day;
        });
        for (CorporateAction action : unplaced) {
            dates.add(action.exDate());
            on(action.exDate()).add(action);
        }
    }

    private List<CorporateAction> on(LocalDate exDate) {
        return byDate.computeIfAbsent(exDate, date -> new ArrayList<>());
    }

    /** Returns nothing if a message is malformed, since the engine refused that input. */
    private static <T> List<T> decode(List<byte[]> messages, int template, Function<InputMessage, T> decoder) {
        try {
            return messages.stream()
                    .map(bytes -> new InputMessage(new UnsafeBuffer(bytes), 0, bytes.length))
                    .filter(message -> message.templateId() == template)
                    .map(decoder)
                    .toList();
        } catch (RefusalException unreadable) {
            return List.of();
        }
    }
}
