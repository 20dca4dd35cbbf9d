package io.levelwire.engine.machine;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.CorrectionPlanner;
import io.levelwire.engine.dissemination.IndexDirectory;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.feed.GapDetector;
import io.levelwire.engine.feed.TimestampGuard;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.pricing.CacheWarmer;
import io.levelwire.engine.pricing.QuietTrades;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.EngineVersion;
import org.agrona.DirectBuffer;

/**
 * The calculator: a state machine from SBE inputs to SBE outputs.
 *
 * <p>It has no clock, thread, file or socket, so the same inputs give the same bytes on any machine. Live running,
 * {@code calc}, replay and recovery all drive this one class. An input that cannot be right becomes a {@code Refusal}
 * output and changes nothing. An exception means a broken invariant: the engine must not be used again.
 *
 * <p>Not thread-safe.
 */
public final class Engine {
    /** The layout of a snapshot under {@link EngineVersion#FIRST}, which the first release can read. */
    private static final int FIRST_STATE = 1;

    /** The layout under any later version: it names that version, on which the rest of the layout may depend. */
    private static final int VERSIONED_STATE = 2;

    private final EngineContext context;
    private final OutputWriter outputs;
    private final IndexRegistry indices;
    private final TimestampGuard guard;
    private final GapDetector sources;
    private final TickDispatcher ticks;
    private final ControlDispatcher control;
    private final EngineInspector inspector;
    private final CacheWarmer cacheWarmer;

    /** Creates an engine whose first input must be a {@link Start}. */
    public Engine(OutputSink sink) {
        this(sink, false);
    }

    private Engine(OutputSink sink, boolean closesOnly) {
        context = EngineContext.create(sink, closesOnly);
        outputs = context.outputs();
        cacheWarmer = new CacheWarmer(context.tickRouter());
        indices = new IndexRegistry(context);
        guard = new TimestampGuard(context.clock(), indices, outputs);
        sources = new GapDetector(context.clock(), context.tickRouter(), outputs);
        ticks = new TickDispatcher(context, guard, sources);
        BasketSchedule baskets = new BasketSchedule(context.instruments());
        CorrectionPlanner corrections = new CorrectionPlanner(context, indices, baskets);
        control = new ControlDispatcher(context, indices, baskets, corrections, guard, sources);
        inspector = new EngineInspector(context, indices, baskets, corrections, sources);
    }

    /** Creates an engine for checking a history without ticks. It gives the same closes and refusals sooner, and must not be journaled. */
    public static Engine forClosesOnly(OutputSink sink) {
        return new Engine(sink, true);
    }

    /** Creates an engine that goes on exactly as the one that gave this {@link #snapshot} would. */
    public static Engine restore(byte[] snapshot, OutputSink sink) {
        StateReader in = new StateReader(snapshot);
        long format = in.integer();
        if (format != FIRST_STATE && format != VERSIONED_STATE) {
            throw new IllegalArgumentException("its state is of a later version than " + VERSIONED_STATE);
        }
        Engine engine = new Engine(sink);
        engine.context.clock().restore(in);
        if (format == VERSIONED_STATE) {
            engine.outputs.follow(new Upgrade(new EngineVersion(in.small(), in.small())).version());
        }
        engine.outputs.restore(in);
        engine.guard.restore(in);

        engine.sources.restore(in);
        engine.context.calendars().restore(in);
        engine.context.instruments().restore(in);
        engine.control.restore(in);
        if (!in.isAtEnd()) {
            throw new IllegalArgumentException("its state is longer than it should be");
        }
        return engine;
    }

    /** Returns the engine's time in a {@link #snapshot}, of which the first 32 bytes are enough. */
    public static long timeOf(byte[] snapshot) {
        StateReader in = new StateReader(snapshot);
        in.integer();
        return in.integer();
    }

    /** Returns the whole state. Engines that have had the same inputs give the same bytes. */
    public byte[] snapshot() {
        StateWriter out = new StateWriter(outputs.layout());
        boolean isFirst = version().equals(EngineVersion.FIRST);
        context.clock().save(out.integer(isFirst ? FIRST_STATE : VERSIONED_STATE));
        if (!isFirst) {
            out.integer(version().rules()).integer(version().schema());
        }
        outputs.save(out);
        guard.save(out);
        sources.save(out);
        context.calendars().save(out);
        context.instruments().save(out);
        control.save(out);
        return out.toBytes();
    }

    /**
     * Counts an input without applying it, because it breaks the engine and an operator has said so.
     *
     * @param outputsSent how many outputs it had caused by then, whose numbers are not used again
     */
    public void skipInput(long outputsSent) {
        outputs.beginInput();
        outputs.passOver(outputsSent);
        outputs.refuse(
                new RefusalException(
                        RefusalReason.INCONSISTENT, "an operator has had this input skipped; disregard its outputs"),
                null);
    }

    /** Applies a message from the market data channel, which can carry ticks, closes and time, and nothing else. */
    public void onMarketData(DirectBuffer buffer, int offset, int length) {
        outputs.beginInput();
        if (!ticks.onMarketData(buffer, offset, length)) {
            control.onInput(buffer, offset, length, true);
        }
        outputs.flush();
    }

