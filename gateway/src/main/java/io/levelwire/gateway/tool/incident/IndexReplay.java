package io.levelwire.gateway.tool.incident;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.explain.CloseListener;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.machine.EngineInspector;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.ReplayStart;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replays one index from one moment to another, and shows its breakdown wherever the terms of its level change. */
final class IndexReplay implements CloseListener, AutoCloseable {
    /** Receives the index's breakdowns as the replay proceeds. */
    interface BreakdownListener {
        /** Receives the level after market moves. The first call is the start, and the last the end. */
        default void onMarket(LevelBreakdown breakdown) {}

        /** Receives the level after an event has changed the basket. */
        default void onEvent(String event, LevelBreakdown breakdown) {}

        /** Called when the starting close is corrected before the next close. Earlier calls no longer count. */
        default void onRestart() {}

        /** Called after each input between the start and the end. */
        default void afterInput(Replay replay, double level) {}
    }

    /** The event of the work between one close and the next day. */
    static final String OVERNIGHT = "overnight";

    private static final Set<CommandKind> SLICED = Set.of(CommandKind.LOAD, CommandKind.CORRECT, CommandKind.RETIRE);

    private final Replay replay;
    private final long key;
    private final TimeArgument from;
    private final TimeArgument to;
    private final ZoneId zone;
    private final Path journal;

    // The corrections up to the newest snapshot, and where that is.
    private final List<Long> corrections;
    private final long newestInput;

    private final Consumer<String> log;

    private BreakdownListener listener = new BreakdownListener() {};
    private @Nullable Index index;
    private @Nullable LevelBreakdown latest;
    private BigDecimal firstLevel = BigDecimal.ZERO;

    /** The latest command that has gone on in slices. */
    private CommandKind slicedKind = CommandKind.LOAD;

    private long slicedInput;
    private boolean begun;
    private boolean ended;
    private long endNs;

    /** Opens a journal at the newest snapshot before the start. */
    IndexReplay(Path journal, String id, TimeArgument from, TimeArgument to, Consumer<String> log) {
        this.journal = journal;
        this.from = from;
        this.to = to;
        this.log = log;
        key = Symbols.key(id);
        long fromNs;
        try (Replay newest = Replay.open(journal, ReplayStart.ANY, log)) {
            Index found = find(newest, id);
            zone = ZoneId.of(found.terms().hours().timeZone());
            fromNs = earliestNs(from, newest.engine(), found);

            newestInput = newest.engine().inputCount();
            corrections = newest.engine().inspector().corrections().applied();
            if (earliestNs(to, newest.engine(), found) < fromNs) {
                throw new BadInputException("--to is before --from", "swap them");
            }
        }
        replay = Replay.open(journal, ReplayStart.byTime(fromNs - 1), line -> {});
    }

    ZoneId zone() {
        return zone;
    }

    Engine engine() {
        return replay.engine();
    }

    /** Returns the index, once the replay has begun. */
    Index index() {
        return requireNonNull(index);
    }

    /** Shows the listener the level as it is now, unless that is outside the replay or a change is half made. */
    void showNow() {
        if (begun && !ended && !engine().isAheadOfLevels()) {
            show(now());
        }
    }

    long endNs() {
        return endNs;
    }

    /** Runs to the end, and returns the breakdown there. */
    LevelBreakdown run(BreakdownListener newListener) {
        listener = newListener;
        schedule(from, this::begin);
        schedule(to, () -> end(now(), to.startNs(zone)));
        attachToIndex();
        while (!ended && replay.next()) {
            apply();
            if (attachToIndex()) {
                showLaunch();
            }
        }
        if (!ended) {
            endEarly();
        }
        if (to.time() == null) {
            LaterCorrections.of(journal, corrections, newestInput, key, to.date())
                    .forEach(line -> log.accept("warning: " + line));
        }
        return requireNonNull(latest);
    }

    @Override
    public void onClose(LevelBreakdown close) {
        if (isCloseOf(from, close)) {
            begun = true;
            firstLevel = close.level();
        }
        if (isCloseOf(to, close) && !begun) {
            throw new BadInputException(
                    "the close of " + to.date() + " was out before --from", "give an earlier --from");
        }
        if (isCloseOf(to, close)) {
            end(close, engine().timeNs());
        } else {
            show(close);
        }
        TimeArgument awaited = begun ? to : from;
        if (!ended && awaited.time() == null && close.date().isAfter(awaited.date())) {
            noClose(awaited);
        }
    }

    @Override
    public void afterClose(LevelBreakdown overnight) {
        if (begun && !ended) {
            latest = overnight;
            listener.onEvent(OVERNIGHT, overnight);
        }
    }

    @Override
    public void close() {
        replay.close();
    }

