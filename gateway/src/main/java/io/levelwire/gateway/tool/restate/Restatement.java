package io.levelwire.gateway.tool.restate;

import io.levelwire.codecs.sbe.EndOfDayDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.Correction;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.dissemination.RestatedClose;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.decode.SymbolTable;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.ReplayStart;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.sequencer.SnapshotStore;
import io.levelwire.gateway.sequencer.TickFields;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a journal twice, side by side: as it was, and with corrected inputs. */
public final class Restatement {
    /** A close that changes. A side that has none is null. */
    public record Change(
            LocalDate date,
            String id,
            @Nullable BigDecimal published,
            @Nullable BigDecimal restated) {}

    private final Path journal;
    private final CorrectedInputs given;
    private final ProblemReport problems;
    private final PublishedCloses published = new PublishedCloses();
    private final PublishedCloses restated = new PublishedCloses();
    private final Engine before;
    private final Engine after;

    /** The last date with closing prices that the restatement has seen. */
    private LocalDate lastPriced = LocalDate.MIN;

    /**
     * Runs it, from the newest snapshot that the corrections do not reach back past.
     *
     * @param target where to write the corrected history as a new journal, or null
     */
    public Restatement(
            Path journal, CorrectedInputs asked, @Nullable Path target, ProblemReport problems, Consumer<String> log) {
        this.journal = journal;

        this.problems = problems;
        Engine atTheEnd = Replay.recover(journal, log).engine();
        Set<String> known = atTheEnd.inspector().symbols().collect(Collectors.toSet());
        given = asked.withFullSymbols(known).withoutKnownCompositions(atTheEnd.inspector());
        check(atTheEnd, known);
        // A correction that was published after the starting point is not in its state, and may reach further back.
        // One that is being dropped does not count, but the start must still lie before all that it changed.
        Deque<Long> earlier =
                new ArrayDeque<>(atTheEnd.inspector().corrections().applied());
        CorrectedInputs all = given;
        CorrectedInputs reach = given;
        Replay replay = open(all, reach);
        while (!earlier.isEmpty() && earlier.getLast() > replay.engine().inputCount()) {
            replay.close();
            long input = earlier.removeLast();
            CorrectedInputs theirs = CorrectedInputs.of(correctionAt(input));
            all = all.dropped().contains(input) ? all : all.over(theirs);
            reach = reach.over(theirs);
            replay = open(all, reach);
        }
        before = replay.engine();
        List<Listing> listings = constituents(all)
                .flatMap(symbol -> Stream.ofNullable(atTheEnd.inspector().listing(symbol)))
                .toList();
        try (Replay opened = replay;
                JournalWriter writer = target == null ? null : JournalWriter.open(target)) {
            if (target != null && before.inputCount() > 0) {
                new SnapshotStore(target).seed(before);
            }
            Sequencer sequencer = new Sequencer(
                    writer,
                    restated,
                    sink -> before.inputCount() == 0 ? new Engine(sink) : Engine.restore(before.snapshot(), sink));
            after = sequencer.engine();
            run(opened, sequencer, new InputRewriter(journal, sequencer, all, given.dropped(), listings, problems));
        }
    }

    /** Returns the closes that change, by date and then in the order of definition. */
    public List<Change> changes() {
        List<String> ids = Stream.concat(
                        before.inspector().ids(), after.inspector().ids())
                .distinct()
                .toList();
        NavigableSet<LocalDate> dates = new TreeSet<>(published.closes.keySet());
        dates.addAll(restated.closes.keySet());
        List<Change> changes = new ArrayList<>();
        for (LocalDate date : isCalcJournal() ? dates.headSet(lastPriced, true) : dates) {
            for (String id : ids) {
                BigDecimal was = level(published, date, id);
                BigDecimal is = level(restated, date, id);
                if (Comparator.nullsFirst(BigDecimal::compareTo).compare(was, is) != 0) {
                    changes.add(new Change(date, id, was, is));
                }
            }
        }
        return changes;
    }

    /** Returns the inputs of the command that publishes the changes and carries the chains on from them. */
    public List<byte[]> correction() {
        Map<Long, List<RestatedClose>> closes = new HashMap<>();
        for (Change change : changes()) {
            long key = Symbols.key(change.id());
            PublishedCloses.Line right = restated.line(change.date(), key);
            if (change.published() == null || right == null) {
                throw new BadInputException(
                        SafeText.of(change.id()) + " would gain or lose the close of " + change.date()
                                + ", which no correction can publish",
                        "a close that is still awaited goes in by `ctl load`");
            }
            closes.computeIfAbsent(key, index -> new ArrayList<>())
                    .add(new RestatedClose(
                            right.close(), change.published().unscaledValue().longValueExact()));
        }
        Correction correction = before.inspector()
                .corrections()
                .diff(after.inspector().corrections(), closes, List.copyOf(given.dropped()));
        return Stream.concat(Stream.of(MessageCopy.of(correction)), given.messages())
                .map(JournalEntry::bytes)
                .toList();
    }

