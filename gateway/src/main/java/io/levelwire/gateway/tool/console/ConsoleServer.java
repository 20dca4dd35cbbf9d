package io.levelwire.gateway.tool.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.levelwire.gateway.decode.JsonWriter;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The web server. It listens on loopback, answers only GET, and changes nothing. */
public final class ConsoleServer implements AutoCloseable {
    private static final int MAX_PORT = 65_535;
    private static final String JSON = "application/json";
    private static final String TEXT = "text/plain; charset=utf-8";

    /** A page from elsewhere can have its own name resolve to loopback, but cannot hide that name. */
    static final Pattern OWN_HOST =
            Pattern.compile("(localhost|127\\.0\\.0\\.1|\\[::1])(:[0-9]+)?", Pattern.CASE_INSENSITIVE);

    private record Reply(int status, String type, String body) {}

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final FollowerEngine follower;
    private final @Nullable HealthReport health;
    private final PageState pages;

    /**
     * Starts to serve a journal.
     *
     * @param port 0 for a free one
     * @param untilNs the time to show, or {@code Long.MAX_VALUE} to follow the journal's end
     * @param health of the appliance that is writing the journal, or null
     */
    public ConsoleServer(int port, Path journal, long untilNs, @Nullable HealthReport health) {
        this.health = health;
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), checked(port)), 0);
        } catch (IOException e) {
            throw taken(port, "--port", e);
        }
        follower = new FollowerEngine(journal, untilNs);
        pages = new PageState(journal, follower, health);
        server.setExecutor(threads);
        server.createContext("/", this::serve);
        server.start();
    }

    public String address() {
        return "http://localhost:" + server.getAddress().getPort() + "/";
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdown();
        follower.close();
        pages.close();
    }

    static int checked(int port) {
        if (port < 0 || port > MAX_PORT) {
            throw new BadInputException(
                    "there is no port " + port, "give one up to " + MAX_PORT + ", or 0 for a free one");
        }
        return port;
    }

    static EnvironmentException taken(int port, String option, IOException cause) {
        return new EnvironmentException(
                "the console cannot have port " + port + ": "
                        + (cause instanceof BindException && port >= 1024 ? "it is taken" : cause.getMessage()),
                "give " + option + " another, or 0 for a free one",
                cause);
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            Reply reply = replyTo(exchange);
            byte[] body = reply.body().getBytes(UTF_8);
            Map.of(
                            "Content-Type", reply.type(),
                            "Cache-Control", "no-store",
                            "X-Content-Type-Options", "nosniff",
                            "Content-Security-Policy",
                                    "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'")
                    .forEach(exchange.getResponseHeaders()::set);
            boolean head = exchange.getRequestMethod().equals("HEAD");
            exchange.sendResponseHeaders(reply.status(), head ? -1 : body.length);
            exchange.getResponseBody().write(body, 0, head ? 0 : body.length);
        }
    }

    private Reply replyTo(HttpExchange exchange) throws IOException {
        if (!OWN_HOST.matcher(
                        Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst("Host"), "localhost"))
                .matches()) {
            return new Reply(403, TEXT, "Open the console as localhost.\n");
        }
        if (!Set.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
            return new Reply(405, TEXT, "The console is read-only.\n");
        }
        String path = exchange.getRequestURI().getPath();
        try {
            return switch (path) {
                case "/" -> asset("console.html", "text/html");
                case "/console.css" -> asset("console.css", "text/css");
                case "/console.js", "/plots.js" -> asset(path.substring(1), "text/javascript");
                case "/api/state" -> new Reply(200, JSON, JsonWriter.of(pages.state(query(exchange))));
                case "/health" -> health();
                case "/metrics" ->
                    new Reply(
                            200,
                            PrometheusTextFormatWriter.CONTENT_TYPE,
                            PrometheusMetrics.of(health == null ? HealthReport.Sample.NONE : health.take()));
                default -> new Reply(404, TEXT, "There is no such page.\n");
            };
        } catch (IllegalArgumentException e) {
            return new Reply(400, TEXT, "The query cannot be read.\n");
        } catch (RuntimeException e) {
            return new Reply(500, TEXT, e.getMessage() + "\n");
        }
    }

    private Reply health() {
        String state = health == null ? "journal" : health.take().status();
        return new Reply(
                state.equals("ok") ? 200 : 503, JSON, JsonWriter.of(JsonWriter.object("status", state)) + "\n");
    }

    private static Reply asset(String name, String type) throws IOException {
        try (InputStream in = requireNonNull(ConsoleServer.class.getResourceAsStream(name))) {
            return new Reply(200, type + "; charset=utf-8", new String(in.readAllBytes(), UTF_8));
        }
    }

    private static Map<String, String> query(HttpExchange exchange) {
        return Arrays.stream(Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "")
                        .split("&"))
                .map(pair -> pair.split("=", 2))
                .filter(pair -> pair.length == 2)
                .collect(Collectors.toMap(
                        pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8), (first, second) -> second));
    }
}
