package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.aeron.driver.MediaDriver;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Failures of a running appliance's subscribers, driver and disk. */
@SlowTest
class FaultToleranceTest {
    @TempDir
    Path scratch;

    private final List<String> log = new ArrayList<>();

    @Test
    void aStoppedSubscriberIsRepairedAndAKilledOneHoldsUpNobody() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Appliance appliance = fixture.start(log);
                DriverConnection connection = fixture.connect();
                Child stopped = fixture.child("watch", "--seconds", 200, "--wait", 60);
                Child killed = fixture.child("watch", "--seconds", 200, "--wait", 60)) {
            fixture.trade(101);
            stopped.awaitUntil(() -> stopped.out().contains("101.00"));
            ProcessHandle.of(killed.awaitErr("Watching").pid()).orElseThrow().destroyForcibly();
            assertThat(ApplianceFixture.system("bash", "-c", "kill -STOP " + stopped.pid()))
                    .isZero();

            LevelSubscriber subscriber = new LevelSubscriber(connection, (index, trigger) -> {});
            subscriber.join(ApplianceFixture.TIMEOUT);
            MarketDataPublisher feed = new MarketDataPublisher(connection, ApplianceFixture.TIMEOUT);
            TickWriter writer = new TickWriter();
            for (long price = 1; price <= 50_000; price++) {
                feed.send(
                        writer.buffer(), writer.trade(ApplianceFixture.NOON_NS, Symbols.key("A"), price * 100_000_000));
                subscriber.poll();
            }
            await().atMost(ApplianceFixture.TIMEOUT)
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> {
                        subscriber.poll();
                        return subscriber.view().indices().get(0).level().intValue() == 50_000;
                    });
            assertThat(ApplianceFixture.system("bash", "-c", "kill -CONT " + stopped.pid()))
                    .isZero();

            // It may have to connect again, if it was stopped for longer than the driver waits for a client.
            stopped.awaitUntil(() -> stopped.out().contains("50000.00"));
            assertThat(stopped.out()).doesNotContain("gap: outputs");
            assertThat(appliance.counters().summary()).contains("(0 dropped)");
        }
    }

    @Test
    void runAndWatchOutliveTheirDriver() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "external_driver = true");
        Process driver = driver(fixture);
        try (Child run = fixture.run();
                Child watch = fixture.child("watch", "--csv", "--seconds", 200, "--wait", 60)) {
            watch.awaitErr("Watching");
            fixture.trade(101);
            driver.destroyForcibly().onExit().join();
            driver = driver(fixture);
            run.awaitErr("alarm driver-lost").awaitErr("Recovered");
            watch.awaitErr("heard again");
            fixture.trade(102);
            watch.awaitUntil(() -> watch.out().contains("102.00"));

            driver.destroy();
            run.awaitUntil(() -> run.err().split("alarm driver-lost", -1).length == 3);
            assertThat(run.stop().code()).as(run.err()).isZero();
        } finally {
            driver.destroyForcibly().onExit().join();
        }
        assertThat(fixture.replay()).endsWith("byte for byte.");
    }

    @Test
    void aDriverKilledWhileClearingItsDirectoryDoesNotBlockTheNext() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        Path stale =
                Files.createDirectories(fixture.aeron().resolve("publications")).resolve("999.logbuffer");
        Places.write(stale, "");

        EmbeddedDriver.launch(fixture.aeron(), fixture.profile().driver()).close();

        assertThat(stale).doesNotExist();
    }

    @Test
    void aSecondApplianceIsRefusedTheJournalAndTheChannel() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Appliance first = fixture.start(log);
                Child second = fixture.run()) {
            Outcome duplicate = fixture.command(
                    "run",
                    scratch,
                    "--journal",
                    scratch.resolve("other"),
                    "--clock",
                    "feed",
                    "--external-driver",
                    "--levels-channel",
                    "aeron:ipc?alias=other",
                    "--seconds",
                    1);

            assertThat(duplicate.code()).isEqualTo(3);
            assertThat(duplicate.err()).contains("another appliance is publishing");
            assertThat(second.finish().code()).isEqualTo(3);
            assertThat(second.err()).contains(fixture.journal().toString());
            fixture.trade(101);
            first.check();
        }
    }

    @Test
    void aFullDiskGivesAnAlarmAndThenACleanStop() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "reserve_mib = 16");
        Path disk = Files.createDirectory(fixture.journal());
        assumeTrue(
                ApplianceFixture.system("mount", "-t", "tmpfs", "-o", "size=100m", "tmpfs", disk) == 0,
                "cannot mount a tmpfs");
        try (Child run = fixture.run().awaitErr("Ready")) {
            fixture.trade(101);
            leaveFree(disk.resolve("ballast"), 40);
            run.awaitErr("alarm disk-low");
            fixture.trade(102);
            leaveFree(disk.resolve("more"), 1);

            assertThat(run.finish().code()).isEqualTo(3);
            assertThat(run.err()).contains("stopped cleanly");
            Files.delete(disk.resolve("ballast"));
            Files.delete(disk.resolve("more"));
            assertThat(fixture.replay()).endsWith("byte for byte.");
            try (Appliance again = fixture.start(log)) {
                fixture.trade(103);
                again.check();
            }
            assertThat(log).anyMatch(line -> line.startsWith("Recovered"));
        } finally {
            ApplianceFixture.system("umount", "--lazy", disk);
        }
    }

    @Test
    void theDemoGoesOnWithItsJournal() throws IOException {
        Path journal = scratch.resolve("journal");
        try (Child demo = new Child(scratch, "demo", "--journal", journal, "--seconds", 0.3)) {
            assertThat(demo.finish().code()).isZero();
        }
        try (Child demo = new Child(scratch, "demo", "--journal", journal, "--seconds", 0.3)) {
            assertThat(demo.finish().lines()).last().asString().endsWith("byte for byte.");
            assertThat(demo.err()).contains("Recovered").doesNotContain("refused");
        }
    }

    private static void leaveFree(Path ballast, long mebibytes) throws IOException {
        Files.write(ballast, new byte[(int) (ballast.getParent().toFile().getUsableSpace() - (mebibytes << 20))]);
    }

    private Process driver(ApplianceFixture fixture) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + Places.HOME.resolve("perf-configs/common.options"),
                        "-XX:TieredStopAtLevel=1",
                        "-Daeron.dir=" + fixture.aeron(),
                        "-Daeron.dir.delete.on.start=true",
                        "-Daeron.threading.mode=SHARED",
                        "-Daeron.ipc.term.buffer.length=1m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        MediaDriver.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(scratch.resolve("driver.txt").toFile())
                .start();
    }
}
