package io.levelwire.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.agrona.concurrent.EpochNanoClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator's monitoring sees of the disk, the clock, the driver and the alarms. */
@SlowTest
class MonitoringTest {
    private static final String LAST_ALARM = "levelwire_last_alarm_timestamp_seconds";

    @TempDir
    Path scratch;

    @Test
    void theAlertRulesAndTheRunbookCoverEveryAlarmAndNameOnlyRealMetrics() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        String rules = Places.read(Places.HOME.resolve("perf-configs/alerts.yml"));
        String runbook = Places.read(Places.HOME.resolve("docs/guides/runbook.md"));
        try (Child run = runWithConsole(fixture)) {
            String console = address(run);
            assertThat(metric(console, lastAlarm("hold"))).isZero();
            long before = Instant.now().getEpochSecond();
            fixture.trade(101);
            fixture.command("ctl", "hold", "ONE", "--reason", "a test").lines();
            await().atMost(ApplianceFixture.TIMEOUT).until(() -> metric(console, lastAlarm("hold")) >= before);

            String scrape = scrape(console);
            List<String> alarms = all("alarm=\"(.+?)\"", scrape);
            assertThat(all("(levelwire_\\w+)", rules)).isNotEmpty().isSubsetOf(all("(?m)^(\\w+)", scrape));
            assertThat(all("alarm=~\"(.+?)\"", rules).stream().flatMap(names -> Stream.of(names.split("\\|"))))
                    .containsExactlyInAnyOrderElementsOf(alarms);
            assertThat(all("(?m)^\\| `([a-z-]+)` \\|", runbook)).containsExactlyInAnyOrderElementsOf(alarms);
            assertThat(runbook).contains(all("- alert: (\\w+)", rules));
        }
    }

    @Test
    void aFillingDiskIsReportedLongBeforeItIsLow() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "reserve_mib = 1");
        Path disk = Files.createDirectory(fixture.journal());
        assumeTrue(
                ApplianceFixture.system("mount", "-t", "tmpfs", "-o", "size=100m", "tmpfs", disk) == 0,
                "cannot mount a tmpfs");
        try (Child run = runWithConsole(fixture)) {
            String console = address(run);
            assertThat(metric(console, "levelwire_disk_size_bytes")).isEqualTo(100 << 20);
            Files.write(disk.resolve("ballast"), new byte[30 << 20]);

            run.awaitErr("alarm disk-filling");
            run.awaitUntil(() -> metric(console, "levelwire_disk_free_bytes")
                    == disk.toFile().getUsableSpace());
            assertThat(metric(console, "levelwire_disk_full_seconds")).isBetween(60.0, 3600.0);
            run.awaitUntil(() -> metric(console, lastAlarm("disk-filling")) > 0);
            assertThat(run.err()).doesNotContain("disk-low");
        } finally {
            ApplianceFixture.system("umount", "--lazy", disk);
        }
    }

    @Test
    void anErrorOfTheDriverIsCountedAndNamed() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Child run = runWithConsole(fixture);
                DriverConnection connection = fixture.connect()) {
            String console = address(run);
            assertThat(metric(console, "levelwire_driver_errors_total")).isZero();
            assertThatThrownBy(() -> connection.aeron().addPublication("aeron:ipc?term-length=12345", 1))
                    .hasMessageContaining("12345");

            run.awaitErr("alarm driver-error");
            assertThat(run.err()).contains("12345");
            assertThat(metric(console, "levelwire_driver_errors_total")).isOne();
        }
    }

    @Test
    void eachStepBetweenTheClocksRaisesOneAlarm() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        List<String> log = new ArrayList<>();
        AtomicLong stepNs = new AtomicLong();
        EpochNanoClock clock = TimeLimits.wallClock();
        Startup startup = new Startup(
                scratch, fixture.journal(), TimeLimits.of(TimeSource.WALL), new ProblemReport(line -> {}), log::add);
        try (Appliance appliance = Appliance.start(startup, fixture.profile(), () -> clock.nanoTime() + stepNs.get());
                Child process = new Child(scratch, "console", fixture.journal(), "--aeron-dir", fixture.aeron())) {
            process.awaitUntil(() -> (process.out() + process.err()).contains("http://"));
            String console = all("(http://\\S+)", process.out() + process.err()).get(0);
            for (int seconds : new int[] {0, 2, -1}) {
                stepNs.set(TimeUnit.SECONDS.toNanos(seconds));
                await().atMost(ApplianceFixture.TIMEOUT).pollInSameThread().until(() -> {
                    appliance.check();
                    appliance.check();
                    return Math.abs(metric(console, "levelwire_clock_drift_seconds") - seconds) < 0.05;
                });
            }
            assertThat(log)
                    .filteredOn(line -> line.startsWith("alarm clock-drift"))
                    .satisfiesExactly(
                            line -> assertThat(line).contains("ahead of"),
                            line -> assertThat(line).contains("behind"));
        }
    }

    private Child runWithConsole(ApplianceFixture fixture) throws IOException {
        return fixture.child("run", scratch, "--journal", fixture.journal(), "--clock", "feed", "--console", 0);
    }

    private static String address(Child run) {
        return all("Console: (\\S+)", run.awaitErr("Console: ").err()).get(0);
    }

    private static String lastAlarm(String alarm) {
        return LAST_ALARM + "{alarm=\"" + alarm + "\"}";
    }

    private static double metric(String console, String series) {
        return Double.parseDouble(all("(?m)^" + Pattern.quote(series) + " (\\S+)", scrape(console))
                .get(0)
                .replace("Inf", "Infinity"));
    }

    private static String scrape(String console) {
        try (InputStream in = URI.create(console + "metrics").toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> all(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
