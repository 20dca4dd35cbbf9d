package io.levelwire.gateway.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.upgrade.DumpRecord;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills and pauses the appliance, its feed and two subscribers at random, across closes, rolls and corrections. The seed
 * fixes the prices and each process's faults, but not what each fault interrupts. For a longer run, set {@code levelwire.faults}.
 */
@SlowTest
class SoakTest {
    private static final int FAULTS = Integer.getInteger("levelwire.faults", 12);

    private static final int CLOSES_PER_CORRECTION = 3;
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    /** A failure leaves the journal and every process's output. */
    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path scratch;

    private final List<FaultSchedule> schedules = new ArrayList<>();
    private final List<RestartedProcess> targets = new ArrayList<>();
    private SoakMarket market;
    private RestartedProcess driver;
    private RestartedProcess appliance;
    private RestartedProcess feed;

    private int faults;
    private int corrections;

    @AfterEach
    void endProcesses() {
        targets.forEach(RestartedProcess::close);
        driver.close();
    }

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void nothingIsLostOrRepeatedWithAnEmbeddedDriver() throws IOException {
        soak(false);
    }

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void nothingIsLostOrRepeatedWithAnExternalDriver() throws IOException {
        soak(true);
    }

    private void soak(boolean externalDriver) throws IOException {
        List<RestartedProcess> subscribers = start(externalDriver);
        while (faults < FAULTS || corrections == 0) {
            market.writeNextClose();
            feed.start();
            underFaults("the feed's end", feed::hasFinished);
            feed.close();
            if (market.closeDates().size() % CLOSES_PER_CORRECTION == 1) {
                CompletableFuture<Void> correction = CompletableFuture.runAsync(this::correct);
                underFaults("a correction", correction::isDone);
                correction.join();
                corrections++;
            }
        }
        underFaults("the last pause", () -> targets.stream().noneMatch(RestartedProcess::isPaused));
        appliance.child().awaitErr("Ready");

        List<DumpRecord> journal = DumpRecord.dump(journal());
        assertThat(journal.stream()
                        .filter(entry -> entry.kind().equals("trade"))
                        .map(tick -> Long.valueOf(tick.field("sequence")))
                        .toList())
                .as("the journal's ticks")
                .isEqualTo(numbers(market.ticks()));
        assertThat(journal).noneMatch(entry -> "feed-gap".equals(entry.field("kind")));
        List<DumpRecord> outputs = journal.stream()
                .filter(entry -> "out".equals(entry.values().get("/direction")))
                .toList();
        checkClosesAndRolls(outputs);
        for (RestartedProcess subscriber : subscribers) {
            underFaults("the last output at " + subscriber, () -> lastSequence(subscriber.out()) >= outputs.size());
            List<DumpRecord> received = DumpRecord.parseAll(subscriber.out());
            assertThat(received.stream().map(SoakTest::sequence).toList())
                    .as("the numbers at " + subscriber)
                    .isEqualTo(numbers(outputs.size()));
            assertThat(closesAndRolls(received)).as("at " + subscriber).isEqualTo(closesAndRolls(outputs));
        }
        assertThat(appliance.child().stop().code()).isZero();
        assertThat(Outcome.of("replay", journal()).lines()).last().asString().endsWith("byte for byte.");
        System.out.printf(
                "%d faults, %d ticks, %d closes, %d corrections, %d outputs%n",
                faults, market.ticks(), market.closeDates().size(), corrections, outputs.size());
    }

    /** Starts all but the feed, and returns the subscribers. */
    private List<RestartedProcess> start(boolean externalDriver) throws IOException {
        Random random = Seeds.random();
        market = new SoakMarket(scratch, new Random(random.nextLong()));
        Places.write(
                scratch.resolve("profile.toml"),
                "pin = false\nwarm_up = false\nconsole = false\nterm_mib = 1\nidle = 'sleep'\ndriver_idle = 'sleep'\n"
                        + "snapshot_inputs = 5000\nexternal_driver = " + externalDriver + "\n");
        driver = new RestartedProcess("the driver", scratch, out -> command("driver"));
        appliance = new RestartedProcess(
                "the appliance",
                scratch,
                out -> command("run", market.folder(), "--journal", journal(), "--clock", "feed"));
        feed = new RestartedProcess("the feed", scratch, out -> {
            List<Object> words = command("feed", "--wait", PATIENCE.toSeconds());
            words.addAll(market.feedArguments());
            return words;
        });
        List<RestartedProcess> subscribers = Stream.of("subscriber 1", "subscriber 2")
                .map(name -> new RestartedProcess(
                        name,
                        scratch,
                        out -> command("watch", "--json", "--from", lastSequence(out), "--wait", PATIENCE.toSeconds())))
                .toList();
        targets.add(appliance);
        targets.addAll(subscribers);
        if (externalDriver) {
            driver.start();
        }
        for (RestartedProcess target : targets) {
            target.start();
        }
        targets.add(feed);
        for (RestartedProcess target : targets) {
            LongSupplier progress = subscribers.contains(target) ? target::printedChars : this::marketDataTimeMs;
            schedules.add(new FaultSchedule(target, progress, new Random(random.nextLong())));
        }
        appliance.child().awaitErr("Ready");
        return subscribers;
    }

