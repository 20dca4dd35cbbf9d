package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.Subscription;
import io.aeron.driver.ThreadingMode;
import io.levelwire.codecs.sbe.HeartbeatDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.ApplianceCounters;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaderPublisherTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    /** Many times what the 64k term of the levels channel holds, so that the catch-up meets back pressure. */
    private static final int OUTPUTS = 5_000;

    @TempDir
    Path scratch;

    private final List<Long> outputs = new ArrayList<>();
    private final List<Long> heartbeats = new ArrayList<>();
    private int outputsBeforeHeartbeat;

    @Test
    void heartbeatsGoOnDuringACatchUpAndShowNoGap() {
        Path journal = scratch.resolve("journal");
        Engine engine = journalRefusals(journal);
        ChannelConfig channels = new ChannelConfig(
                scratch.resolve("aeron"), "aeron:ipc", "aeron:ipc?term-length=64k|tether=true", "aeron:ipc");
        try (EmbeddedDriver driver = EmbeddedDriver.launchForNode(
                        channels.directory(),
                        new EmbeddedDriver.Settings(ThreadingMode.SHARED, IdleMode.NAP, 1 << 20));
                DriverConnection connection = DriverConnection.connect(channels, TIMEOUT);
                LeaderPublisher publisher =
                        new LeaderPublisher(journal, connection, new ApplianceCounters(connection, Partition.WHOLE))) {
            Subscription levels = connection.subscribeToOutputs(Streams.LEVELS);
            await().until(levels::isConnected);
            publisher.takeOver(engine, 0);
            await().atMost(TIMEOUT)
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> {
                        // With time standing still, exactly one heartbeat is due.
                        publisher.poll(engine, 0);
                        levels.poll((buffer, offset, length, header) -> receive(buffer, offset), Integer.MAX_VALUE);
                        return outputs.size() >= OUTPUTS && !heartbeats.isEmpty();
                    });
        }
        assertThat(outputs).isEqualTo(LongStream.rangeClosed(1, OUTPUTS).boxed().toList());
        assertThat(outputsBeforeHeartbeat).isLessThan(OUTPUTS);
        assertThat(heartbeats).containsExactly((long) outputsBeforeHeartbeat);
    }

    private void receive(DirectBuffer buffer, int offset) {
        long sequence = new StampDecoder()
                .wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH)
                .sequence();
        if (new MessageHeaderDecoder().wrap(buffer, offset).templateId() == HeartbeatDecoder.TEMPLATE_ID) {
            heartbeats.add(sequence);
            outputsBeforeHeartbeat = outputs.size();
        } else {
            outputs.add(sequence);
        }
    }

    private static Engine journalRefusals(Path journal) {
        try (JournalWriter writer = JournalWriter.open(journal)) {
            Sequencer sequencer = new Sequencer(writer, (buffer, offset, length) -> {}, Engine::new);
            sequencer.control(new Start(1, TimeSource.FEED));
            sequencer.control(new Loaded());
            sequencer.process();
            while (sequencer.engine().outputCount() < OUTPUTS) {
                sequencer.market(new UnsafeBuffer(new byte[1]), 0, 1);
                sequencer.process();
            }
            return sequencer.engine();
        }
    }
}
