package io.levelwire.gateway.tool.restate;

import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.IndexLaunchDecoder;
import io.levelwire.codecs.sbe.LoadedDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.StartDecoder;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.launch.IndexLaunch;
import io.levelwire.engine.machine.InputDigests;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.load.LaunchEngine;
import io.levelwire.gateway.load.LaunchHistory;
import io.levelwire.gateway.load.PricesInUse;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.sequencer.TickFields;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;

/** Calculates the launches of a load again, from their {@link LaunchHistory} as it should have been. */
final class LaunchEdits {
    /** A close is sent no longer before its date than this. */
    private static final long LEAD_NS = TimeUnit.DAYS.toNanos(31);

    private final Path journal;
    private final CorrectedInputs corrections;
    private final List<Input> references;
    private final Function<JournalEntry, Optional<JournalEntry>> rewriter;
    private final ProblemReport problems;
    private final Set<TickEdits.Identity> wrongTicks;

    /**
     * Creates one.
     *
     * @param references the listings, actions and compositions that are delivered anew
     * @param rewriter corrects a message of closes, and leaves out a wrong action or composition
     */
    LaunchEdits(
            Path journal,
            CorrectedInputs corrections,
            List<Input> references,
            Function<JournalEntry, Optional<JournalEntry>> rewriter,
            ProblemReport problems) {
        this.journal = journal;
        this.corrections = corrections;
        this.references = references;
        this.rewriter = rewriter;
        this.problems = problems;
        wrongTicks =
                corrections.ticks().stream().map(TickEdits.Identity::of).collect(Collectors.toCollection(HashSet::new));
    }

    /** Leaves a tick that is dropped from the journal out of later histories too. */
    void drop(JournalEntry tick) {
        wrongTicks.add(TickEdits.Identity.of(tick));
    }

    /** Returns the inputs of a load, with its launches and their histories corrected. */
    List<byte[]> rewritten(List<byte[]> load, long input) {
        LocalDate dueDay = load.stream()
                .filter(LaunchEdits::isLaunch)
                .map(launch -> IndexLaunch.decode(new InputMessage(new UnsafeBuffer(launch), 0, launch.length))
                        .dueDay())
                .min(Comparator.naturalOrder())
                .orElse(null);
        if (dueDay == null) {
            return load;
        }
        List<LaunchEngine> engines = LaunchHistory.in(load).stream()
                .map(history -> recalculate(history, dueDay, input))
                .toList();
        List<byte[]> inputs = new ArrayList<>();
        engines.forEach(engine -> engine.history()
                .toInputs()
                .forEach(part -> inputs.add(MessageCopy.of(part).bytes())));
        for (int i = 0; i < load.size(); i++) {
            if (isLaunch(load.get(i))
                    && i + 1 < load.size()
                    && InputDigests.decode(load.get(i + 1)) instanceof IndexDefinition index) {
                inputs.add(launchOf(index.terms().id(), engines).orElse(load.get(i)));
            } else if (!LaunchHistory.isPart(load.get(i))) {
                inputs.add(load.get(i));
            }
        }
        return inputs;
    }

    private Optional<byte[]> launchOf(String id, List<LaunchEngine> engines) {
        for (LaunchEngine engine : engines) {
            Index index = engine.sequencer().engine().inspector().index(Symbols.key(id));
            if (index != null && index.dueDay() == null) {
                throw new BadInputException(
                        "with the corrections " + SafeText.of(id) + " ends before its launch",
                        "run calc on the mended folder to see why");
            }
            if (index != null) {
                return Optional.of(MessageCopy.of(engine.launchOf(index)).bytes());
            }
        }
        problems.warning("the journal lacks the prices of " + SafeText.of(id)
                + " from before its launch, so that past is not restated");
        return Optional.empty();
    }

