package io.levelwire.gateway.restate;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.LoadedDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.StartDecoder;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.equity.Action;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.price.Closes;
import io.levelwire.gateway.core.Core;
import io.levelwire.gateway.core.Kept;
import io.levelwire.gateway.core.TickFields;
import io.levelwire.gateway.journal.Entry;
import io.levelwire.gateway.journal.EntryKind;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Passes a journal's inputs on to a second engine, as they should have been.
 *
 * <p>Corrected actions go in first, as a folder's would. Corrected closes go in just before their day closed, so that it closes
 * no sooner than it did, and what an operator sent meanwhile is still in time. Where the wrong ones come by, a close gets its
 * corrected price and an action is left out.
 */
final class Rewriter {
    private final Core core;
    private final Amendments amendments;
    private final ActionEdits actions;
    private final TickEdits ticks;
    private final Set<LocalDate> actionDates;
    private final Set<Long> droppedNow;
    private final Deque<Closes> undelivered;

    /** What dropped inputs said, which a later load of the same folder would say again. */
    private final Set<Closes> droppedCloses = new HashSet<>();

    private boolean delivered;

    /** Creates one, given which of the drops are new: only those outrank a corrected tick. */
    Rewriter(Path journal, Core core, Amendments amendments, Set<Long> droppedNow) {
        this.core = core;
        this.amendments = amendments;
        this.droppedNow = droppedNow;
        actions = new ActionEdits(journal, core.engine(), amendments);
        ticks = new TickEdits(journal, amendments.ticks(), core);
        actionDates = actions.dates();
        undelivered = new ArrayDeque<>(amendments.closeInputs());
        if (core.engine().timeNs() > 0) {
            deliver();
        }
    }

    /**
     * Takes the journal's next input.
     *
     * @param timeNs the time that it took the engine to
     * @param closedThrough the latest date that had closed by then
     */
    void pass(Entry input, long number, long timeNs, LocalDate closedThrough) {
        if (!delivered
                && (input.kind() == EntryKind.MARKET
                        || input.templateId() < StartDecoder.TEMPLATE_ID
                        || input.templateId() == LoadedDecoder.TEMPLATE_ID)) {
            deliver();
        }
        deliverCloses(closedThrough);
        ticks.addBefore(timeNs);
        boolean dropped = amendments.dropped().contains(number);
        if (input.kind() == EntryKind.MARKET && TickFields.isTick(input)) {
            if (dropped && (droppedNow.contains(number) || !ticks.replaces(input))) {
                ticks.drop(input);
            } else {
                ticks.pass(input);
            }
        } else if (dropped) {
            ActionEdits.contents(input, ClosesDecoder.TEMPLATE_ID, Closes::decode)
                    .forEach(closes -> closes.entries().forEach(entry -> droppedCloses.add(alone(closes, entry))));
        } else {
            rewritten(input).ifPresent(message -> send(input.kind(), message));
        }
    }

    /** Ends at the journal's last time, and returns how many new ticks are later than that. */
    int finish(long timeNs) {
        ticks.addBefore(timeNs + 1);
        deliverCloses(LocalDate.MAX);
        return ticks.left();
    }

    private void deliver() {
        delivered = true;
        Map<LocalDate, List<Action>> filed = core.engine().inspector().actions();
        for (LocalDate date : actionDates) {
            filed.getOrDefault(date, List.of()).stream()
                    .map(Action::symbol)
                    .distinct()
                    .forEach(symbol -> send(new OperatorCommand(
                            0,
                            CommandKind.CANCEL,
                            "restate",
                            "to be delivered anew",
                            symbol,
                            date,
                            0,
                            false,
                            List.of())));
        }
        actionDates.forEach(date -> actions.of(date).forEach(this::send));
    }

    private void deliverCloses(LocalDate through) {
        while (!undelivered.isEmpty() && !undelivered.element().date().isAfter(through)) {
            send(undelivered.remove());
        }
    }

    private static Closes alone(Closes closes, Closes.Entry entry) {
        return new Closes(closes.date(), List.of(entry));
    }

    private Optional<Entry> rewritten(Entry input) {
        try {
            Message message = new Message(input.buffer(), input.offset(), input.length());
            return switch (message.templateId()) {
                case ClosesDecoder.TEMPLATE_ID -> Optional.of(rewritten(Closes.decode(message), input));
                case ActionDecoder.TEMPLATE_ID ->
                    actionDates.contains(Action.decode(message).exDate()) ? Optional.empty() : Optional.of(input);
                case OperatorCommandDecoder.TEMPLATE_ID -> rewritten(OperatorCommand.decode(message));
                default -> Optional.of(input);
            };
        } catch (Refused unreadable) {
            return Optional.of(input);
        }
    }

    private Entry rewritten(Closes closes, Entry asItWas) {
        Map<String, BigDecimal> right = amendments.closes().getOrDefault(closes.date(), Map.of());
        List<Closes.Entry> entries = closes.entries().stream()
                .filter(entry -> !droppedCloses.contains(alone(closes, entry)))
                .map(entry -> new Closes.Entry(entry.symbol(), right.getOrDefault(entry.symbol(), entry.price())))
                .toList();
        return entries.equals(closes.entries()) ? asItWas : Kept.of(new Closes(closes.date(), entries));
    }

    /** An earlier correction is among the amendments by now. */
    private Optional<Entry> rewritten(OperatorCommand command) {
        if (command.kind() == CommandKind.CORRECT
                || (command.kind() == CommandKind.CANCEL
                        && command.date() != null
                        && actionDates.contains(command.date()))) {
            return Optional.empty();
        }
        List<byte[]> inputs = command.inputs().stream()
                .flatMap(input -> rewritten(new Kept(EntryKind.CONTROL, input)).stream())
                .map(Entry::bytes)
                .toList();
        return Optional.of(Kept.of(command.with(inputs)));
    }

    private void send(Input input) {
        core.control(input);
        core.process();
    }

    private void send(EntryKind kind, Entry message) {
        if (kind == EntryKind.MARKET) {
            core.market(message.buffer(), message.offset(), message.length());
        } else {
            core.command(message.buffer(), message.offset(), message.length());
        }
        core.process();
    }
}
