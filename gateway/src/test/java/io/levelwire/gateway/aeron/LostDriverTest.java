package io.levelwire.gateway.aeron;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LostDriverTest {
    @Test
    void aDriverThatGoesWhileAStreamIsOpenedIsLostSoThatClientsReconnect(@TempDir Path scratch) {
        Profile profile = Profile.read(Profile.DEFAULT, new ProblemReport(line -> {}));
        ChannelConfig channels = profile.channels().withDirectory(scratch.resolve("aeron"));
        EmbeddedDriver driver = EmbeddedDriver.launch(channels.directory(), profile.driver());
        try (DriverConnection connection = DriverConnection.connect(channels, Duration.ofSeconds(30))) {
            driver.close();

            assertThatThrownBy(connection::subscribeToMarketData).isInstanceOf(DriverLostException.class);
        }
    }
}
