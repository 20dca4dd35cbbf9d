package io.levelwire.gateway.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.Publication;
import io.aeron.Subscription;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.SmallTermDriver;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CopyingPollerTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    @TempDir
    Path scratch;

    @Test
    void aMessageOutlastsTheLogUnderAHandlerThatBlocks() {
        try (SmallTermDriver driver = new SmallTermDriver(scratch)) {
            DriverConnection connection = driver.connection();
            CopyingPoller blocked = new CopyingPoller(connection.subscribeToOutputs(Streams.LEVELS));
            Subscription healthy = connection.subscribeToOutputs(Streams.LEVELS);
            Publication levels = connection.publishOutputs(Streams.LEVELS);
            await().atMost(TIMEOUT)
                    .until(() -> healthy.isConnected() && blocked.subscription().isConnected());
            UnsafeBuffer message = new UnsafeBuffer(new byte[1024]);
            message.putLong(0, 42);
            await().atMost(TIMEOUT).until(() -> levels.offer(message) > 0);
            message.putLong(0, 43);
            List<Long> read = new ArrayList<>();

            blocked.poll((buffer, offset, length) -> {
                await().atMost(TIMEOUT)
                        .pollInSameThread()
                        .pollInterval(Duration.ofMillis(1))
                        .until(() -> {
                            healthy.poll((other, at, size, header) -> {}, Integer.MAX_VALUE);
                            return levels.offer(message) > 4L * levels.termBufferLength();
                        });
                read.add(buffer.getLong(offset));
            });

            assertThat(read).containsExactly(42L);
        }
    }
}
