package io.levelwire.gateway.tool.restate;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.CompositionDecoder;
import io.levelwire.codecs.sbe.LoadedDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.StartDecoder;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.sequencer.TickFields;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Passes a journal's inputs on to a second engine, as they should have been.
 *
 * <p>Corrected actions and compositions go in first, as a folder's would. Corrected closes go in just before their day closed, so that it closes
 * no sooner than it did, and what an operator sent meanwhile is still in time. Where the wrong ones come by, a close gets its
 * corrected price and an action or a composition is left out. A launch is calculated again.
 */
final class InputRewriter {
    private final Path journal;
    private final Sequencer sequencer;
    private final CorrectedInputs corrections;
    private final Predicate<Composition> isReplaced;
    private final ActionEdits actions;
    private final TickEdits ticks;

    private final Set<Long> droppedNow;
    private final Deque<ClosingPrices> undelivered;

    /** What dropped inputs said, which a later load of the same folder would say again. */
    private final Set<ClosingPrices> droppedCloses = new HashSet<>();

    private final Set<Composition> droppedCompositions = new HashSet<>();
    private final List<Listing> listings;
    private final LaunchEdits launches;
    private boolean delivered;

    /** The number of the input that is being passed. */
    private long current;

    /**
     * Creates one.
     *
     * @param droppedNow which of the drops are new: only those outrank a corrected tick
     * @param listings those that the corrected compositions' constituents have at the journal's end
     */
    InputRewriter(
            Path journal,
            Sequencer sequencer,
            CorrectedInputs corrections,
            Set<Long> droppedNow,
            List<Listing> listings,
            ProblemReport problems) {
        this.listings = listings;
        this.journal = journal;
        this.sequencer = sequencer;
        this.corrections = corrections;
        isReplaced = corrections.replacesComposition();
        this.droppedNow = droppedNow;
        actions = new ActionEdits(journal, sequencer.engine(), corrections);
        ticks = new TickEdits(journal, corrections.ticks(), sequencer);

        List<Input> references = new ArrayList<>(listings);
        actions.dates().forEach(date -> references.addAll(actions.of(date)));
        references.addAll(corrections.compositions());
        launches = new LaunchEdits(journal, corrections, references, this::rewritten, problems);
        undelivered = new ArrayDeque<>(corrections.closeInputs());
        if (sequencer.engine().timeNs() > 0) {
            deliver();
        }
    }