    /**
     * Applies the messages numbered from {@code from} up to {@code to}, exactly as {@link #onMarketData} would one by one.
     * It is faster, because their cache misses overlap, and an instrument that trades twice may move its sums only once.
     */
    public void onMarketDataBatch(DirectBuffer buffer, int[] offsets, int[] lengths, int from, int to) {
        for (int next = from; next < to; ) {
            next = ticks.batches.onQuietTrades(buffer, offsets, lengths, next, to);
            int end = Math.min(to, next + QuietTrades.CAPACITY);
            if (end - next > 1) {
                ticks.batches.prefetch(buffer, offsets, lengths, next, end);
            }
            for (; next < end; next++) {
                onMarketData(buffer, offsets[next], lengths[next]);
            }
        }
    }

    /** Applies a trade without a source, exactly as {@link #onMarketData} would its message. */
    public void onTrade(long timeNs, long key, long price) {
        outputs.beginInput();
        ticks.onTrade(timeNs, key, price);
        outputs.flush();
    }

    /** Applies a message from the appliance itself: reference data, a definition, closes, or its clock. */
    public void onControl(DirectBuffer buffer, int offset, int length) {
        outputs.beginInput();
        long beforeNs = timeNs();
        if (ticks.onClock(buffer, offset, length)) {
            if (control.largeLoads.hasPending()
                    && timeNs() == beforeNs
                    && !owesLevels()
                    && !indices.sessionWork().hasPending()) {
                control.largeLoads.advance();
            } else {
                indices.onClock(beforeNs);
            }
        } else {
            long refusals = outputs.refusals();
            control.onInput(buffer, offset, length, false);
            outputs.noteControlRefusals(refusals);
        }
        outputs.flush();
    }

    /**
     * Takes the engine out of its appliance, for a caller that drives it directly: ticks move its time however far, and
     * nothing goes in slices. This is no input, so the engine must not be journaled afterwards.
     *
     * @param maxLagNs how far a tick's own time may be behind the engine's
     */
    public void detach(long maxLagNs) {
        control.detach(maxLagNs);
        outputs.flush();
    }

    /** Uses a moment without input to keep in the processor's caches what the next tick may need. It changes nothing. */
    public void warmCaches() {
        cacheWarmer.step();
    }

    /** Returns the engine's time, in nanoseconds since 1970. */
    public long timeNs() {
        return context.clock().nowNs();
    }

    /** Returns the time at which the engine next has work to do even without a tick. */
    public long nextTimerNs() {
        return context.clock().nextDueNs();
    }

    /** Tells whether a large cycle is still going out. Each clock input takes it a slice further. */
    public boolean owesLevels() {
        return indices.pendingLevels().hasPending();
    }

    /**
     * Tells whether a close, a day's start or a large load is under way. Once no levels are owed, each of the appliance's clock messages
     * that leaves the time where it is takes that a slice further.
     */
    public boolean owesSessionWork() {
        return indices.sessionWork().hasPending() || control.largeLoads.hasPending();
    }

    /** Tells whether a load, a correction or the rebuild after a command has slices left. */
    public boolean isLoading() {
        return control.largeLoads.hasPending();
    }

    /** Tells whether some indices hold a change that their levels do not show yet, so that they have no live breakdown. */
    public boolean isAheadOfLevels() {
        return indices.slicedRebuild().isAheadOfLevels();
    }

    /** Returns what moves the engine's time. */
    public TimeSource timeSource() {
        return guard.isFeedTime() ? TimeSource.FEED : TimeSource.WALL;
    }

    /** Tells whether the loading of a folder has ended. */
    public boolean isLoaded() {
        return control.isLoaded();
    }

    /** Returns how many inputs there have been, which is the sequence number of the latest. */
    public long inputCount() {
        return outputs.input();
    }

    /** Returns how many outputs there have been, which is the sequence number of the latest. */
    public long outputCount() {
        return outputs.sequence();
    }

    /** Returns how many refusals were not of an operator's commands or loads. */
    public long marketDataRefusalCount() {
        return outputs.marketDataRefusals();
    }

    /** Returns how many of the outputs were refusals. */
    public long refusalCount() {
        return outputs.refusals();
    }

    /** Returns the number after which a source, from 1 to 255, should go on; 0 if it has sent nothing. */
    public long sourceSequence(int source) {
        return sources.settled(source);
    }

    /** Returns the source of heartbeats and refreshes, which repeat the engine's state without changing it. */
    public IndexDirectory directory() {
        return indices.directory();
    }

    /** Returns the window through which tools look in. */
    public EngineInspector inspector() {
        return inspector;
    }

    /** Returns what tells this run's sequence numbers from another's. */
    public int run() {
        return outputs.run();
    }

    /** Returns the rules that it follows, and the schema that it reads and writes. */
    public EngineVersion version() {
        return outputs.version();
    }

    public Partition partition() {
        return outputs.partition();
    }

    /** Tells whether there is an index with this {@link Symbols#key key}. */
    public boolean hasIndex(long indexKey) {
        return indices.get(indexKey) != null;
    }

    /** Returns the present unrounded level of the index with this {@link Symbols#key key}, or NaN if there is none. */
    public double level(long indexKey) {
        Index index = indices.get(indexKey);
        return index == null || index.lastClose() == null
                ? Double.NaN
                : index.level().value();
    }
}