    /** Goes on with the faults, as long as any are left, until a condition holds. */
    private void underFaults(String awaited, BooleanSupplier done) {
        await(awaited + ", with the files in " + scratch)
                .atMost(PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(20))
                .until(() -> {
                    for (RestartedProcess target : targets) {
                        target.resumeIfDue();
                        assertThat(target == feed || target.isAlive())
                                .as(() -> target + " has ended by itself:\n"
                                        + target.child().err())
                                .isTrue();
                    }
                    if (done.getAsBoolean()) {
                        return true;
                    }
                    for (FaultSchedule schedule : schedules) {
                        if (faults < FAULTS && schedule.poll()) {
                            faults++;
                        }
                    }
                    return false;
                });
    }

    /** Returns when the appliance last had market data, or 0. */
    private long marketDataTimeMs() {
        return CounterValues.read(new ChannelConfig(scratch.resolve("aeron"), "aeron:ipc", "aeron:ipc", "aeron:ipc"))
                .values()
                .stream()
                .mapToLong(counters -> counters.get(CounterDescriptor.MARKET_DATA_TIME_MS))
                .sum();
    }

    /** Does as an operator would whose command may have been lost: restates again, until nothing is left to correct. */
    private void correct() {
        Path closes = scratch.resolve("corrected.csv");
        Places.write(closes, market.correctedClose());
        await().atMost(PATIENCE).pollInSameThread().until(() -> {
            Path correction = scratch.resolve(System.nanoTime() + ".fix");
            if (Outcome.of("restate", journal(), "--closes", closes, "--correction", correction)
                            .lines()
                            .size()
                    == 1) {
                return true;
            }
            return Outcome.of(command("ctl", "correct", correction, "--reason", "a soak test", "--wait", 3)
                                    .toArray())
                            .code()
                    == 0;
        });
    }

    /** Every day has the closes that {@code calc} gives, and a roll step. */
    private void checkClosesAndRolls(List<DumpRecord> outputs) {
        assertThat(closes(outputs, "close")).containsExactlyInAnyOrderElementsOf(market.calculatedCloses());
        assertThat(closes(outputs, "close"))
                .hasSize(SoakMarket.INDICES.size() * market.closeDates().size());
        assertThat(closes(outputs, "corrected")).hasSize(corrections);
        assertThat(closesAndRolls(outputs))
                .filteredOn(text -> text.startsWith("roll-weights"))
                .doesNotHaveDuplicates()
                .hasSizeGreaterThan(market.closeDates().size());
    }

    private List<String> closes(List<DumpRecord> outputs, String status) {
        return outputs.stream()
                .filter(output -> output.kind().equals("index-close") && status.equals(output.field("status")))
                .filter(close -> market.closeDates().contains(LocalDate.parse(close.field("date"))))
                .map(close -> String.join(",", close.field("date"), close.field("index"), close.field("level")))
                .toList();
    }

    /** Returns each close, correction and roll as text. */
    private static List<String> closesAndRolls(List<DumpRecord> outputs) {
        return outputs.stream()
                .filter(output ->
                        output.kind().equals("index-close") || output.kind().equals("roll-weights"))
                .map(output -> output.kind() + " "
                        + Stream.of("index", "date", "status", "level", "replaces", "symbol", "weight")
                                .flatMap(output::fields)
                                .toList())
                .toList();
    }

    private static long lastSequence(String lines) {
        return lines.isEmpty()
                ? 0
                : sequence(DumpRecord.parse(lines.substring(lines.lastIndexOf('\n', lines.length() - 2) + 1)));
    }

    private static long sequence(DumpRecord output) {
        return Long.parseLong(output.values().get("/sequence"));
    }

    private static List<Long> numbers(long last) {
        return LongStream.rangeClosed(1, last).boxed().toList();
    }

    private List<Object> command(Object... words) {
        List<Object> all = new ArrayList<>(List.of(words));
        all.addAll(List.of("--aeron-dir", scratch.resolve("aeron"), "--profile", scratch.resolve("profile.toml")));
        return all;
    }

    private Path journal() {
        return scratch.resolve("journal");
    }
}
