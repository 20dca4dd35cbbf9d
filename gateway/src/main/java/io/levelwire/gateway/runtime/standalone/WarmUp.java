package io.levelwire.gateway.runtime.standalone;

import static java.util.Objects.requireNonNull;

import io.aeron.CommonContext;
import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.driver.ThreadingMode;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.Durability;
import io.levelwire.gateway.journal.SyncPolicy;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.YieldingIdleStrategy;

/**
 * Has the JIT compile the whole path of a tick before the first real one comes. It runs a second appliance on a
 * simulated market, with a driver and a journal of its own, so nothing of it reaches the real journal or the real wire.
 */
public final class WarmUp {
    /** Enough duty cycles for the optimising compiler. */
    private static final int TICKS = 60_000;

    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final long NOON_NS =
            TimeUnit.SECONDS.toNanos(Instant.parse("2025-02-19T17:00:00Z").getEpochSecond());
    private static final long[] KEYS =
            Stream.of("A", "B", "C", "ESH2025").mapToLong(Symbols::key).toArray();
    private static final long PAIR = Symbols.key("EUR/USD");
    private static final long BASE_PRICE =
            BigDecimal.ONE.movePointRight(Prices.DECIMALS + 2).longValueExact();
    private static final long BASE_FX_RATE =
            BigDecimal.ONE.movePointRight(Prices.RATE_DECIMALS).longValueExact();
    private static final List<String> FILES =
            List.of("indices.toml", "compositions.csv", "instruments.csv", "closes.csv");

    private WarmUp() {}

    /** Runs it inside a journal's directory, which the caller has locked. A failure costs only speed, and is logged. */
    public static void run(Path journal, TimeSource time, Profile liveProfile, Consumer<String> log) {
        Path directory = journal.resolve(".warm-up");
        try {
            deleteRecursively(directory);
            try {
                play(Files.createDirectory(directory), time, liveProfile);
            } finally {
                deleteRecursively(directory);
            }
        } catch (IOException | RuntimeException e) {
            log.accept("warning: the warm-up failed, so the first ticks will be slow: " + e.getMessage());
        }
    }

    private static void play(Path directory, TimeSource time, Profile liveProfile) throws IOException {
        for (String name : FILES) {
            try (InputStream in = requireNonNull(WarmUp.class.getResourceAsStream("warm-up/" + name))) {
                Files.copy(in, directory.resolve(name));
            }
        }
        String ipc = CommonContext.IPC_CHANNEL;
        Profile profile = new Profile(
                CpuPinning.NO_CPU,
                liveProfile.idleMode(),
                false,
                new EmbeddedDriver.Settings(ThreadingMode.SHARED, IdleMode.BACKOFF, 1 << 20),
                false,
                new ChannelConfig(directory.resolve("driver"), ipc, ipc, ipc),
                new Profile.JournalSettings(
                        new Durability(SyncPolicy.NEVER, 0), Integer.MAX_VALUE, TimeUnit.DAYS.toNanos(1)),
                false,
                false);
        Startup startup = new Startup(
                directory,
                directory.resolve("journal"),
                TimeLimits.of(time),
                new ProblemReport(line -> {}),
                line -> {});
        long offsetNs = NOON_NS - System.nanoTime();
        EpochNanoClock clock = () -> System.nanoTime() + offsetNs;
        try (Appliance appliance = Appliance.start(startup, profile, clock);
                DriverConnection connection = DriverConnection.connect(profile.channels(), TIMEOUT)) {
            feed(connection, appliance, clock);
        }
    }

    private static void feed(DriverConnection connection, Appliance appliance, EpochNanoClock clock) {
        ExclusivePublication market = connection.publishMarketData();
        Subscription levels = connection.subscribeToOutputs(Streams.LEVELS);
        TickWriter[] writers = {new TickWriter(), new TickWriter(1, 1)};
        long outputs = 0;
        long deadlineNs = clock.nanoTime() + TIMEOUT.toNanos();
        for (int tick = -1; tick < TICKS && clock.nanoTime() < deadlineNs; tick++) {
            TickWriter writer = writers[tick / 1000 % 2];
            int length = tick < 0 ? writer.clock(NOON_NS, true) : encode(writer, tick, clock.nanoTime());
            // The feed keeps just ahead, so that the sequencer sees small batches, as it will when live.
            while ((appliance.counters().marketMessages() < tick - 2 || market.offer(writer.buffer(), 0, length) < 0)
                    && clock.nanoTime() < deadlineNs) {
                connection.check();
                YieldingIdleStrategy.INSTANCE.idle();
            }
            outputs += levels.poll((buffer, offset, size, header) -> {}, Integer.MAX_VALUE);
        }
        appliance.check();
        // A slow machine may not get through them all, but those that it did must have moved levels.
        if (outputs < appliance.counters().marketMessages() / 4
                || appliance.counters().refusals() > 0) {
            throw new EnvironmentException(
                    "it ended after " + appliance.counters().summary(), "check the machine's load");
        }
    }

    private static int encode(TickWriter writer, int tick, long nowNs) {
        long key = KEYS[tick % KEYS.length];
        long price = BASE_PRICE + tick % 101 * (BASE_PRICE / 10_000);
        return switch (tick % 5) {
            case 0 -> writer.fxRate(nowNs, PAIR, BASE_FX_RATE + price, Prices.NO_NEWS, Prices.NO_NEWS);
            case 1, 2 -> writer.quote(nowNs, key, price, price + BASE_PRICE / 10_000);
            default -> writer.trade(nowNs, key, price);
        };
    }

    private static void deleteRecursively(Path directory) throws IOException {
        if (Files.exists(directory, LinkOption.NOFOLLOW_LINKS)) {
            try (Stream<Path> paths = Files.walk(directory)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }
}
