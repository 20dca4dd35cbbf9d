package io.levelwire.benchmarks.pipeline;

import io.levelwire.gateway.appliance.Profile;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.transport.Driver;
import io.levelwire.gateway.transport.Idling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.agrona.IoUtil;

/** A scratch journal and a private driver for one {@link Stage}. The profile is the default, but for a spinning core, 16 MiB terms and no snapshots. */
final class Rig implements AutoCloseable {
    final Path journal;
    final Profile profile;

    Rig(boolean warmUp) {
        this(warmUp, Long.MAX_VALUE);
    }

    Rig(boolean warmUp, long snapshotInputs) {
        Profile usual = Profile.read(Profile.DEFAULT, new Problems(line -> {}));
        profile = new Profile(
                usual.cpu(),
                Idling.SPIN,
                warmUp,
                new Driver.Settings(usual.driver().threading(), usual.driver().idling(), 16 << 20),
                false,
                usual.wiring().inPrivate(),
                new Profile.Keeping(usual.keeping().durability(), snapshotInputs, TimeUnit.DAYS.toNanos(1)),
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
        IoUtil.delete(profile.wiring().directory().toFile(), true);
    }
}
