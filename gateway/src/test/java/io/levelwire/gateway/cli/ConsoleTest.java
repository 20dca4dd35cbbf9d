package io.levelwire.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.management.ThreadMXBean;
import io.aeron.Counter;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.NodeCondition;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.tool.console.ConsoleServer;
import io.levelwire.gateway.tool.console.HealthReport;
import io.levelwire.gateway.tool.incident.TimeArgument;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class ConsoleTest {
    @TempDir
    Path scratch;

    private final HttpClient http = HttpClient.newHttpClient();

    @Test
    @SlowTest
    void runServesItsCountersAndTheConsoleGoesWithIt() throws Exception {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        String address;
        try (Child appliance =
                fixture.child("run", scratch, "--journal", fixture.journal(), "--clock", "feed", "--console", 0)) {
            address = appliance.awaitErr("Console: ").err().replaceAll("(?s).*Console: (\\S+).*", "$1");
            fixture.trade(101);

            assertThat(get(address + "health").body()).contains("ok");
            assertThat(get(address + "metrics").body())
                    .contains("levelwire_up 1", "levelwire_market_messages_total 2", "levelwire_cycle_seconds_count");
            await().atMost(ApplianceFixture.TIMEOUT)
                    .until(
                            () -> get(address + "api/state").body(),
                            state -> state.contains("\"state\":\"live\"") && state.contains("\"level\":\"101.00\""));
            assertThat(fixture.command(
                                    "run",
                                    scratch,
                                    "--journal",
                                    scratch.resolve("other"),
                                    "--console",
                                    URI.create(address).getPort())
                            .err())
                    .contains("it is taken", "give --console another");

            ApplianceFixture.system("kill", "-STOP", appliance.pid());
            await().atMost(ApplianceFixture.TIMEOUT)
                    .until(() -> get(address + "health").statusCode() == 503);
            assertThat(get(address + "api/state").body()).contains("\"state\":\"stalled\"");
        }
        await().atMost(ApplianceFixture.TIMEOUT)
                .untilAsserted(
                        () -> assertThatThrownBy(() -> get(address + "health")).isInstanceOf(IOException.class));
    }

    @Test
    void theCoreAllocatesNothingWhileItIsWatchedAndScraped() throws Exception {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Appliance appliance = fixture.start(new CopyOnWriteArrayList<>());
                ConsoleServer console = new ConsoleServer(
                        0,
                        fixture.journal(),
                        Long.MAX_VALUE,
                        new HealthReport(fixture.profile().channels(), Partition.WHOLE));
                DriverConnection connection = fixture.connect()) {
            long sequencer = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().equals(Appliance.CORE_THREAD))
                    .findFirst()
                    .orElseThrow()
                    .getId();
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            MarketDataPublisher feed = new MarketDataPublisher(connection, ApplianceFixture.TIMEOUT);
            TickWriter writer = new TickWriter();
            feed.send(writer.buffer(), writer.clock(ApplianceFixture.NOON_NS, true));
            long before = 0;
            for (int round = 0; round < 24; round++) {
                before = round == 4 ? threads.getThreadAllocatedBytes(sequencer) : before;
                for (int i = 0; i < 5_000; i++) {
                    feed.send(
                            writer.buffer(),
                            writer.trade(
                                    ApplianceFixture.NOON_NS + round, Symbols.key("A"), (100L + i % 9) * 100_000_000));
                }
                for (String page : List.of("metrics", "health", "api/state")) {
                    assertThat(get(console.address() + page).statusCode()).isEqualTo(200);
                }
                feed.flush();
            }

            assertThat((threads.getThreadAllocatedBytes(sequencer) - before) / 100_000.0)
                    .isLessThan(0.01);
            await().atMost(ApplianceFixture.TIMEOUT)
                    .until(() -> get(console.address() + "api/state")
                            .body()
                            .contains("\"inputs\":" + appliance.counters().inputs() + ","));
        }
    }

    @Test
    void aMinuteWithoutMarketDataShowsAsASilentFeed() {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        Appliance appliance = fixture.start(new CopyOnWriteArrayList<>());
        try (appliance;
                ConsoleServer console = new ConsoleServer(
                        0,
                        fixture.journal(),
                        Long.MAX_VALUE,
                        new HealthReport(fixture.profile().channels(), Partition.WHOLE));
                DriverConnection connection = fixture.connect()) {
            fixture.trade(101);
            awaitState(console, "live");
            // The newest counter of a label is the one that is read, so this one stands in for a minute's wait.
            Counter lastMarketData =
                    connection.addCounter(CounterDescriptor.MARKET_DATA_TIME_MS.label(), Partition.WHOLE);
            lastMarketData.set(System.currentTimeMillis() - 61_000);
            awaitState(console, "feed-silent");
            lastMarketData.set(System.currentTimeMillis());
            awaitState(console, "live");
        }
    }

    @Test
    void aNodeThatIsBehindOrHasNoLeaderIsNotHealthy() throws Exception {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        Appliance appliance = fixture.start(new CopyOnWriteArrayList<>());
        try (appliance;
                ConsoleServer console = new ConsoleServer(
                        0,
                        fixture.journal(),
                        Long.MAX_VALUE,
                        new HealthReport(fixture.profile().channels(), Partition.WHOLE));
                DriverConnection connection = fixture.connect()) {
            Counter counter = connection.addCounter(CounterDescriptor.NODE_CONDITION.label(), Partition.WHOLE);
            for (NodeCondition condition : NodeCondition.values()) {
                counter.set(condition.code());
                await().atMost(ApplianceFixture.TIMEOUT)
                        .until(() -> get(console.address() + "health").body().contains(condition.word()));
                assertThat(get(console.address() + "health").statusCode())
                        .isEqualTo(condition == NodeCondition.OK ? 200 : 503);
            }
        }
    }

    private void awaitState(ConsoleServer console, String state) {
        await().atMost(ApplianceFixture.TIMEOUT)
                .until(
                        () -> get(console.address() + "api/state").body(),
                        body -> body.contains("\"state\":\"" + state + "\""));
    }

    @Test
    void aJournalIsShownAtAnyTimeAndNeverAsLive() throws Exception {
        Path journal = scratch.resolve("journal");
        List<String> rows = Outcome.of("calc", Places.example("first"), "--intraday", "--journal", journal)
                .lines();
        String noon = rows.stream()
                .filter(row -> row.startsWith("2025-06-04T12:00:00-04:00,FIRST,"))
                .findFirst()
                .orElseThrow()
                .split(",", -1)[2];

        try (ConsoleServer console = new ConsoleServer(
                0, journal, TimeArgument.parse("2025-06-04T12:00-04:00").startNs(ZoneOffset.UTC), null)) {
            String state = await().atMost(ApplianceFixture.TIMEOUT)
                    .until(
                            () -> get(console.address() + "api/state?index=first")
                                    .body(),
                            body -> body.contains("\"state\":\"journal\""));

            assertThat(state).contains("\"level\":\"" + noon + "\"", "\"symbol\":\"ALDER\"", "\"bars\":[[");
            assertThat(get(console.address() + "health").statusCode()).isEqualTo(503);
            assertThat(get(console.address() + "api/state?page=x").statusCode()).isEqualTo(400);
            assertThat(http.send(
                                    HttpRequest.newBuilder(URI.create(console.address()))
                                            .DELETE()
                                            .build(),
                                    HttpResponse.BodyHandlers.ofString())
                            .statusCode())
                    .isEqualTo(405);
            try (Socket socket = new Socket(
                    InetAddress.getLoopbackAddress(),
                    URI.create(console.address()).getPort())) {
                socket.getOutputStream().write("GET / HTTP/1.0\r\nHost: elsewhere.example\r\n\r\n".getBytes(UTF_8));
                assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                        .contains(" 403 ");
            }
        }
    }

    private HttpResponse<String> get(String address) throws IOException, InterruptedException {
        return http.send(
                HttpRequest.newBuilder(URI.create(address))
                        .timeout(ApplianceFixture.TIMEOUT)
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }
}
