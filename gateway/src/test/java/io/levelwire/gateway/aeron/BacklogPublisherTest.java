package io.levelwire.gateway.aeron;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.Counter;
import io.aeron.Subscription;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.input.Partition;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacklogPublisherTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    @TempDir
    Path scratch;

    @Test
    void theBacklogShrinksDuringABurstWithoutACallToDrain() {
        try (SmallTermDriver driver = new SmallTermDriver(scratch)) {
            DriverConnection connection = driver.connection();
            Subscription levels = connection.subscribeToOutputs(Streams.LEVELS);
            Counter dropped = connection.addCounter("dropped", Partition.WHOLE);
            BacklogPublisher publisher = new BacklogPublisher(connection.publishOutputs(Streams.LEVELS), dropped);
            UnsafeBuffer message = new UnsafeBuffer(new byte[1024]);
            int[] sent = {0};
            Runnable send = () -> {
                message.putInt(0, sent[0]++);
                publisher.onOutput(message, 0, message.capacity());
            };
            await().atMost(TIMEOUT).until(levels::isConnected);
            while (sent[0] < 200 || publisher.isDrained()) {
                send.run();
            }

            List<Integer> received = new ArrayList<>();
            await().atMost(TIMEOUT)
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> {
                        send.run();
                        levels.poll(
                                (buffer, offset, length, header) -> received.add(buffer.getInt(offset)),
                                Integer.MAX_VALUE);
                        return publisher.isDrained();
                    });

            assertThat(received).isSorted().doesNotHaveDuplicates().endsWith(sent[0] - 1);
            assertThat(dropped.get()).isZero();
        }
    }
}
