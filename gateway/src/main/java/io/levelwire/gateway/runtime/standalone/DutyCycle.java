package io.levelwire.gateway.runtime.standalone;

import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.logbuffer.Header;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.access.AccessControl;
import io.levelwire.gateway.access.ControlGate;
import io.levelwire.gateway.aeron.CommandAssembler;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.runtime.ApplianceCounters;
import io.levelwire.gateway.runtime.RefreshPublisher;
import io.levelwire.gateway.runtime.SlicePacer;
import io.levelwire.gateway.sequencer.Sequencer;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochNanoClock;

/** The core thread's loop: poll, timestamp, journal, calculate, publish. It never waits; ticks never allocate. */
final class DutyCycle implements FragmentHandler {
    private static final int FRAGMENTS_PER_CYCLE = 64;
    private static final long HOUSEKEEPING_NS = TimeUnit.MILLISECONDS.toNanos(1);

    /** Ticks that are waiting go before the next slice of a close, for no longer than this. */
    private static final long SLICE_DELAY_NS = TimeUnit.MILLISECONDS.toNanos(10);

    private final Sequencer sequencer;
    private final Engine engine;
    private final Subscription market;
    private final MarketBacklog backlog;
    private final Subscription commands;
    private final FragmentHandler onCommand;

    private final OutputPublisher outputs;
    private final SlicePacer slices = new SlicePacer();
    private final RefreshPublisher refreshPublisher;
    private final FeedReporter feedReporter;
    private final ApplianceCounters counters;
    private final EpochNanoClock wallClock;
    private final boolean wallTime;
    private long nowNs;
    private long housekeepingDueNs;
    private long sliceDueNs;
    private boolean clockJournaled;

    DutyCycle(
            Sequencer sequencer,
            DriverConnection connection,
            OutputPublisher outputs,
            ApplianceCounters counters,
            AccessControl access,
            EpochNanoClock wallClock) {
        this.sequencer = sequencer;
        this.outputs = outputs;

        this.counters = counters;
        this.wallClock = wallClock;
        engine = sequencer.engine();
        wallTime = engine.timeSource() == TimeSource.WALL;
        refreshPublisher =
                new RefreshPublisher(engine.directory(), outputs.levels, connection.publishOutputs(Streams.REFRESH));
        ControlGate gate = new ControlGate(
                access,
                engine.partition(),
                System::nanoTime,
                reply -> outputs.reply(reply, 0, reply.capacity()),
                this::onCommand);
        commands = connection.subscribeToControl(Streams.COMMANDS);
        onCommand = new CommandAssembler(
                session -> commands.imageBySessionId(session) != null,
                (buffer, offset, length, frame) -> gate.onMessage(buffer, offset, length));

        market = connection.subscribeToMarketData();
        feedReporter = new FeedReporter(engine, connection, market);
        backlog = new MarketBacklog(market, sequencer, feedReporter);
        counters.update(engine);
        counters.setPublishing(true);
    }

    /** Returns a count of work done. */
    int doWork() {
        nowNs = wallClock.nanoTime();
        clockJournaled = false;
        int ticks = market.poll(this, FRAGMENTS_PER_CYCLE);
        if (ticks == FRAGMENTS_PER_CYCLE) {
            journalClock();
            ticks += backlog.poll();
        }
        int work = ticks;
        boolean housekeeping = nowNs >= housekeepingDueNs;
        if (housekeeping) {
            work += commands.poll(onCommand, FRAGMENTS_PER_CYCLE);
        }
        if (wallTime && (nowNs >= engine.nextTimerNs() || engine.owesLevels())) {
            journalClock();
            work++;
        } else if (engine.owesLevels()) {
            publishNextSlice();
            work++;
        }
        if (slices.admits(engine.owesSessionWork(), outputs.levels.isCongested(), nowNs)
                && (ticks < FRAGMENTS_PER_CYCLE || nowNs >= sliceDueNs)) {
            sliceDueNs = nowNs + SLICE_DELAY_NS;
            journalClock();
            publishNextSlice();
            work++;
        }
        if (work > 0) {
            long outputsBefore = engine.outputCount();
            sequencer.process();
            backlog.endCycle(ticks >= FRAGMENTS_PER_CYCLE && engine.outputCount() == outputsBefore);
            counters.onCycle(engine, ticks, nowNs, wallClock.nanoTime());
        } else {
            engine.warmCaches();
        }
        if (housekeeping) {
            housekeepingDueNs = nowNs + HOUSEKEEPING_NS;
            counters.onAlive(nowNs);
            feedReporter.poll(nowNs);
        }
        return work + outputs.levels.drain() + refreshPublisher.poll(nowNs);
    }

    /** Publishes the rest of a large dissemination cycle or close, and takes nothing new. */
    void finishDissemination() {
        while (engine.owesLevels() || engine.owesSessionWork()) {
            publishNextSlice();
            sequencer.process();
        }
    }

    /** Publishes the next slice of a dissemination cycle or a close without advancing time. */
    private void publishNextSlice() {
        sequencer.clock(engine.timeNs(), !wallTime);
    }

    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header frame) {
        // Market data fits one frame. The first piece of a longer message is enough for the engine to refuse it.
        if ((frame.flags() & FrameDescriptor.BEGIN_FRAG_FLAG) != 0
                && !feedReporter.isSuperseded(frame.reservedValue())) {
            journalClock();
            sequencer.market(buffer, offset, length);
        }
    }

    private void onCommand(DirectBuffer buffer, int offset, int length) {
        journalClock();
        sequencer.command(buffer, offset, outputs.alarms.admitCommand(buffer, offset, length));
    }

    /** In wall time, the clock is an input like any other: once a cycle, ahead of that cycle's ticks. */
    private void journalClock() {
        if (wallTime && !clockJournaled) {
            clockJournaled = true;
            sequencer.clock(nowNs, false);
        }
    }
}
