package io.levelwire.benchmarks.tick;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.load.FolderLoader;
import io.levelwire.gateway.sequencer.DifferenceException;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.collections.IntArrayList;

/** The engine's time per tick on the first run of ticks in an index folder, outputs included. */
public final class FolderCost implements Timeline.Sink {
    private static final int MAX_TICKS = 2_000_000;

    /** In all, to be timed. */
    private static final int TIMED_TICKS = 3_000_000;

    private final Sequencer sequencer = new Sequencer(null, (buffer, offset, length) -> {}, Engine::new);
    private final FolderLoader loader;
    private final ExpandableArrayBuffer ticks = new ExpandableArrayBuffer();
    private final IntArrayList lengths = new IntArrayList();
    private byte[] atOpen = {};
    private int used;
    private boolean done;

    private FolderCost(ProblemReport problems) {
        loader = new FolderLoader(sequencer, Long.MAX_VALUE, (refusal, text) -> problems.error(text));
    }

    /** Every timed run must leave the engine in the state that {@code calc} reaches. */
    public static double nsPerTick(Path directory, ProblemReport problems) {
        IndexFolder folder = IndexFolder.read(directory, problems);
        FolderCost cost = new FolderCost(problems);
        try (Timeline timeline = folder.timeline(true, problems)) {
            problems.stopOnErrors();
            cost.loader.start(folder, new Start(0, TimeSource.FEED));
            do {
                problems.stopOnErrors();
            } while (!cost.done && timeline.sendNext(cost));
        }
        if (cost.lengths.isEmpty()) {
            throw new BadInputException(directory, "there are no ticks to time", "add ticks.csv");
        }
        return cost.time();
    }

    @Override
    public void onTick(long timeNs, DirectBuffer buffer, int length, FileLocation location) {
        if (atOpen.length == 0) {
            // The first tick opens the day, which is no cost of a tick.
            loader.onTick(timeNs, buffer, length, location);
            atOpen = sequencer.engine().snapshot();
        } else if (!done) {
            loader.onTick(timeNs, buffer, length, location);
            ticks.putBytes(used, buffer, 0, length);
            used += length;
            lengths.addInt(length);
            done = lengths.size() == MAX_TICKS;
        }
    }

    @Override
    public void onCloses(ClosingPrices closes, RowLocations rows) {
        done = atOpen.length > 0;
        if (!done) {
            loader.onCloses(closes, rows);
        }
    }

    @Override
    public void onHistory(long timeNs) {
        done = atOpen.length > 0;
        if (!done) {
            loader.onHistory(timeNs);
        }
    }

    private double time() {
        Engine checked = restored();
        play(checked);
        if (!Arrays.equals(checked.snapshot(), sequencer.engine().snapshot())) {
            throw new DifferenceException("the timed engine does not reach the state that calc does");
        }
        int runs = Math.max(3, Math.min(200, TIMED_TICKS / lengths.size()));
        return LapTimer.medianNs(runs, () -> {
                    Engine engine = restored();
                    return () -> play(engine);
                })
                / lengths.size();
    }

    private Engine restored() {
        return Engine.restore(atOpen, (buffer, offset, length) -> {});
    }

    private void play(Engine engine) {
        for (int tick = 0, offset = 0; tick < lengths.size(); offset += lengths.getInt(tick++)) {
            engine.onMarketData(ticks, offset, lengths.getInt(tick));
        }
    }
}
