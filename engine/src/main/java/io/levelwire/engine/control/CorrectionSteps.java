package io.levelwire.engine.control;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.control.CorrectionChanges.CorrectedIndex;
import io.levelwire.engine.control.CorrectionChanges.CorrectedPrice;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.SlicedRebuild;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Checks one correction and then applies it, at once or in slices.
 *
 * <p>Between slices nothing but ticks may change the engine. So a snapshot needs only the inputs and a count of steps.
 */
public final class CorrectionSteps {
    private final CorrectionPlanner engine;
    private final EngineContext context;
    private final List<byte[]> inputs;

    /** The number of the input that gave the command. */
    private final long input;

    private final CorrectionChanges changes = new CorrectionChanges();
    private final List<ClosingPrices> given = new ArrayList<>();
    private final List<String> newSymbols = new ArrayList<>();
    private final StepQueue reading = new StepQueue();
    private final StepQueue checks = new StepQueue();
    private final StepQueue effects = new StepQueue();
    private long basis;
    private int closes;

    /**
     * Does nothing yet.
     *
     * @param inSlices whether it ends by beginning a {@link SlicedRebuild}, instead of building the days in progress at once
     */
    CorrectionSteps(CorrectionPlanner engine, List<byte[]> inputs, long input, boolean inSlices) {
        this.engine = engine;
        this.inputs = inputs;
        this.input = input;
        context = engine.context;
        reading.once(this::addReading);
        addChecks();
        addReferenceData();
        if (inSlices) {
            SlicedRebuild rebuild = engine.indices.slicedRebuild();
            effects.forEach(
                    changes.indices,
                    corrected -> rebuild.correct(index(corrected), corrected.state(), corrected.closes(), input));
            effects.once(rebuild::begin);
        } else {
            effects.once(this::correctIndices);
        }
    }

    /** Checks up to so much work's worth, and tells whether all has passed; or throws {@link RefusalException}. */
    public boolean check(long work) {
        return reading.run(work) && checks.run(work);
    }

    /** Applies as much of a correction that has passed, and tells whether that was the last. */
    public boolean apply(long work) {
        return effects.run(work);
    }

    /** Returns the answer to a correction that has passed. */
    public String summary() {
        return "corrected closes: " + closes + ", indices that go on from corrected values: " + changes.indices.size();
    }

    private void addReading() {
        require(!inputs.isEmpty(), "the command holds no correction");
        Correction correction = Correction.decode(message(inputs.get(0)));
        basis = correction.basis();
        changes.read(correction.changes(), engine.correctionsStand(), reading);
        reading.forEach(changes.indices, corrected -> {
            closes += corrected.closes().size();
            return 0;
        });
        // Some of the closes that the operator gave may be older than any that the engine keeps.
        reading.forEach(engine.correctionsStand() ? inputs : List.of(), bytes -> {
            InputMessage message = message(bytes);
            if (message.templateId() != ClosesDecoder.TEMPLATE_ID) {
                return 1;
            }
            given.add(ClosingPrices.decode(message));
            return 1 + given.get(given.size() - 1).entries().size();
        });
    }

    private void addChecks() {
        CorrectionBasis own = new CorrectionBasis(engine, changes.indices, checks);
        checks.once(() -> {
            if (basis != own.value()) {
                throw new RefusalException(
                        RefusalReason.INCONSISTENT,
                        "the correction is of another journal, or since it was made a day has started or closed, or an action or a correction has come in: restate again");
            }
        });
        checks.forEach(changes.prices, price -> noteSymbol(price.symbol()));
        checks.forEach(
                changes.compositions,
                right -> CorrectionChanges.constituents(right).stream()
                        .mapToInt(constituent -> noteSymbol(constituent.symbol()))
                        .sum());
        checks.once(() -> context.instruments().checkRoom(newSymbols));
    }

    private int noteSymbol(String symbol) {
        if (context.instruments().find(symbol) == null) {
            newSymbols.add(symbol);
        }
        return 1;
    }

    private void addReferenceData() {
        SupersededInputs superseded = engine.superseded();
        effects.forEach(given, day -> {
            day.entries().forEach(entry -> superseded.noteRight(entry.symbol(), day.date(), entry.price()));
            return day.entries().size();
        });
        effects.forEach(changes.compositions, right -> {
            superseded.noteReplaced(
                    engine.baskets.correct(right.basket(), right.date(), right.composition(), input),
                    right.composition());
            return 1 + CorrectionChanges.constituents(right).size();
        });
        effects.once(() -> engine.applied.add(input));
        effects.forEach(changes.prices, this::correct);
        effects.forEach(changes.days, day -> {
            if (engine.correctionsStand()) {
                superseded.noteReplaced(engine.baskets.actions().getOrDefault(day.exDate(), List.of()), day.actions());
            }
            engine.baskets.correct(day.exDate(), day.actions(), input);
            return SlicedRebuild.SLICE_WORK;
        });
    }

    private int correct(CorrectedPrice price) {
        if (engine.correctionsStand()) {
            Instrument known = context.instruments().find(price.symbol());
            ClosingPrice old = known == null ? null : known.closeOn(price.date());
            if (price.price() != null) {
                engine.superseded().noteRight(price.symbol(), price.date(), price.price());
            } else if (old != null) {
                engine.superseded().noteWrong(price.symbol(), price.date(), old.price());
            }
        }
        context.instruments()
                .correct(
                        price.symbol(),
                        price.date(),
                        price.price() == null ? null : new ClosingPrice(price.date(), price.price(), input));
        return 1;
    }

    private void correctIndices() {
        for (CorrectedIndex corrected : changes.indices) {
            index(corrected).takeCorrectedState(corrected.state(), input);
            index(corrected).publishCorrection(corrected.closes());
        }
        engine.indices.rebuild();
        changes.indices.forEach(corrected -> index(corrected).publishNow());
    }

    private Index index(CorrectedIndex corrected) {
        return requireNonNull(engine.indices.get(corrected.index()));
    }

    private static InputMessage message(byte[] bytes) {
        return new InputMessage(new UnsafeBuffer(bytes), 0, bytes.length);
    }

    /** Saves how far it has come. */
    public void save(StateWriter out) {
        out.integer(reading.done()).integer(checks.done()).integer(effects.done());
    }

    /** Comes as far again. Once anything has been applied, the checks have passed and would not pass again. */
    public void restore(StateReader in) {
        reading.moveTo(in.integer(), true);
        long checked = in.integer();
        long applied = in.integer();
        checks.moveTo(checked, applied == 0);
        effects.moveTo(applied, false);
    }
}
