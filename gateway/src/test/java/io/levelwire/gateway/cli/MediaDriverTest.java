package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.aeron.ExclusivePublication;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The media driver as a host runs it: under its unit, through pauses, and with the profile's socket buffers. */
@SlowTest
class MediaDriverTest {
    @TempDir
    Path scratch;

    @Test
    void underTheUnitsATickSentToAKilledApplianceReachesTheNext() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Child driver = fixture.child(execStart("levelwire-driver", fixture).toArray())
                        .awaitErr("Ready");
                DriverConnection connection = fixture.connect()) {
            Object[] run = Stream.concat(execStart("levelwire", fixture).stream(), Stream.of("--clock", "feed"))
                    .toArray();
            ExclusivePublication market = connection.publishMarketData();
            try (Child first = fixture.child(run).awaitErr("Ready")) {
                first.awaitUntil(market::isConnected);
            }
            TickWriter writer = new TickWriter();
            assertThat(market.offer(writer.buffer(), 0, writer.clock(ApplianceFixture.NOON_NS, false)))
                    .isPositive();
            assertThat(market.offer(
                            writer.buffer(),
                            0,
                            writer.trade(ApplianceFixture.NOON_NS, Symbols.key("A"), 12_300_000_000L)))
                    .isPositive();

            try (Child second = fixture.child(run).awaitErr("Ready");
                    Child watch = fixture.child("watch")) {
                watch.awaitUntil(() -> watch.out().contains("123.00"));
                assertThat(second.stop().code()).isZero();
            }
            assertThat(connection.isLost()).isFalse();
            assertThat(driver.stop().code()).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"levelwire", "levelwire-driver"})
    void aUnitWaitsUntilTheClockIsSynchronised(String unit) {
        assertThat(words(unit, "Wants=")).contains("systemd-time-wait-sync.service");
        assertThat(words(unit, "After=")).containsAll(words(unit, "Wants=")).contains("time-sync.target");
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 12})
    void anApplianceWithItsOwnDriverOutlivesAPause(int seconds) throws IOException {
        // A driver that sleeps wakes after its client, which is when the client would give it up.
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "driver_idle = 'sleep'");
        try (Child run = fixture.run().awaitErr("Ready")) {
            fixture.trade(101);
            String pause = "kill -STOP " + run.pid() + "; sleep " + seconds + "; kill -CONT " + run.pid();
            assertThat(ApplianceFixture.system("bash", "-c", pause)).isZero();
            if (seconds > 10) {
                run.awaitErr("alarm driver-lost").awaitUntil(() -> run.err().split("Ready", -1).length == 3);
            }
            fixture.trade(102);
            try (Child watch = fixture.child("watch")) {
                watch.awaitUntil(() -> watch.out().contains("102.00"));
            }
            assertThat(run.stop().code()).as(run.err()).isZero();
            assertThat(run.err().contains("driver-lost")).as(run.err()).isEqualTo(seconds > 10);
        }
        assertThat(fixture.replay()).endsWith("byte for byte.");
    }

    @Test
    void aThreadThatIsSlowToSeeTheLossOfTheDriverStillHasItsMemory() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Child driver = fixture.child("driver").awaitErr("Ready");
                DriverConnection connection = fixture.connect()) {
            driver.stop();
            await().atMost(ApplianceFixture.TIMEOUT).until(connection::isLost);

            await().during(Duration.ofMillis(500))
                    .until(() -> Places.read(Path.of("/proc/self/maps")).contains(fixture.aeron() + "/cnc.dat"));
        }
    }

    @Test
    void theDriversSocketsHaveTheProfilesBuffers() throws IOException {
        assumeTrue(ApplianceFixture.system("bash", "-c", "command -v ss") == 0, "needs ss");
        int port;
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        // Within Linux's default limit.
        ApplianceFixture fixture = ApplianceFixture.in(
                scratch,
                "socket_receive_kib = 200\nsocket_send_kib = 150\nmarket_channel = 'aeron:udp?endpoint=127.0.0.1:"
                        + port + "'");
        try (Child run = fixture.run().awaitErr("Ready")) {
            Path report = scratch.resolve("ss.txt");
            ApplianceFixture.system("bash", "-c", "ss -uamn sport = :" + port + " >" + report);

            // The kernel doubles each size, for its own bookkeeping.
            assertThat(Places.read(report)).as(run.err()).contains("rb" + 2 * 200 * 1024, "tb" + 2 * 150 * 1024);
        }
        assertThat(Outcome.of("doctor", "--profile", scratch.resolve("profile.toml"))
                        .out())
                .contains("200 KiB granted of 200", "150 KiB granted of 150");
    }

    @Test
    void doctorFailsABufferThatTheKernelCuts() {
        ApplianceFixture.in(
                scratch, "socket_receive_kib = 524288\nmarket_channel = 'aeron:udp?endpoint=127.0.0.1:20121'");
        assumeTrue(limitBytes() < 512 << 20, "this kernel grants any size");

        Outcome doctor = Outcome.of("doctor", "--profile", scratch.resolve("profile.toml"));

        assertThat(doctor.code()).isOne();
        assertThat(doctor.out())
                .contains(limitBytes() / 1024 + " KiB granted of 524288; run sysctl net.core.rmem_max=536870912");
    }

    private static long limitBytes() {
        try {
            return Long.parseLong(
                    Files.readAllLines(Path.of("/proc/sys/net/core/rmem_max")).get(0));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns a unit's arguments, with the fixture's folder and journal. The fixture adds a profile that does not spin. */
    private List<String> execStart(String unit, ApplianceFixture fixture) {
        List<String> words = new ArrayList<>(words(unit, "ExecStart="));
        assertThat(words).startsWith("/opt/levelwire/bin/levelwire").containsSequence("--profile", "colocated");
        words.removeAll(List.of("/opt/levelwire/bin/levelwire", "--profile", "colocated"));
        Collections.replaceAll(words, "/etc/levelwire", scratch.toString());
        Collections.replaceAll(
                words, "/var/lib/levelwire/journal", fixture.journal().toString());
        return words;
    }

    private static List<String> words(String unit, String key) {
        return Places.read(Places.HOME.resolve("perf-configs/" + unit + ".service"))
                .lines()
                .filter(line -> line.startsWith(key))
                .flatMap(line -> Stream.of(line.substring(key.length()).split(" ")))
                .toList();
    }
}
