package io.levelwire.gateway.load;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.ConstituentsDecoder;
import io.levelwire.codecs.sbe.DivisorChangeDecoder;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LeverageDecoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.machine.EngineInspector;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.sequencer.Sequencer;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A folder's history, run through the engine in feed time. This is {@code calc}, and the second half of {@code check}. */
public final class HistoryCalculation implements LevelListener {

    private final IndexFolder folder;
    private final Timeline timeline;
    private final ProblemReport problems;
    private final LevelListener listener;
    private final LevelView view = new LevelView(this);
    private final LocalDate lastDate;
    private final StaleSupplyWarning staleSupplies;
    private final Set<String> pastHistory = new HashSet<>();
    private @Nullable Engine engine;

    /** Prepares to run a folder whose files have shown no error so far. */
    public HistoryCalculation(IndexFolder folder, Timeline timeline, ProblemReport problems, LevelListener listener) {
        this.folder = folder;
        this.timeline = timeline;
        this.problems = problems;
        this.listener = listener;
        staleSupplies = new StaleSupplyWarning(folder.definitions(), problems);
        lastDate = timeline.lastDate().orElse(LocalDate.MIN);
    }

    /**
     * Runs to the end of the last day, or until told to stop.
     *
     * @param journal null to keep no record
     * @param keepRunning asked before each tick and each date of closes
     */
    public void run(@Nullable JournalWriter journal, BooleanSupplier keepRunning) {
        run(journal, keepRunning, Engine::new);
    }

    /** Runs a timeline without ticks to its end, which takes less work. */
    public void runCloses() {
        run(null, () -> true, Engine::forClosesOnly);
    }

    /** Returns a way to look into the engine, once the run has begun. */
    public EngineInspector inspector() {
        return requireNonNull(engine).inspector();
    }

    /** Returns a flagged close's date, and the inputs that it lacked. Call it from the listener, for that close. */
    public String describeFlagged(IndexCloseDecoder close) {
        LocalDate date = LocalDate.ofEpochDay(close.date());
        String inputs = requireNonNull(inspector().index(close.index())).oldInputsOfClose(date);
        return inputs.isEmpty() ? date.toString() : date + ": " + inputs;
    }

    private void run(
            @Nullable JournalWriter journal, BooleanSupplier keepRunning, Function<OutputSink, Engine> engineFor) {
        Sequencer sequencer =
                new Sequencer(journal, (buffer, offset, length) -> view.onOutput(buffer, offset), engineFor);
        engine = sequencer.engine();
        FolderLoader loader = new FolderLoader(sequencer, Long.MAX_VALUE, (refusal, text) -> {
            if (isInHistory(refusal.date())) {
                problems.error(text);
            }
        });
        loader.start(folder, new Start(0, TimeSource.FEED));
        while (keepRunning.getAsBoolean()) {
            if (!timeline.sendNext(loader)) {
                loader.send(timeline.end());
                loader.finish();
                return;
            }
        }
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        listener.onLevel(index, trigger);
    }

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        if (isInHistory(close.date())) {
            staleSupplies.onClose(index, close);
            listener.onClose(index, close);
        } else {
            pastHistory.add(index.id());
        }
    }

    @Override
    public void onDivisorChange(IndexLevel index, DivisorChangeDecoder change) {
        if (!pastHistory.contains(index.id())) {
            listener.onDivisorChange(index, change);
        }
    }

    @Override
    public void onConstituents(IndexLevel index, ConstituentsDecoder basket) {
        if (!pastHistory.contains(index.id())) {
            listener.onConstituents(index, basket);
        }
    }

    @Override
    public void onLeverage(IndexLevel index, LeverageDecoder leverage) {
        if (isInHistory(leverage.date())) {
            listener.onLeverage(index, leverage);
        }
    }

    /** Ticks may outlast the closes, and one time zone another. Days after the last closes are not reported. */
    private boolean isInHistory(int epochDay) {
        return epochDay == RefusalDecoder.dateNullValue() || epochDay <= lastDate.toEpochDay();
    }
}
