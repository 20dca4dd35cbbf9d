package io.levelwire.gateway.runtime.standalone;

import io.aeron.FragmentAssembler;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.logbuffer.Header;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.runtime.AlarmRing;
import io.levelwire.gateway.runtime.CoreCounters;
import io.levelwire.gateway.runtime.RefreshPublisher;
import io.levelwire.gateway.sequencer.Sequencer;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochNanoClock;

/** One turn of the core thread: poll, stamp, journal, calculate, publish. It never waits, and ticks never allocate. */
final class DutyCycle implements FragmentHandler {
    private static final int FRAGMENTS_PER_CYCLE = 64;
    private static final long HOUSEKEEPING_NS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Sequencer core;
    private final Engine engine;
    private final Subscription market;
    private final Subscription commands;
    private final FragmentHandler onCommand = new FragmentAssembler(this::onCommand);
    private final AlarmRing inbox;
    private final OutputPublisher outlet;
    private final RefreshPublisher refresher;
    private final CoreCounters counters;
    private final EpochNanoClock wallClock;
    private final boolean wallTime;
    private long nowNs;
    private long housekeepingDueNs;
    private boolean stamped;

    DutyCycle(
            Sequencer core,
            DriverConnection link,
            OutputPublisher outlet,
            CoreCounters counters,
            EpochNanoClock wallClock) {
        this.core = core;
        this.outlet = outlet;
        inbox = outlet.inbox;
        this.counters = counters;
        this.wallClock = wallClock;
        engine = core.engine();
        wallTime = engine.timeSource() == TimeSource.WALL;
        refresher = new RefreshPublisher(engine.directory(), outlet.levels, link.publishOutputs(Streams.REFRESH));
        commands = link.subscribeToControl(Streams.COMMANDS);
        market = link.subscribeToMarketData();
        counters.update(engine);
        counters.setPublishing(true);
    }

    /** Returns a count of work done. */
    int run() {
        nowNs = wallClock.nanoTime();
        stamped = false;
        int ticks = market.poll(this, FRAGMENTS_PER_CYCLE);
        int work = ticks;
        boolean housekeeping = nowNs >= housekeepingDueNs;
        if (housekeeping) {
            work += commands.poll(onCommand, FRAGMENTS_PER_CYCLE);
        }
        if (wallTime && (nowNs >= engine.nextTimerNs() || engine.owesLevels())) {
            stamp();
            work++;
        } else if (engine.owesLevels()) {
            nudge();
            work++;
        }
        if (work > 0) {
            core.process();
            counters.onCycle(engine, ticks, nowNs, wallClock.nanoTime());
        }
        if (housekeeping) {
            housekeepingDueNs = nowNs + HOUSEKEEPING_NS;
            counters.beat(nowNs);
        }
        return work + outlet.levels.drain() + refresher.poll(nowNs);
    }

    /** Publishes the rest of a large point, and takes nothing new. */
    void finishPoint() {
        while (engine.owesLevels()) {
            nudge();
            core.process();
        }
    }

    /** Takes a point a slice further, and leaves time as it is. */
    private void nudge() {
        core.clock(engine.timeNs(), !wallTime);
    }

    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header frame) {
        // Market data fits one frame. The first piece of a longer message is enough for the engine to refuse it.
        if ((frame.flags() & FrameDescriptor.BEGIN_FRAG_FLAG) != 0) {
            stamp();
            core.market(buffer, offset, length);
        }
    }

    private void onCommand(DirectBuffer buffer, int offset, int length, Header frame) {
        stamp();
        core.command(buffer, offset, inbox.admitCommand(buffer, offset, length));
    }

    /** In wall time, the clock is an input like any other: once a cycle, ahead of that cycle's ticks. */
    private void stamp() {
        if (wallTime && !stamped) {
            stamped = true;
            core.clock(nowNs, false);
        }
    }
}
