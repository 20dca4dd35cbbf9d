package io.levelwire.gateway.incident;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.index.Anatomy;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.Witness;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.machine.Inspector;
import io.levelwire.gateway.core.Entries;
import io.levelwire.gateway.core.Outset;
import io.levelwire.gateway.core.Replay;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.journal.Entry;
import io.levelwire.gateway.settings.Keys;
import io.levelwire.gateway.table.Printable;
import io.levelwire.gateway.watch.Notices;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replays one index from one moment to another, and shows its anatomy wherever the terms of its level change. */
final class Passage implements Witness, AutoCloseable {
    /** Hears of the passage as it goes. */
    interface Onlooker {
        /** Sees the level where the market has taken it. The first call is the start, and the last the end. */
        default void onMarket(Anatomy anatomy) {}

        /** Sees what an event has made of the basket. */
        default void onEvent(String event, Anatomy anatomy) {}

        /** Hears that the close at the start has been corrected before the next: what it has seen so far no longer counts. */
        default void onRestart() {}

        /** Hears that an input after the start has been applied, as far as the end. */
        default void afterInput(Replay replay, double level) {}
    }

    private final Replay replay;
    private final long key;
    private final Moment from;
    private final Moment to;
    private final ZoneId zone;
    private final Path journal;

    /** Those of the two that are calculation points of the index. */
    private final Set<Moment> points = new HashSet<>();

    // The corrections up to the newest snapshot, and where that is.
    private final List<Long> corrections;
    private final long newestInput;

    private final Consumer<String> log;

    private Onlooker onlooker = new Onlooker() {};
    private @Nullable Index index;
    private @Nullable Anatomy latest;
    private BigDecimal firstLevel = BigDecimal.ZERO;
    private boolean begun;
    private boolean ended;
    private long endNs;

    /** Opens a journal as late as it can. */
    Passage(Path journal, String id, Moment from, Moment to, Consumer<String> log) {
        this.journal = journal;
        this.from = from;
        this.to = to;
        this.log = log;
        key = Symbols.key(id);
        long fromNs;
        try (Replay newest = Replay.open(journal, Outset.ANY, log)) {
            Index found = find(newest, id);
            zone = ZoneId.of(found.terms().hours().timeZone());
            fromNs = earliestNs(from, newest.engine(), found);
            Stream.of(from, to)
                    .filter(moment -> isPoint(moment, newest.engine(), found))
                    .forEach(points::add);
            newestInput = newest.engine().inputCount();
            corrections = newest.engine().inspector().corrections().applied();
            if (earliestNs(to, newest.engine(), found) < fromNs) {
                throw new BadInputException("--to is before --from", "swap them");
            }
        }
        replay = Replay.open(journal, Outset.byTime(fromNs - 1), line -> {});
    }

    ZoneId zone() {
        return zone;
    }

    Engine engine() {
        return replay.engine();
    }

    /** Returns the engine's time at the end. */
    long endNs() {
        return endNs;
    }

