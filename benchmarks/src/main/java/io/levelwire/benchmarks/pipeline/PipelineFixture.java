package io.levelwire.benchmarks.pipeline;

import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.agrona.IoUtil;

/** A scratch journal and a private driver for one {@link PipelineStage}. The profile is the default, but for a spinning core, 16 MiB terms and no snapshots. */
final class PipelineFixture implements AutoCloseable {
    final Path journal;
    final Profile profile;

    PipelineFixture(boolean warmUp) {
        this(warmUp, Long.MAX_VALUE);
    }

    PipelineFixture(boolean warmUp, long snapshotInputs) {
        Profile usual = Profile.read(Profile.DEFAULT, new ProblemReport(line -> {}));
        profile = new Profile(
                usual.cpu(),
                IdleMode.SPIN,
                warmUp,
                new EmbeddedDriver.Settings(
                        usual.driver().threading(), usual.driver().idleMode(), 16 << 20),
                false,
                usual.channels().withPrivateDriver(),
                new Profile.JournalSettings(usual.journal().durability(), snapshotInputs, TimeUnit.DAYS.toNanos(1)),
                false,
                false);
        try {
            journal = Files.createTempDirectory("levelwire-bench-");
            // Ctrl-C must not leave gigabytes behind.
            Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        } catch (IOException e) {
            throw new EnvironmentException("cannot make a temporary directory", "check the disk", e);
        }
    }

    @Override
    public void close() {
        IoUtil.delete(journal.toFile(), true);
        IoUtil.delete(profile.channels().directory().toFile(), true);
    }
}