    private void run(Replay replay, Sequencer sequencer, InputRewriter rewriter) {
        replay.listen(published);
        Set<String> known = new HashSet<>();
        Set<String> fresh = new LinkedHashSet<>();
        while (replay.next()) {
            replay.apply();
            JournalEntry input = replay.input();
            // A command that was refused did not happen, even if it would now be taken.
            if (published.refusedCommand != before.inputCount() || JournalCursor.command(input) == null) {
                rewriter.pass(input, before.inputCount(), before.timeNs(), closedThrough());
            }
            if (!before.owesSessionWork()) {
                finishSessionWork(sequencer);
            }
            if (input.templateId() == EndOfDayDecoder.TEMPLATE_ID && input.kind() == EntryKind.CONTROL) {
                lastPriced = Objects.requireNonNullElse(
                        EndOfDay.decode(new InputMessage(input.buffer(), input.offset(), input.length()))
                                .date(),
                        lastPriced);
            }
            known.addAll(published.refusals);
            fresh.addAll(restated.refusals);
            published.refusals.clear();
            restated.refusals.clear();
        }
        // A journal can end in the middle of a close, which its appliance completes before it takes a correction.
        finishSessionWork(new Sequencer(null, published, replay::resume));
        int late = rewriter.finish(before.timeNs());
        finishSessionWork(sequencer);
        known.addAll(published.refusals);
        fresh.addAll(restated.refusals);
        if (late > 0) {
            problems.warning(late + " of the ticks are later than the journal's end, and were left out");
        }
        fresh.stream()
                .filter(text -> !known.contains(text))
                .forEach(text ->
                        problems.error("with the corrections the engine refuses an input: " + SafeText.of(text)));
    }

    /** A cut-off counts from when it is due: closing prices that come later queue behind it. */
    private LocalDate closedThrough() {
        LocalDate cutOff = before.owesSessionWork() ? before.inspector().pendingCutOff() : LocalDate.MIN;
        return cutOff.isAfter(published.closedThrough) ? cutOff : published.closedThrough;
    }

    /** The corrected history may take more slices than the journal has clock inputs for. */
    private static void finishSessionWork(Sequencer sequencer) {
        Engine engine = sequencer.engine();
        while (engine.owesSessionWork()) {
            sequencer.clock(engine.timeNs(), engine.timeSource() == TimeSource.FEED);
            sequencer.process();
        }
    }

    private Replay open(CorrectedInputs all, CorrectedInputs reach) {
        long inputs =
                reach.dropped().isEmpty() ? Long.MAX_VALUE : reach.dropped().first() - 1;
        return Replay.open(
                journal,
                new ReplayStart(
                        reach.beforeNs(),
                        inputs,
                        engine -> !engine.owesSessionWork() && new ActionEdits(journal, engine, all).noneIsApplied()),
                line -> {});
    }

    private OperatorCommand correctionAt(long input) {
        try (JournalCursor entries = JournalCursor.open(journal, mark -> mark.inputs() < input)) {
            while (entries.next()) {
                OperatorCommand command =
                        entries.input() == input ? JournaledPieces.command(journal, entries, input) : null;
                if (command != null) {
                    return command;
                }
            }
        }
        throw new BadInputException(journal, "the correction at input " + input + " is archived", "move its file back");
    }

    /** A typing error in a symbol or a number would otherwise pass for a correction that changes nothing. */
    private void check(Engine atTheEnd, Set<String> symbols) {
        given.dropped().stream()
                .filter(input -> input < 2 || input > atTheEnd.inputCount())
                .forEach(input -> problems.error(
                        "input " + input + " cannot be dropped; give one from 2 to " + atTheEnd.inputCount()));
        problems.stopOnErrors();

        Stream.concat(
                        given.closes().values().stream().flatMap(prices -> prices.keySet().stream()),
                        Stream.concat(given.actions().stream().map(CorporateAction::symbol), constituents(given)))
                .distinct()
                .filter(symbol -> !symbols.contains(symbol))
                .forEach(symbol -> problems.warning("the journal has no instrument " + SafeText.quoted(symbol) + "; "
                        + SpellingSuggestion.remedy(symbol, symbols, "check its symbol")));
        Set<String> baskets = atTheEnd.inspector()
                .ids()
                .map(id -> Objects.requireNonNull(atTheEnd.inspector().index(Symbols.key(id)))
                        .definition())
                .flatMap(
                        index -> index instanceof EquityDefinition equity ? Stream.of(equity.basket()) : Stream.empty())
                .collect(Collectors.toSet());
        given.compositions().stream()
                .map(Composition::basket)
                .distinct()
                .filter(basket -> !baskets.contains(basket))
                .forEach(basket -> problems.warning("no index of the journal uses the basket " + SafeText.quoted(basket)
                        + "; " + SpellingSuggestion.remedy(basket, baskets, "check its name")));
        SymbolTable names = SymbolTable.of(atTheEnd);
        long unknown = given.ticks().stream()
                .filter(tick -> !names.knows(TickFields.key(tick)))
                .count();
        if (unknown > 0) {
            problems.warning(
                    unknown + " of the ticks are of instruments that the journal does not have; check their symbols");
        }
    }

    private static Stream<String> constituents(CorrectedInputs inputs) {
        return inputs.compositions().stream()
                .flatMap(composition -> composition.constituents().stream())
                .map(Composition.Constituent::symbol)
                .distinct();
    }

    /** Only {@code calc} journals a last priced date, and it reports no close after that date. */
    private boolean isCalcJournal() {
        return !lastPriced.equals(LocalDate.MIN);
    }

    private static @Nullable BigDecimal level(PublishedCloses closes, LocalDate date, String id) {
        PublishedCloses.Line line = closes.line(date, Symbols.key(id));
        return line == null ? null : line.level();
    }
}
