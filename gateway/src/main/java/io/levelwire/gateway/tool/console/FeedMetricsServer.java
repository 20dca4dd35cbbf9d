package io.levelwire.gateway.tool.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.levelwire.gateway.client.LivePublisher;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.live.FeedSocket;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Serves a live feed's counters as {@code /metrics}, on loopback. */
public final class FeedMetricsServer implements AutoCloseable {
    private final HttpServer server;
    private final VenueCounters counters;
    private final List<FeedSocket> sockets;
    private final LivePublisher publisher;

    /** Starts to serve on a port, or on a free one for 0. */
    public FeedMetricsServer(int port, VenueCounters counters, List<FeedSocket> sockets, LivePublisher publisher) {
        this.counters = counters;
        this.sockets = sockets;
        this.publisher = publisher;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        } catch (IOException e) {
            throw new EnvironmentException(
                    "the feed's metrics cannot have port " + port + ": " + e.getMessage(),
                    "give metrics_port another, or 0 for a free one",
                    e);
        }
        server.createContext("/metrics", this::serve);
        server.start();
    }

    public String address() {
        return "http://localhost:" + server.getAddress().getPort() + "/metrics";
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (!ConsoleServer.OWN_HOST
                    .matcher(Objects.requireNonNullElse(
                            exchange.getRequestHeaders().getFirst("Host"), "localhost"))
                    .matches()) {
                exchange.sendResponseHeaders(403, -1);
            } else if (!exchange.getRequestMethod().equals("GET")) {
                exchange.sendResponseHeaders(405, -1);
            } else {
                byte[] body = PrometheusMetrics.text(metrics()).getBytes(UTF_8);
                exchange.getResponseHeaders().set("Content-Type", PrometheusTextFormatWriter.CONTENT_TYPE);
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body);
            }
        }
    }

    private List<MetricSnapshot> metrics() {
        List<MetricSnapshot> metrics = new ArrayList<>();
        for (VenueCounter counter : VenueCounter.values()) {
            metrics.add(PrometheusMetrics.counter(
                    "venue_" + counter.name().toLowerCase(Locale.ROOT), counter.description(), counters.get(counter)));
        }
        metrics.add(PrometheusMetrics.gauge(
                "venue_connected", "Whether the feed has an appliance", publisher.isConnected() ? 1 : 0));
        metrics.add(PrometheusMetrics.counter(
                "venue_discarded_ticks", "Ticks discarded while the appliance was away", publisher.discarded()));
        CounterSnapshot.Builder byFeed = CounterSnapshot.builder()
                .name("levelwire_venue_feed_packets")
                .help("Packets of each feed of each channel");
        for (FeedSocket socket : sockets) {
            byFeed.dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                    .labels(Labels.of(
                            "channel",
                            Integer.toString(socket.feed().channel()),
                            "feed",
                            socket.feed().name()))
                    .value((double) socket.packets())
                    .build());
        }
        metrics.add(byFeed.build());
        return metrics;
    }
}
