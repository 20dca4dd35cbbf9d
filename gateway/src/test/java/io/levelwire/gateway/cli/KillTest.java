package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.ExclusivePublication;
import io.aeron.FragmentAssembler;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.HeartbeatDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2ObjectHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SIGKILL at random instants. For a longer run, set {@code levelwire.kills} and {@code levelwire.seed}. */
@SlowTest
class KillTest {
    private static final int KILLS = Integer.getInteger("levelwire.kills", 3);

    @TempDir
    Path scratch;

    private final Random random = Seeds.random();
    private final Long2ObjectHashMap<byte[]> seen = new Long2ObjectHashMap<>();
    private final List<Long> ambiguous = new ArrayList<>();
    private final List<ProcessHandle> snapshotProcesses = new ArrayList<>();
    private final TickWriter writer = new TickWriter();
    private final FragmentHandler onOutput =
            new FragmentAssembler((buffer, offset, length, frame) -> see(buffer, offset, length));
    private ApplianceFixture fixture;
    private long ticks;
    private int startMs = 2000;

    @AfterEach
    void endOrphans() {
        snapshotProcesses.forEach(ProcessHandle::destroyForcibly);
    }

    @Test
    void whatASubscriberSawIsInTheJournalAfterEveryKill() throws IOException {
        fixture = ApplianceFixture.in(scratch, "snapshot_inputs = 5000");
        for (int kill = 0; kill < KILLS; kill++) {
            if (kill % 3 == 1) {
                killWhileStarting();
            } else {
                killUnderLoad(kill % 3 == 2);
            }
        }
        try (Child run = fixture.run().awaitErr("Ready")) {
            assertThat(run.stop().code()).as(run.err()).isZero();
        }

        assertThat(ambiguous).isEmpty();
        assertThat(seen.size()).isPositive();
        removeJournaled();
        assertThat(seen.size()).as("outputs seen and not journaled").isZero();
        assertThat(fixture.replay()).endsWith("byte for byte.");
    }

    private void killWhileStarting() throws IOException {
        try (Child run = fixture.run()) {
            run.awaitUntil(after(random.nextInt(startMs)));
        }
    }

    private void killUnderLoad(boolean duringSnapshot) throws IOException {
        long startedNs = System.nanoTime();
        try (Child run = fixture.run().awaitErr("Ready");
                DriverConnection connection = fixture.connect()) {
            startMs = (int) TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startedNs);
            ProcessHandle process = ProcessHandle.of(run.pid()).orElseThrow();
            Subscription levels = connection.subscribeToOutputs(Streams.LEVELS);
            ExclusivePublication market = connection.publishMarketData();
            run.awaitUntil(
                    () -> levels.isConnected() && market.offer(writer.buffer(), 0, writer.clock(nextNs(), false)) > 0);
            int before = seen.size();
            load(market, levels, 16, () -> seen.size() > before + 100);
            if (duringSnapshot) {
                load(market, levels, 256, () -> process.children().findAny().isPresent());
            }
            load(market, levels, 16, after(random.nextInt(1000)));
            List<ProcessHandle> children = process.children().toList();
            snapshotProcesses.addAll(children);
            // The kill must find the sequencer at work, so it comes at the end of a burst.
            send(market, 1 + random.nextInt(8000));
            process.destroyForcibly();
            if (random.nextBoolean()) {
                children.forEach(ProcessHandle::destroyForcibly);
            }
            assertThat(run.finish().code()).as(run.err()).isEqualTo(137);
            levels.poll(onOutput, Integer.MAX_VALUE);
            levels.poll(onOutput, Integer.MAX_VALUE);
            assertThat(run.err()).doesNotContain("snapshot-failed", "refused", "passed over");
        }
    }

    private void load(ExclusivePublication market, Subscription levels, int burst, BooleanSupplier done) {
        await().atMost(ApplianceFixture.TIMEOUT)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    send(market, burst);
                    levels.poll(onOutput, Integer.MAX_VALUE);
                    return done.getAsBoolean();
                });
    }

    private void send(ExclusivePublication market, int count) {
        long key = Symbols.key("A");
        for (int i = 0; i < count; i++) {
            long timeNs = nextNs();
            market.offer(writer.buffer(), 0, writer.trade(timeNs, key, (10_000 + ticks % 97) * 1_000_000));
        }
    }

    private long nextNs() {
        return ApplianceFixture.NOON_NS + 1000 * ++ticks;
    }

    private void see(DirectBuffer buffer, int offset, int length) {
        if (new MessageHeaderDecoder().wrap(buffer, offset).templateId() != HeartbeatDecoder.TEMPLATE_ID) {
            byte[] bytes = bytes(buffer, offset, length);
            byte[] earlier = seen.put(sequence(buffer, offset), bytes);
            if (earlier != null && !Arrays.equals(earlier, bytes)) {
                ambiguous.add(sequence(buffer, offset));
            }
        }
    }

    private void removeJournaled() {
        try (JournalReader reader = JournalReader.open(fixture.journal())) {
            long expected = 1;
            while (reader.next()) {
                if (reader.kind() == EntryKind.OUTPUT) {
                    long sequence = sequence(reader.buffer(), reader.offset());
                    assertThat(sequence).isEqualTo(expected++);
                    byte[] bytes = seen.remove(sequence);
                    if (bytes != null) {
                        assertThat(bytes(reader.buffer(), reader.offset(), reader.length()))
                                .isEqualTo(bytes);
                    }
                }
            }
        }
    }

    private static BooleanSupplier after(int ms) {
        long dueNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(ms);
        return () -> System.nanoTime() >= dueNs;
    }

    private static long sequence(DirectBuffer buffer, int offset) {
        return new StampDecoder()
                .wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH)
                .sequence();
    }

    private static byte[] bytes(DirectBuffer buffer, int offset, int length) {
        byte[] bytes = new byte[length];
        buffer.getBytes(offset, bytes);
        return bytes;
    }
}
