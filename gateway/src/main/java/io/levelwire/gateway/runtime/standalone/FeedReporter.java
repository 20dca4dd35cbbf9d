package io.levelwire.gateway.runtime.standalone;

import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.Subscription;
import io.levelwire.codecs.wire.FeedFence;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.runtime.FeedReportWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the feeds that listen what has been journaled, so that they can send the rest again after a restart. */
final class FeedReporter {
    private static final long INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(10);

    private final long startedMs = System.currentTimeMillis();
    private final Engine engine;
    private final Subscription market;
    private final @Nullable ExclusivePublication reports;
    private final FeedReportWriter writer;
    private final List<Image> images = new ArrayList<>();
    private final Consumer<Image> addImage = images::add;
    private long dueNs;

    FeedReporter(Engine engine, DriverConnection connection, Subscription market) {
        this.engine = engine;
        this.market = market;
        reports = connection.publishFeedReports().orElse(null);
        writer = new FeedReportWriter(connection.channels().applianceId(engine.partition()), startedMs);
    }

    /** Tells whether a frame with this reserved value was sent to an earlier start, by a feed that will send it again. */
    boolean isSuperseded(long reservedValue) {
        return FeedFence.isBefore(reservedValue, startedMs);
    }

    /** Sends a report if one is due. Only between duty cycles. One that finds no room is made up for by the next. */
    void poll(long nowNs) {
        if (nowNs >= dueNs && reports != null && reports.isConnected()) {
            dueNs = nowNs + INTERVAL_NS;
            images.clear();
            market.forEachImage(addImage);
            reports.offer(writer.buffer(), 0, writer.write(engine, images));
        }
    }
}
