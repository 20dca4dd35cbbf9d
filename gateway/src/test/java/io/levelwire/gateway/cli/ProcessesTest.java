package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands as users run them: each in its own process, over a real media driver. */
@SlowTest
class ProcessesTest {
    @TempDir
    Path scratch;

    @Test
    void demoShowsBothKindsOfIndexMovingAndReplaysItsJournal() throws IOException {
        try (Child demo = new Child(scratch, "demo")) {
            demo.awaitUntil(
                    () -> distinctLevels(demo, "DEMO-EQUITY ") > 1 && distinctLevels(demo, "DEMO-FUTURES ") > 1);

            List<String> lines = demo.stop().lines();

            assertThat(demo.out()).contains("ESZ2025 33% ESH2026 67%").doesNotContain("\033");
            assertThat(lines.get(lines.size() - 1)).startsWith("Replay: ").endsWith("byte for byte.");
        }
    }

    @Test
    void aRealDayOfTicksReachesWatchAsCalcPrintsIt() throws IOException {
        Path folder = Places.shared("cases/nyse-ticks");

        feedAndCompare(folder, folder.resolve("ticks.csv.gz"), List.of());
    }

    @Test
    void udpOnLoopbackCarriesTheSameLevels() throws IOException {
        Path folder = Places.example("first");

        feedAndCompare(
                folder,
                folder.resolve("ticks.csv"),
                List.of(
                        "--market-channel",
                        "aeron:udp?endpoint=127.0.0.1:" + freePort(),
                        "--levels-channel",
                        "aeron:udp?endpoint=127.0.0.1:" + freePort()));
    }

    @Test
    void aKilledApplianceGoesOnFromItsJournal() throws IOException {
        Path folder = Places.example("first");
        List<String> ticks = Places.read(folder.resolve("ticks.csv")).lines().toList();
        Places.write(scratch.resolve("morning.csv"), String.join("\n", ticks.subList(0, 38)));
        Places.write(
                scratch.resolve("afternoon.csv"),
                ticks.get(0) + "\n" + String.join("\n", ticks.subList(38, ticks.size())));
        List<String> expected = Outcome.of("calc", folder, "--intraday").lines();

        try (Child run = run(folder, List.of());
                Child watch = watch(List.of())) {
            feed(scratch.resolve("morning.csv"), List.of());
            watch.awaitUntil(() -> watch.out().contains("T12:30:00"));
            assertThat(run.err()).doesNotContain("Recovered");
        }
        try (Child run = run(folder, List.of());
                Child watch = watch(List.of())) {
            feed(scratch.resolve("afternoon.csv"), List.of("--finish"));
            watch.awaitUntil(() -> watch.out().contains(expected.get(26)));

            assertThat(watch.out().lines().skip(1)).isEqualTo(expected.subList(13, 27));
            assertThat(run.stop().err()).contains("Recovered");
        }
        assertThat(Outcome.of("replay", scratch.resolve("journal")).out()).contains("byte for byte");
    }

    @Test
    void clientsSayWhenNothingIsRunning() {
        Outcome feed = Outcome.of(
                "feed",
                Places.example("first").resolve("ticks.csv"),
                "--aeron-dir",
                scratch.resolve("aeron"),
                "--wait",
                0);

        assertThat(feed.code()).isEqualTo(3);
        assertThat(feed.err()).contains("no media driver is running");
    }

    private void feedAndCompare(Path folder, Path ticks, List<String> channelOptions) throws IOException {
        Outcome calc = Outcome.of("calc", folder, "--intraday");
        try (Child run = run(folder, channelOptions);
                Child watch = watch(channelOptions)) {
            feed(
                    ticks,
                    Stream.concat(channelOptions.stream(), Stream.of("--finish"))
                            .toList());
            watch.awaitUntil(() -> watch.out().length() >= calc.out().length());

            assertThat(watch.stop().lines()).isEqualTo(calc.lines());
            assertThat(run.stop().err())
                    .containsPattern("Core thread (NOT )?pinned")
                    .contains("(0 refused)", "(0 dropped)");
        }
        assertThat(Outcome.of("replay", scratch.resolve("journal")).lines())
                .singleElement()
                .asString()
                .endsWith("byte for byte.");
    }

    private Child run(Path folder, List<String> options) throws IOException {
        return child(
                        options,
                        "run",
                        folder,
                        "--journal",
                        scratch.resolve("journal"),
                        "--clock",
                        "feed",
                        "--console",
                        "off",
                        "--seconds",
                        200)
                .awaitErr("Ready");
    }

    private Child watch(List<String> options) throws IOException {
        return child(options, "watch", "--csv", "--seconds", 200).awaitErr("Watching");
    }

    private void feed(Path file, List<String> options) throws IOException {
        try (Child feed = child(options, "feed", file, "--speed", "max")) {
            assertThat(feed.finish().lines()).isEmpty();
        }
    }

    private Child child(List<String> options, Object... command) throws IOException {
        return new Child(
                scratch,
                Stream.of(Arrays.asList(command), List.of("--aeron-dir", scratch.resolve("aeron")), options)
                        .flatMap(List::stream)
                        .toArray());
    }

    private static long distinctLevels(Child demo, String id) {
        return demo.out()
                .lines()
                .filter(line -> line.startsWith(id) && line.contains("live"))
                .map(line -> line.substring(id.length(), 40))
                .distinct()
                .count();
    }

    private static int freePort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
