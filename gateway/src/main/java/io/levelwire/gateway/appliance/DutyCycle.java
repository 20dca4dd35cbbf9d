package io.levelwire.gateway.appliance;

import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.logbuffer.Header;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.core.Core;
import io.levelwire.gateway.transport.Link;
import io.levelwire.gateway.transport.Publisher;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochNanoClock;

/** One turn of the core thread: poll, stamp, journal, calculate, publish. It never waits and never allocates. */
final class DutyCycle implements FragmentHandler {
    private static final int FRAGMENTS_PER_CYCLE = 64;

    private final Core core;
    private final Engine engine;
    private final Subscription market;
    private final Publisher publisher;
    private final Refresher refresher;
    private final Counters counters;
    private final EpochNanoClock wallClock;
    private final boolean wallTime;
    private long nowNs;
    private boolean stamped;

    DutyCycle(Core core, Link link, Publisher publisher, Counters counters, EpochNanoClock wallClock) {
        this.core = core;
        this.publisher = publisher;
        this.counters = counters;
        this.wallClock = wallClock;
        engine = core.engine();
        wallTime = engine.timeSource() == TimeSource.WALL;
        refresher = new Refresher(engine.directory(), publisher, link.publishOutputs(Streams.REFRESH));
        market = link.subscribeToMarketData();
        counters.update(engine);
    }

    /** Returns a count of work done. */
    int run() {
        nowNs = wallClock.nanoTime();
        stamped = false;
        int work = market.poll(this, FRAGMENTS_PER_CYCLE);
        if (wallTime && nowNs >= engine.nextTimerNs()) {
            stamp();
            work++;
        }
        if (work > 0) {
            core.process();
            counters.update(engine);
        }
        return work + publisher.drain() + refresher.poll(nowNs);
    }

    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header header) {
        // Market data fits one frame. The first piece of a longer message is enough for the engine to refuse it.
        if ((header.flags() & FrameDescriptor.BEGIN_FRAG_FLAG) != 0) {
            stamp();
            core.market(buffer, offset, length);
        }
    }

    /** In wall time, the clock is an input like any other: once a cycle, ahead of that cycle's ticks. */
    private void stamp() {
        if (wallTime && !stamped) {
            stamped = true;
            core.clock(nowNs, false);
        }
    }
}
