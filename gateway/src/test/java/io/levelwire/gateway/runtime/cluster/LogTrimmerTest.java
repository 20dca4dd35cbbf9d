package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.version.EngineVersion;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LogTrimmerTest {
    private final LogTrimmer trimmer = new LogTrimmer(1000);

    @Test
    void theLogStaysFromTheOldestSnapshotOrForTheProfilesLength() {
        assertThat(trimmer.keepFrom(EngineVersion.LATEST, 3000, 5000, 0)).isEqualTo(3000);
        assertThat(trimmer.keepFrom(EngineVersion.LATEST, 4500, 5000, 0)).isEqualTo(4000);
    }

    @Test
    void allOfItStaysUnderTheFirstReleasesRules() {
        assertThat(trimmer.keepFrom(EngineVersion.FIRST, 4500, 5000, 0)).isZero();
    }

    @Test
    void whatANodeThatRejoinsWillReadStaysForAWhile() {
        trimmer.hold(2000, 0);
        trimmer.hold(2500, 1);

        assertThat(trimmer.keepFrom(EngineVersion.LATEST, 3000, 5000, TimeUnit.SECONDS.toNanos(59)))
                .isEqualTo(2000);
        assertThat(trimmer.keepFrom(EngineVersion.LATEST, 3000, 5000, TimeUnit.SECONDS.toNanos(61)))
                .isEqualTo(3000);
    }
}
