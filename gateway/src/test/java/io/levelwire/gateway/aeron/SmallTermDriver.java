package io.levelwire.gateway.aeron;

import io.aeron.driver.ThreadingMode;
import java.nio.file.Path;
import java.time.Duration;
import org.agrona.CloseHelper;

/** An embedded driver and a connection to it, whose output streams meet back pressure after a few dozen KiB. */
public final class SmallTermDriver implements AutoCloseable {
    private final EmbeddedDriver driver;
    private final DriverConnection connection;

    public SmallTermDriver(Path scratch) {
        ChannelConfig channels =
                new ChannelConfig(scratch.resolve("aeron"), "aeron:ipc", "aeron:ipc?term-length=64k", "aeron:ipc");
        driver = EmbeddedDriver.launch(
                channels.directory(), new EmbeddedDriver.Settings(ThreadingMode.SHARED, IdleMode.NAP, 1 << 20));
        try {
            connection = DriverConnection.connect(channels, Duration.ofSeconds(30));
        } catch (RuntimeException e) {
            driver.close();
            throw e;
        }
    }

    public DriverConnection connection() {
        return connection;
    }

    @Override
    public void close() {
        CloseHelper.closeAll(connection, driver);
    }
}
