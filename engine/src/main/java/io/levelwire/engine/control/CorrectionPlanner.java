package io.levelwire.engine.control;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.dissemination.RestatedClose;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.state.Crc32c;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Computes a correction from a restatement, and applies it to a running engine.
 *
 * <p>An engine cannot go back in time, so a second one runs the corrected history beside a replay of the first. What then
 * differs between them is the correction: closing prices, actions, compositions, and each affected index's chain. It applies only to the
 * state that it was worked out for, ticks aside, and so only once.
 */
public final class CorrectionPlanner {
    /** The layout of a correction's changes. Journals hold them, so every later release must read it. */
    private static final int FORMAT = 1;

    /** The same, followed by compositions. */
    private static final int FORMAT_WITH_COMPOSITIONS = 2;

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record CorrectedIndex(long index, byte[] state, List<RestatedClose> closes) {}

    /** A closing price that is to replace another, or with no price take it back. */
    private record CorrectedPrice(
            String symbol, LocalDate date, @Nullable BigDecimal price) {}

    private record CorrectedActions(LocalDate exDate, List<CorporateAction> actions) {}

    /** A composition that is to replace another, or with none take it back. */
    private record CorrectedComposition(
            String basket, LocalDate date, @Nullable Composition composition) {}

    private final SupersededInputs superseded = new SupersededInputs();
    private final EngineContext context;
    private final IndexRegistry indices;
    private final BasketSchedule baskets;
    private final List<Long> applied = new ArrayList<>();

    public CorrectionPlanner(EngineContext context, IndexRegistry indices, BasketSchedule baskets) {
        this.context = context;
        this.indices = indices;
        this.baskets = baskets;
    }

    public SupersededInputs superseded() {
        return superseded;
    }

    /** Returns the inputs that have corrected this engine. */
    public List<Long> applied() {
        return List.copyOf(applied);
    }

    /**
     * Returns the correction that makes this engine continue as a restated one does, or throws {@link RefusalException}.
     *
     * @param closes those to publish, by index and then oldest first
     */
    public Correction diff(CorrectionPlanner restated, Map<Long, List<RestatedClose>> closes, List<Long> dropped) {
        List<CorrectedIndex> changed = changedIndices(restated, closes);
        List<CorrectedComposition> compositions = changedCompositions(restated);
        require(
                compositions.isEmpty() || correctionsStand(),
                "the journal follows the first release's rules, under which no composition can be corrected: run its appliance without --keep-rules first");
        StateWriter out = new StateWriter(context.outputs().layout())
                .integer(compositions.isEmpty() ? FORMAT : FORMAT_WITH_COMPOSITIONS);
        out.each(
                changed,
                corrected -> out.integer(corrected.index())
                        .bytes(corrected.state())
                        .each(corrected.closes(), close -> close.save(out)));
        out.each(
                changedPrices(restated),
                price -> out.text(price.symbol()).date(price.date()).optional(price.price(), out::decimal));
        out.each(changedActions(restated), day -> out.date(day.exDate()).each(day.actions(), out::input));
        if (!compositions.isEmpty()) {
            out.each(
                    compositions,
                    right -> out.text(right.basket()).date(right.date()).optional(right.composition(), out::input));
        }
        return new Correction(basis(changed), dropped, out.toBytes());
    }

