package io.levelwire.gateway.client;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.engine.feed.TimestampGuard;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.timeline.Timeline;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.DirectBuffer;

/** Plays a timeline or a capture to an appliance, at a multiple of the speed at which it happened. */
public final class FileFeed implements Timeline.Sink {
    /** Ticks this close have no whole day between them, so a clock message in the gap cannot make one live. */
    private static final long MAX_CLOCKED_GAP_NS = TimeUnit.HOURS.toNanos(1);

    private static final long CLOCK_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(50);

    private final MarketDataIngress publisher;
    private final double speed;
    private final TickWriter writer = new TickWriter();
    private long ticksToSkip;
    private long skipped;
    private boolean started;
    private long firstTickNs;
    private long startedNs;
    private long sentNs;

    /** A speed of 1 is real time, and an infinite one is as fast as the appliance takes it. */
    public FileFeed(MarketDataIngress publisher, double speed) {
        this.publisher = publisher;
        this.speed = speed;
    }

    @Override
    public void onTick(long timeNs, DirectBuffer buffer, int length, FileLocation location) {
        send(timeNs, buffer, length);
    }

    /** Sends a tick when it is due, unless it is one to leave out. */
    public void send(long timeNs, DirectBuffer buffer, int length) {
        if (skipped < ticksToSkip) {
            skipped++;
            publisher.poll();
            return;
        }
        if (Double.isFinite(speed)) {
            awaitTime(timeNs);
        }
        // The appliance takes a long step in time only from a Clock. A timeline or a venue's handler has put the ticks
        // in order.
        if (timeNs - sentNs >= TimestampGuard.TICK_STEP_NS) {
            publisher.send(writer.buffer(), writer.clock(timeNs, false));
        }
        sentNs = timeNs;
        publisher.send(buffer, length);
    }

    @Override
    public void onCloses(ClosingPrices closes, RowLocations rows) {
        publisher.send(closes);
    }

    @Override
    public void onHistory(long timeNs) {
        publisher.send(writer.buffer(), writer.clock(timeNs, true));
    }

    /** Leaves out the first ticks, which the appliance has. Closes among them still go, because they have no numbers. */
    public void skip(long ticks) {
        ticksToSkip = ticks;
    }

    /** Returns how many ticks it has left out. */
    public long skipped() {
        return skipped;
    }

    /** Waits until a tick is due. Clock messages meanwhile keep dissemination cycles going in feed time. */
    private void awaitTime(long timeNs) {
        if (!started) {
            started = true;
            firstTickNs = timeNs;
            startedNs = System.nanoTime();
        }
        for (long feedNs = feedTimeNs(); feedNs < timeNs; feedNs = feedTimeNs()) {
            long waitNs = (long) ((timeNs - feedNs) / speed);
            if (waitNs > CLOCK_INTERVAL_NS && timeNs - sentNs < MAX_CLOCKED_GAP_NS) {
                publisher.send(writer.buffer(), writer.clock(feedNs, false));
            }
            publisher.poll();
            LockSupport.parkNanos(Math.min(waitNs, CLOCK_INTERVAL_NS));
        }
    }

    private long feedTimeNs() {
        return firstTickNs
                + (long) Math.min((System.nanoTime() - startedNs) * speed, (double) InputFields.END_OF_TIME_NS);
    }
}