    /**
     * Takes the journal's next input.
     *
     * @param timeNs the time that it took the engine to
     * @param closedThrough the latest date that had closed by then
     */
    void pass(JournalEntry input, long number, long timeNs, LocalDate closedThrough) {
        if (!delivered
                && (input.kind() == EntryKind.MARKET
                        || input.templateId() < StartDecoder.TEMPLATE_ID
                        || input.templateId() == LoadedDecoder.TEMPLATE_ID)) {
            deliver();
        }
        current = number;
        deliverCloses(closedThrough);
        ticks.addBefore(timeNs);
        boolean dropped = corrections.dropped().contains(number);
        if (input.kind() == EntryKind.MARKET && TickFields.isTick(input)) {
            if (dropped && (droppedNow.contains(number) || !ticks.replaces(input))) {
                ticks.drop(input);
                launches.drop(input);
            } else {
                ticks.pass(input);
            }
        } else if (isInPieces(input)) {
            passPieces(JournaledPieces.command(journal, input, number), dropped);
        } else if (dropped) {
            ActionEdits.contents(input, CompositionDecoder.TEMPLATE_ID, Composition::decode).stream()
                    .filter(composition -> !sequencer.engine().inspector().has(composition))
                    .forEach(droppedCompositions::add);
            ActionEdits.contents(input, ClosesDecoder.TEMPLATE_ID, ClosingPrices::decode)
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

    private static boolean isInPieces(JournalEntry input) {
        OperatorCommand command = JournalCursor.command(input);
        return command != null && (CommandPieces.isTransport(command.kind()) || CommandPieces.isCommit(command));
    }

    /** A load's inputs can be rewritten only whole, so it is cut into pieces anew at its commit. */
    private void passPieces(@Nullable OperatorCommand whole, boolean dropped) {
        if (whole == null || whole.kind() != CommandKind.LOAD) {
            return;
        }
        if (dropped) {
            ActionEdits.contents(MessageCopy.of(whole), CompositionDecoder.TEMPLATE_ID, Composition::decode).stream()
                    .filter(composition -> !sequencer.engine().inspector().has(composition))
                    .forEach(droppedCompositions::add);
            ActionEdits.contents(MessageCopy.of(whole), ClosesDecoder.TEMPLATE_ID, ClosingPrices::decode)
                    .forEach(closes -> closes.entries().forEach(entry -> droppedCloses.add(alone(closes, entry))));
        } else {
            rewritten(whole)
                    .map(JournalCursor::command)
                    .ifPresent(load -> CommandPieces.split(load, "restated").forEach(this::send));
        }
    }

    private void deliver() {
        delivered = true;
        Map<LocalDate, List<CorporateAction>> filed =
                sequencer.engine().inspector().actions();
        String why = "to be delivered anew";
        for (LocalDate date : actions.dates()) {
            filed.getOrDefault(date, List.of()).stream()
                    .map(CorporateAction::symbol)
                    .distinct()
                    .forEach(symbol -> send(new OperatorCommand(
                            0, CommandKind.CANCEL, "restate", why, symbol, date, 0, false, false, List.of())));
        }
        actions.dates().forEach(date -> actions.of(date).forEach(this::send));
        listings.stream().filter(this::isUnlisted).forEach(this::send);
        corrections.compositions().forEach(this::send);
    }

    /** A constituent that the wrong composition left out may have been listed only once that was noticed. */
    private boolean isUnlisted(Listing latest) {
        Listing blank = new Listing(latest.symbol(), "", "", null);
        return !latest.equals(blank)
                && blank.equals(Objects.requireNonNullElse(
                        sequencer.engine().inspector().listing(latest.symbol()), blank));
    }

    private void deliverCloses(LocalDate through) {
        while (!undelivered.isEmpty() && !undelivered.element().date().isAfter(through)) {
            send(undelivered.remove());
        }
    }

    private static ClosingPrices alone(ClosingPrices closes, ClosingPrices.Entry entry) {
        return new ClosingPrices(closes.date(), List.of(entry));
    }

    private Optional<JournalEntry> rewritten(JournalEntry input) {
        try {
            InputMessage message = new InputMessage(input.buffer(), input.offset(), input.length());
            return switch (message.templateId()) {
                case ClosesDecoder.TEMPLATE_ID -> Optional.of(rewritten(ClosingPrices.decode(message), input));
                case ActionDecoder.TEMPLATE_ID ->
                    actions.dates().contains(CorporateAction.decode(message).exDate())
                            ? Optional.empty()
                            : Optional.of(input);
                case CompositionDecoder.TEMPLATE_ID -> {
                    Composition old = Composition.decode(message);
                    yield isReplaced.test(old) || droppedCompositions.contains(old)
                            ? Optional.empty()
                            : Optional.of(input);
                }
                case OperatorCommandDecoder.TEMPLATE_ID -> rewritten(OperatorCommand.decode(message));
                default -> Optional.of(input);
            };
        } catch (RefusalException unreadable) {
            return Optional.of(input);
        }
    }

    private JournalEntry rewritten(ClosingPrices closes, JournalEntry asItWas) {
        Map<String, BigDecimal> right = corrections.closes().getOrDefault(closes.date(), Map.of());
        List<ClosingPrices.Entry> entries = closes.entries().stream()
                .filter(entry -> !droppedCloses.contains(alone(closes, entry)))
                .map(entry ->
                        new ClosingPrices.Entry(entry.symbol(), right.getOrDefault(entry.symbol(), entry.price())))
                .toList();
        return entries.equals(closes.entries()) ? asItWas : MessageCopy.of(new ClosingPrices(closes.date(), entries));
    }

    /** An earlier correction is already merged into the corrected inputs. */
    private Optional<JournalEntry> rewritten(OperatorCommand command) {
        if (command.kind() == CommandKind.CORRECT
                || (command.kind() == CommandKind.CANCEL
                        && command.date() != null
                        && actions.dates().contains(command.date()))) {
            return Optional.empty();
        }
        List<byte[]> inputs = (command.dryRun() ? command.inputs() : launches.rewritten(command.inputs(), current))
                .stream()
                        .flatMap(input -> rewritten(new MessageCopy(EntryKind.CONTROL, input)).stream())
                        .map(JournalEntry::bytes)
                        .toList();
        return Optional.of(MessageCopy.of(command.with(inputs)));
    }

    private void send(Input input) {
        sequencer.control(input);
        sequencer.process();
    }

    private void send(EntryKind kind, JournalEntry message) {
        if (kind == EntryKind.MARKET) {
            sequencer.market(message.buffer(), message.offset(), message.length());
        } else {
            sequencer.command(message.buffer(), message.offset(), message.length());
        }
        sequencer.process();
    }
}