    /** Returns the plan for the inputs of a command, or throws {@link RefusalException}. */
    public CommandPlan plan(List<byte[]> inputs) {
        require(!inputs.isEmpty(), "the command holds no correction");
        Correction correction =
                Correction.decode(new InputMessage(new UnsafeBuffer(inputs.get(0)), 0, inputs.get(0).length));
        StateReader in = new StateReader(correction.changes());
        long format = in.isAtEnd() ? 0 : in.integer();
        require(
                format == FORMAT || (format == FORMAT_WITH_COMPOSITIONS && correctionsStand()),
                "the correction was made by another version of Levelwire");
        List<CorrectedIndex> changed =
                in.list(() -> new CorrectedIndex(in.integer(), in.bytes(), in.list(() -> RestatedClose.restore(in))));
        List<CorrectedPrice> prices = in.list(() -> new CorrectedPrice(in.text(), in.date(), in.optional(in::decimal)));
        List<CorrectedActions> days =
                in.list(() -> new CorrectedActions(in.date(), in.list(() -> CorporateAction.decode(in.message()))));
        List<CorrectedComposition> compositions = format == FORMAT
                ? List.of()
                : in.list(() -> new CorrectedComposition(
                        in.text(), in.date(), in.optional(() -> Composition.decode(in.message()))));
        List<ClosingPrices> given = correctionsStand() ? givenCloses(inputs) : List.of();
        if (correction.basis() != basis(changed)) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    "the correction is of another journal, or since it was made a day has started or closed, or an action or a correction has come in: restate again");
        }
        context.instruments()
                .checkRoom(Stream.concat(
                                prices.stream().map(CorrectedPrice::symbol),
                                compositions.stream()
                                        .flatMap(right -> Stream.ofNullable(right.composition()))
                                        .flatMap(right -> right.constituents().stream())
                                        .map(Composition.Constituent::symbol))
                        .toList());
        int closes = changed.stream()
                .mapToInt(corrected -> corrected.closes().size())
                .sum();
        return new CommandPlan(
                "corrected closes: " + closes + ", indices that go on from corrected values: " + changed.size(), () -> {
                    if (correctionsStand()) {
                        noteSuperseded(given, prices, days);
                    }
                    compositions.forEach(this::replace);
                    apply(changed, prices, days);
                });
    }

    private boolean correctionsStand() {
        return context.outputs().version().has(RuleChange.CORRECTIONS_STAND);
    }

    /** Returns the closes that the operator gave, some of which may be older than any that the engine keeps. */
    private static List<ClosingPrices> givenCloses(List<byte[]> inputs) {
        return inputs.stream()
                .map(bytes -> new InputMessage(new UnsafeBuffer(bytes), 0, bytes.length))
                .filter(message -> message.templateId() == ClosesDecoder.TEMPLATE_ID)
                .map(ClosingPrices::decode)
                .toList();
    }

    private void noteSuperseded(List<ClosingPrices> given, List<CorrectedPrice> prices, List<CorrectedActions> days) {
        given.forEach(closes ->
                closes.entries().forEach(entry -> superseded.noteRight(entry.symbol(), closes.date(), entry.price())));
        for (CorrectedPrice price : prices) {
            Instrument known = context.instruments().find(price.symbol());
            ClosingPrice old = known == null ? null : known.closeOn(price.date());
            if (price.price() != null) {
                superseded.noteRight(price.symbol(), price.date(), price.price());
            } else if (old != null) {
                superseded.noteWrong(price.symbol(), price.date(), old.price());
            }
        }
        Map<LocalDate, List<CorporateAction>> filed = baskets.actions();
        days.forEach(day -> superseded.noteReplaced(filed.getOrDefault(day.exDate(), List.of()), day.actions()));
    }

    private void replace(CorrectedComposition right) {
        Composition old = baskets.correct(
                right.basket(),
                right.date(),
                right.composition(),
                context.outputs().input());
        superseded.noteReplaced(old, right.composition());
    }

    private List<CorrectedComposition> changedCompositions(CorrectionPlanner restated) {
        return Stream.concat(
                        baskets.compositions()
                                .filter(old -> !restated.baskets.hasComposition(old.basket(), old.date()))
                                .map(old -> new CorrectedComposition(old.basket(), old.date(), null)),
                        restated.baskets
                                .compositions()
                                .filter(right -> !baskets.has(right))
                                .map(right -> new CorrectedComposition(right.basket(), right.date(), right)))
                .toList();
    }

    private void apply(List<CorrectedIndex> changed, List<CorrectedPrice> prices, List<CorrectedActions> days) {
        long input = context.outputs().input();
        applied.add(input);
        for (CorrectedPrice price : prices) {
            ClosingPrice close = price.price() == null ? null : new ClosingPrice(price.date(), price.price(), input);
            context.instruments().correct(price.symbol(), price.date(), close);
        }
        days.forEach(day -> baskets.correct(day.exDate(), day.actions(), input));
        changed.forEach(corrected -> index(corrected.index()).correct(corrected.state(), corrected.closes()));
        indices.rebuild();
        changed.forEach(corrected -> index(corrected.index()).publishNow());
    }

    private List<CorrectedIndex> changedIndices(CorrectionPlanner restated, Map<Long, List<RestatedClose>> closes) {
        List<CorrectedIndex> changed = new ArrayList<>();
        indices.all().forEach(index -> {
            Index other = restated.indices.get(index.key());
            if (other == null || !other.dayPosition().equals(index.dayPosition())) {
                throw new RefusalException(
                        RefusalReason.INCONSISTENT,
                        "with these inputs " + index.terms().id()
                                + " would have reached another day, which no correction can change; a close that is still awaited goes in by `ctl load`");
            }
            byte[] state = other.correctableState();
            if (closes.containsKey(index.key()) || !Arrays.equals(state, index.correctableState())) {
                changed.add(new CorrectedIndex(index.key(), state, closes.getOrDefault(index.key(), List.of())));
            }
        });
        return changed;
    }

    private List<CorrectedPrice> changedPrices(CorrectionPlanner restated) {
        List<CorrectedPrice> prices = new ArrayList<>();
        for (Instrument corrected : restated.context.instruments().all()) {
            Instrument known = context.instruments().find(corrected.symbol());
            NavigableMap<LocalDate, ClosingPrice> old =
                    known == null ? Collections.emptyNavigableMap() : known.closes();
            corrected.closes().forEach((date, close) -> {
                ClosingPrice before = old.get(date);
                if (before == null || before.price().compareTo(close.price()) != 0) {
                    prices.add(new CorrectedPrice(corrected.symbol(), date, close.price()));
                }
            });
            // One that is older than all the others has only expired from the history.
            LocalDate oldest = corrected.closes().isEmpty()
                    ? LocalDate.MIN
                    : corrected.closes().firstKey();
            for (LocalDate date : old.tailMap(oldest).keySet()) {
                if (!corrected.hasClose(date)) {
                    prices.add(new CorrectedPrice(corrected.symbol(), date, null));
                }
            }
        }
        return prices;
    }

    private List<CorrectedActions> changedActions(CorrectionPlanner restated) {
        Map<LocalDate, List<CorporateAction>> old = baskets.actions();
        Map<LocalDate, List<CorporateAction>> corrected = restated.baskets.actions();
        return Stream.concat(old.keySet().stream(), corrected.keySet().stream())
                .distinct()
                .map(date -> new CorrectedActions(date, corrected.getOrDefault(date, List.of())))
                .filter(day -> !day.actions().equals(old.getOrDefault(day.exDate(), List.of())))
                .toList();
    }

    private long basis(List<CorrectedIndex> changed) {
        StateWriter out = new StateWriter()
                .integer(context.outputs().run())
                .integer(applied.size())
                .integer(baskets.serial());
        indices.all().forEach(index -> out.integer(index.key()).text(index.dayPosition()));
        changed.forEach(corrected ->
                out.optional(indices.get(corrected.index()), index -> out.bytes(index.correctableState())));
        byte[] state = out.toBytes();
        return Crc32c.of(state, state.length);
    }

    private Index index(long key) {
        return requireNonNull(indices.get(key));
    }

    public void save(StateWriter out) {
        out.each(applied, out::integer);
        if (correctionsStand()) {
            superseded.save(out);
        }
    }

    public void restore(StateReader in) {
        applied.addAll(in.list(in::integer));
        if (correctionsStand()) {
            superseded.restore(in);
        }
    }
}