    /** No close of the due day is added, so that the past closes no day that it was awaiting. */
    private LaunchEngine recalculate(LaunchHistory history, LocalDate dueDay, long input) {
        List<Input> old = new ArrayList<>();
        history.forEach(entry -> {
            if (isReference(entry)) {
                Stream.ofNullable(InputDigests.decode(entry.bytes())).forEach(old::add);
            }
        });
        PricesInUse had = new PricesInUse(old);
        PricesInUse needs =
                new PricesInUse(Stream.concat(old.stream(), references.stream()).toList());
        List<Input> added = new ArrayList<>(references);
        // The folder's listing stands, unless it had none.
        Set<String> listed = old.stream()
                .filter(Listing.class::isInstance)
                .map(listing -> ((Listing) listing).symbol())
                .collect(Collectors.toSet());
        added.removeIf(reference -> reference instanceof Listing listing && listed.contains(listing.symbol()));
        if (!had.hasSharesOf(needs)) {
            added.addAll(journaledCloses(symbol -> needs.hasCloses(symbol) && !had.hasCloses(symbol), input));
        }
        corrections.closeInputs().stream()
                .map(needs::of)
                .filter(closes ->
                        closes.date().isBefore(dueDay) && !closes.entries().isEmpty())
                .forEach(added::add);
        Deque<MessageCopy> ticks =
                corrections.ticks().stream().filter(needs::has).collect(Collectors.toCollection(ArrayDeque::new));

        LaunchEngine engine = new LaunchEngine();
        Sequencer sequencer = engine.sequencer();
        MessageHeaderDecoder header = new MessageHeaderDecoder();
        sequencer.tap((buffer, offset, length) -> {
            if (header.wrap(buffer, offset).templateId() == RefusalDecoder.TEMPLATE_ID) {
                problems.error("with the corrections the past of a launched index is refused: "
                        + SafeText.of(new RefusalDecoder()
                                .wrapAndApplyHeader(buffer, offset, header)
                                .text()));
            }
        });
        history.forEach(entry -> {
            if (!isReference(entry)) {
                added.forEach(sequencer::control);
                added.clear();
            }
            boolean isTick = entry.kind() == EntryKind.MARKET;
            if (isTick || entry.templateId() == ClockDecoder.TEMPLATE_ID) {
                while (!ticks.isEmpty() && TickFields.timeNs(ticks.element()) <= TickFields.timeNs(entry)) {
                    MessageCopy tick = ticks.remove();
                    sequencer.market(tick.buffer(), 0, tick.length());
                }
            }
            if (!isTick) {
                rewriter.apply(entry)
                        .ifPresent(right -> sequencer.command(right.buffer(), right.offset(), right.length()));
            } else if (!wrongTicks.contains(TickEdits.Identity.of(entry))) {
                sequencer.market(entry.buffer(), entry.offset(), entry.length());
            }
            sequencer.process();
        });
        return engine;
    }

    /** A history has the closes of its own constituents only, and a correction may bring in others. */
    private List<ClosingPrices> journaledCloses(Predicate<String> symbols, long launch) {
        List<ClosingPrices> found = new ArrayList<>();
        long fromNs = corrections.beforeNs() - LEAD_NS;
        try (JournalCursor entries =
                JournalCursor.open(journal, mark -> mark.timeNs() <= fromNs && mark.inputs() < launch)) {
            while (entries.next() && entries.inputs() <= launch) {
                for (ClosingPrices closes : closesIn(entries)) {
                    List<ClosingPrices.Entry> wanted = closes.entries().stream()
                            .filter(entry -> symbols.test(entry.symbol()))
                            .toList();
                    if (!wanted.isEmpty()) {
                        found.add(new ClosingPrices(closes.date(), wanted));
                    }
                }
            }
        }
        return found;
    }

    private List<ClosingPrices> closesIn(JournalCursor entry) {
        if (entry.templateId() == ClosesDecoder.TEMPLATE_ID) {
            return ActionEdits.contents(entry, ClosesDecoder.TEMPLATE_ID, ClosingPrices::decode);
        }
        OperatorCommand command = JournaledPieces.command(journal, entry, entry.input());
        return command == null
                        || command.dryRun()
                        || command.kind() != CommandKind.LOAD
                        || JournaledPieces.wasRefused(journal, command, entry.input())
                ? List.of()
                : ActionEdits.contents(MessageCopy.of(command), ClosesDecoder.TEMPLATE_ID, ClosingPrices::decode);
    }

    private static boolean isReference(JournalEntry entry) {
        return entry.templateId() >= StartDecoder.TEMPLATE_ID && entry.templateId() != LoadedDecoder.TEMPLATE_ID;
    }

    private static boolean isLaunch(byte[] input) {
        return new MessageCopy(EntryKind.CONTROL, input).templateId() == IndexLaunchDecoder.TEMPLATE_ID;
    }
}
