package io.levelwire.gateway.tool.feed;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.client.LivePublisher;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.tool.console.FeedMetricsServer;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.live.LiveConfig;
import io.levelwire.gateway.venue.live.UdpReceiver;
import io.levelwire.gateway.venue.protocol.ReplaySummary;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import java.time.Duration;
import java.util.function.Consumer;
import org.agrona.concurrent.IdleStrategy;

/** Joins a venue's sockets, its handler and the publisher, and polls them on the calling thread. */
public record LiveFeed(VenueRequest request, LiveConfig config, int source, long firstSequence) {
    /** The metrics are at this port plus the source, so that the feeds of one machine differ. */
    private static final int METRICS_BASE_PORT = 9500;

    /** Runs until the duration is over, and then waits until all is journaled. */
    public void run(
            ChannelConfig channels,
            Duration timeout,
            RunDuration duration,
            ProblemReport problems,
            Consumer<String> log) {
        Consumer<String> warnings = text -> log.accept("warning: " + text);
        int cpu = config.cpu().orElse(CpuPinning.NO_CPU);
        CpuPinning.avoid(cpu);
        try (LivePublisher publisher = new LivePublisher(channels, timeout, source, warnings)) {
            VenueContext context = request.newContext(publisher, problems).withLimits(config.limits());
            problems.stopOnErrors();
            try (UdpReceiver receiver = new UdpReceiver(config, TimeLimits.wallClock(), context.counters(), warnings);
                    FeedMetricsServer metrics = new FeedMetricsServer(
                            config.metricsPort().orElse(METRICS_BASE_PORT + source),
                            context.counters(),
                            receiver.sockets(),
                            publisher)) {
                VenueHandler handler =
                        request.venue().newHandler(receiver.canRequest() ? context.withRequester(receiver) : context);
                publisher.connect(firstSequence);
                duration.begin();
                log.accept("Metrics: " + metrics.address());
                log.accept("Receiving " + ReplaySummary.count(config.feeds().size(), "feed") + " as source " + source
                        + ", " + (cpu == CpuPinning.NO_CPU ? "not pinned" : CpuPinning.pin(cpu)) + ".");
                IdleStrategy idle = config.idleMode().strategy();
                while (!duration.isOver()) {
                    int packets = receiver.poll(handler);
                    publisher.poll();
                    idle.idle(packets);
                }
                handler.finish();
                ReplaySummary.lines(context).forEach(log);
                publisher.flush();
            }
        }
    }
}