    private void apply() {
        JournalEntry input = replay.input();
        OperatorCommand command = JournalCursor.command(input);
        boolean mayChangeBasket =
                begun && (command != null || engine().isLoading() || input.templateId() == ActionDecoder.TEMPLATE_ID);
        // A change that goes in slices is one event, at the input with which the levels take it.
        boolean wasAhead = engine().isAheadOfLevels();
        if (mayChangeBasket && (!wasAhead || now().stage() == LevelBreakdown.Stage.LIVE)) {
            show(now());
        }
        replay.apply();
        boolean isAhead = engine().isAheadOfLevels();
        boolean goesOn =
                command != null && !command.dryRun() && SLICED.contains(command.kind()) && engine().isLoading();
        boolean corrects = (wasAhead && !isAhead && slicedKind == CommandKind.CORRECT)
                || (command != null && command.kind() == CommandKind.CORRECT && !goesOn);
        String cause = wasAhead && slicedInput > 0
                ? NoticeText.word(slicedKind) + " at input " + slicedInput
                : (command == null ? "action" : NoticeText.word(command.kind())) + " at input " + engine().inputCount();
        if (command != null && goesOn) {
            slicedKind = command.kind();
            slicedInput = engine().inputCount();
        }
        LevelBreakdown after = mayChangeBasket && !ended && !isAhead ? now() : null;
        LevelBreakdown opening = corrects && after != null && index != null ? index.openingBreakdown() : null;
        if (opening != null && isCloseOf(from, opening) && opening.level().compareTo(firstLevel) != 0) {
            firstLevel = opening.level();
            listener.onRestart();
            show(opening);
        } else if (after != null
                && latest != null
                && (corrects || !basket(after).equals(basket(latest)))) {
            latest = after;
            listener.onEvent(cause, after);
        }
        if (begun) {
            listener.afterInput(replay, ended ? requireNonNull(latest).level().doubleValue() : engine().level(key));
        }
    }

    /** Tells whether the index has just appeared. */
    private boolean attachToIndex() {
        if (index != null) {
            return false;
        }
        index = engine().inspector().index(key);
        if (index != null) {
            index.setCloseListener(this);
        }
        return index != null;
    }

    /** An index with a past begins with the last close of that, on the basket that the next day opens with. */
    private void showLaunch() {
        LevelBreakdown opening = requireNonNull(index).openingBreakdown();
        if (opening == null) {
            return;
        }
        if (from.time() == null && from.date().isBefore(opening.date())) {
            throw new BadInputException(
                    "the index was launched with its past through " + opening.date()
                            + ", so the journal has no earlier close",
                    "give that date or a later one, or explain a journal of `calc --journal`");
        }
        onClose(opening);
    }

    /** Whether a time is one of the index's cycles is asked only then, since its definition may be amended on the way. */
    private void schedule(TimeArgument moment, Runnable task) {
        if (moment.time() == null) {
            return;
        }
        long timeNs = moment.startNs(zone);
        engine().inspector().atCycle(timeNs, () -> {
            if (index != null && isCycleTime(moment, index)) {
                task.run();
            } else {
                engine().inspector().after(timeNs, task);
            }
        });
    }

    private void begin() {
        begun = true;
        show(now());
    }

    private void end(LevelBreakdown breakdown, long timeNs) {
        if (!begun) {
            throw new BadInputException("the close of " + from.date() + " was not out by --to", "give a later --to");
        }
        if (!ended) {
            show(breakdown);
            ended = true;
            endNs = timeNs;
        }
    }

    /** A time that the journal does not reach is its end. A close that it does not have is an error. */
    private void endEarly() {
        Stream.of(begun ? to : from, to).filter(moment -> moment.time() == null).forEach(this::noClose);
        if (!begun) {
            begin();
        }
        if (engine().timeNs() < to.startNs(zone)) {
            log.accept("warning: the journal ends at " + TimeArgument.show(engine().timeNs(), zone)
                    + ", so that is the time shown");
        }
        end(now(), engine().timeNs());
    }

    private void show(LevelBreakdown breakdown) {
        if (begun && !ended) {
            latest = breakdown;
            listener.onMarket(breakdown);
        }
    }

    /** Once the index has ended, its last level stands. */
    private LevelBreakdown now() {
        LevelBreakdown breakdown = index == null ? null : index.breakdown();
        if (breakdown == null && latest == null) {
            throw new BadInputException(
                    "the index has no level at that time",
                    "give one after the close of its base date, and before its end");
        }
        return breakdown != null ? breakdown : requireNonNull(latest);
    }

    private void noClose(TimeArgument moment) {
        throw new BadInputException(
                "the journal has no close of this index on " + moment.date(),
                "give one of its calculation days, or a time such as " + moment.date() + "T12:00");
    }

    private boolean isCycleTime(TimeArgument moment, Index found) {

        long timeNs = moment.startNs(zone);
        return IntStream.rangeClosed(-1, 1)
                .mapToObj(days -> engine().inspector().day(found, moment.date().plusDays(days)))
                .anyMatch(day -> {
                    long intervalNs = found.definition()
                            .terms()
                            .valuesOn(day.date())
                            .cadence()
                            .intervalNs();
                    return intervalNs != 0 && day.nextCycleNs(timeNs - 1, intervalNs) == timeNs;
                });
    }

    private long earliestNs(TimeArgument moment, Engine engine, Index found) {
        return moment.time() != null
                ? moment.startNs(zone)
                : engine.inspector().day(found, moment.date()).closeNs();
    }

    private static boolean isCloseOf(TimeArgument moment, LevelBreakdown close) {
        return moment.time() == null && moment.date().equals(close.date());
    }

    /** Returns the divisor and the quantities, which prices do not change. */
    private static List<Object> basket(LevelBreakdown breakdown) {
        return List.of(
                breakdown.levelTerms().divisor(),
                breakdown.levelTerms().parts().stream()
                        .map(part -> List.of(part.price().symbol(), part.quantity()))
                        .toList());
    }

    private static Index find(Replay replay, String id) {
        EngineInspector inspector = replay.engine().inspector();
        while (inspector.index(Symbols.key(id)) == null && replay.next()) {
            replay.apply();
        }
        Index found = inspector.index(Symbols.key(id));
        if (found == null) {
            List<String> known = inspector.ids().toList();
            throw SpellingSuggestion.unknown(
                    "the journal has no index", id, known, "`dump --kind directory` lists them");
        }
        return found;
    }
}
