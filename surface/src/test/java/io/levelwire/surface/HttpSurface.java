package io.levelwire.surface;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.tool.console.ConsoleServer;
import io.levelwire.gateway.tool.console.HealthReport;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The routes that a running appliance's console answers, and the metrics of a scrape with their types and labels. */
final class HttpSurface {
    private static final List<String> ROUTES = List.of("/", "/health", "/metrics");
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final long NOON_NS =
            TimeUnit.SECONDS.toNanos(Instant.parse("2025-06-03T12:00:00Z").getEpochSecond());

    private HttpSurface() {}

    static Surface read(Path scratch) throws IOException, InterruptedException {
        Profile profile = writeFolder(scratch);
        Path journal = scratch.resolve("journal");
        Startup launch = new Startup(
                scratch, journal, TimeLimits.of(TimeSource.FEED), new ProblemReport(line -> {}), line -> {});
        Appliance appliance = Appliance.start(launch, profile);
        try (appliance;
                ConsoleServer console = new ConsoleServer(
                        0, journal, Long.MAX_VALUE, new HealthReport(profile.channels(), Partition.WHOLE));
                DriverConnection link = DriverConnection.connect(profile.channels(), PATIENCE);
                MarketDataPublisher feed = new MarketDataPublisher(link, PATIENCE)) {
            // The feed's age is a metric only once there has been market data.
            TickWriter writer = new TickWriter();
            feed.send(writer.buffer(), writer.clock(NOON_NS, true));
            feed.flush();
            return scrape(URI.create(console.address()));
        }
    }

    private static Surface scrape(URI console) throws IOException, InterruptedException {
        Surface surface = new Surface();
        HttpClient http = HttpClient.newHttpClient();
        for (String route : ROUTES) {
            HttpResponse<String> response = http.send(
                    HttpRequest.newBuilder(console.resolve(route)).build(), HttpResponse.BodyHandlers.ofString());
            String type = response.headers().firstValue("Content-Type").orElse("");
            surface.add("routes", route + ": " + response.statusCode() + " " + type.replaceFirst(";.*", ""));
            if (route.equals("/metrics")) {
                response.body()
                        .lines()
                        .filter(line -> !line.startsWith("# HELP"))
                        .map(line -> line.startsWith("#") ? line : line.replaceAll("=\"[^\"]*\"| \\S+$", ""))
                        .forEach(line -> surface.add("metrics", line));
            }
        }
        return surface;
    }

    private static Profile writeFolder(Path folder) throws IOException {
        Files.writeString(folder.resolve("indices.toml"), """
                [[index]]
                id = "ONE"
                type = "equity"
                base_date = 2025-06-02
                base_level = 100
                """);
        Files.writeString(folder.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-02,ONE,A,1000\n");
        Files.writeString(folder.resolve("closes.csv"), "date,symbol,price\n2025-06-02,A,100\n");
        Path file = Files.writeString(folder.resolve("profile.toml"), "pin = false\nwarm_up = false\nterm_mib = 1\n");
        return Profile.read(file.toString(), new ProblemReport(line -> {}))
                .with(false, new ChannelConfig(folder.resolve("aeron"), "aeron:ipc", "aeron:ipc", "aeron:ipc"));
    }
}