    /** Runs to the end, and returns the anatomy there. */
    Anatomy run(Onlooker newOnlooker) {
        onlooker = newOnlooker;
        probe(from, this::begin);
        probe(to, () -> end(now(), to.startNs(zone)));
        for (watch(); !ended && replay.next(); watch()) {
            apply();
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
    public void onClose(Anatomy close) {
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
        Moment awaited = begun ? to : from;
        if (!ended && awaited.time() == null && close.date().isAfter(awaited.date())) {
            noClose(awaited);
        }
    }

    @Override
    public void afterClose(Anatomy overnight) {
        if (begun && !ended) {
            latest = overnight;
            onlooker.onEvent("overnight", overnight);
        }
    }

    @Override
    public void close() {
        replay.close();
    }

    private void apply() {
        Entry input = replay.input();
        OperatorCommand command = Entries.command(input);
        boolean mayReshape = begun && (command != null || input.templateId() == ActionDecoder.TEMPLATE_ID);
        if (mayReshape) {
            show(now());
        }
        replay.apply();
        Anatomy after = mayReshape && !ended ? now() : null;
        boolean corrects = command != null && command.kind() == CommandKind.CORRECT;
        Anatomy opening = corrects && after != null && index != null ? index.opening() : null;
        if (opening != null && isCloseOf(from, opening) && opening.level().compareTo(firstLevel) != 0) {
            firstLevel = opening.level();
            onlooker.onRestart();
            show(opening);
        } else if (after != null
                && latest != null
                && (corrects || !basket(after).equals(basket(latest)))) {
            latest = after;
            onlooker.onEvent(
                    (command == null ? "action" : Notices.word(command.kind())) + " at input " + engine().inputCount(),
                    after);
        }
        if (begun) {
            onlooker.afterInput(replay, ended ? requireNonNull(latest).level().doubleValue() : engine().level(key));
        }
    }

    private void watch() {
        if (index == null) {
            index = engine().inspector().index(key);
            if (index != null) {
                index.show(this);
            }
        }
    }

    private void probe(Moment moment, Runnable task) {
        if (points.contains(moment)) {
            engine().inspector().atPoint(moment.startNs(zone), task);
        } else if (moment.time() != null) {
            engine().inspector().after(moment.startNs(zone), task);
        }
    }

    private void begin() {
        begun = true;
        show(now());
    }

    private void end(Anatomy anatomy, long timeNs) {
        if (!begun) {
            throw new BadInputException("the close of " + from.date() + " was not out by --to", "give a later --to");
        }
        if (!ended) {
            show(anatomy);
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
            log.accept("warning: the journal ends at " + Moment.show(engine().timeNs(), zone)
                    + ", so that is the time shown");
        }
        end(now(), engine().timeNs());
    }

    private void show(Anatomy anatomy) {
        if (begun && !ended) {
            latest = anatomy;
            onlooker.onMarket(anatomy);
        }
    }

    /** Once the index has ended, its last level stands. */
    private Anatomy now() {
        Anatomy anatomy = index == null ? null : index.anatomy();
        if (anatomy == null && latest == null) {
            throw new BadInputException(
                    "the index has no level at that time",
                    "give one after the close of its base date, and before its end");
        }
        return anatomy != null ? anatomy : requireNonNull(latest);
    }

    private void noClose(Moment moment) {
        throw new BadInputException(
                "the journal has no close of this index on " + moment.date(),
                "give one of its calculation days, or a time such as " + moment.date() + "T12:00");
    }

    private boolean isPoint(Moment moment, Engine engine, Index found) {
        long intervalNs = found.terms().cadence().intervalNs();
        long timeNs = moment.startNs(zone);
        return moment.time() != null
                && intervalNs != 0
                && IntStream.rangeClosed(-1, 1)
                        .anyMatch(days -> engine.inspector()
                                        .day(found, moment.date().plusDays(days))
                                        .pointAfter(timeNs - 1, intervalNs)
                                == timeNs);
    }

    private long earliestNs(Moment moment, Engine engine, Index found) {
        return moment.time() != null
                ? moment.startNs(zone)
                : engine.inspector().day(found, moment.date()).closeNs();
    }

    private static boolean isCloseOf(Moment moment, Anatomy close) {
        return moment.time() == null && moment.date().equals(close.date());
    }

    /** Returns what no price moves. */
    private static List<Object> basket(Anatomy anatomy) {
        return List.of(
                anatomy.makeup().divisor(),
                anatomy.makeup().parts().stream()
                        .map(part -> List.of(part.price().symbol(), part.quantity()))
                        .toList());
    }

    private static Index find(Replay replay, String id) {
        Inspector inspector = replay.engine().inspector();
        while (inspector.index(Symbols.key(id)) == null && replay.next()) {
            replay.apply();
        }
        Index found = inspector.index(Symbols.key(id));
        if (found == null) {
            List<String> known = inspector.ids().toList();
            throw new BadInputException(
                    "the journal has no index " + Printable.quoted(id),
                    Keys.suggest(id, known, "`dump --kind directory` lists them"));
        }
        return found;
    }
}
