package io.levelwire.engine.control;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.control.CorrectionChanges.CorrectedActions;
import io.levelwire.engine.control.CorrectionChanges.CorrectedComposition;
import io.levelwire.engine.control.CorrectionChanges.CorrectedIndex;
import io.levelwire.engine.control.CorrectionChanges.CorrectedPrice;
import io.levelwire.engine.dissemination.RestatedClose;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.RuleChange;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.Stream;

/**
 * Computes a correction from a restatement, and applies it to a running engine.
 *
 * <p>An engine cannot go back in time, so a second one runs the corrected history beside a replay of the first. What then
 * differs between them is the correction: closing prices, actions, compositions, and each affected index's chain. It applies only to the
 * state that it was worked out for, ticks aside, and so only once.
 */
public final class CorrectionPlanner {
    private final SupersededInputs superseded = new SupersededInputs();
    final EngineContext context;
    final IndexRegistry indices;
    final BasketSchedule baskets;
    final List<Long> applied = new ArrayList<>();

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
        CorrectionChanges changes = new CorrectionChanges();
        changes.indices.addAll(changedIndices(restated, closes));
        changes.compositions.addAll(changedCompositions(restated));
        require(
                changes.compositions.isEmpty() || correctionsStand(),
                "the journal follows the first release's rules, under which no composition can be corrected: run its appliance without --keep-rules first");
        changes.prices.addAll(changedPrices(restated));
        changes.days.addAll(changedActions(restated));
        StepQueue steps = new StepQueue();
        CorrectionBasis basis = new CorrectionBasis(this, changes.indices, steps);
        steps.run(Long.MAX_VALUE);
        return new Correction(
                basis.value(), dropped, changes.toBytes(context.outputs().layout()));
    }

    /**
     * Returns the plan for the inputs of a command, or throws {@link RefusalException}.
     *
     * @param inSlices whether its effect only begins to build the days in progress anew
     */
    public CommandPlan plan(List<byte[]> inputs, boolean inSlices) {
        CorrectionSteps steps =
                new CorrectionSteps(this, inputs, context.outputs().input(), inSlices);
        steps.check(Long.MAX_VALUE);
        return new CommandPlan(steps.summary(), () -> steps.apply(Long.MAX_VALUE));
    }

    /** Returns the steps of the command that an input gave, for a caller that goes in slices. */
    public CorrectionSteps steps(List<byte[]> inputs, long input) {
        return new CorrectionSteps(this, inputs, input, true);
    }

    boolean correctionsStand() {
        return context.outputs().version().has(RuleChange.CORRECTIONS_STAND);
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
