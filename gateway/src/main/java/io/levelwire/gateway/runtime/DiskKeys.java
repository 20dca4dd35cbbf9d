package io.levelwire.gateway.runtime;

import io.levelwire.gateway.file.toml.TomlKeys;
import io.levelwire.gateway.journal.RollPolicy;
import io.levelwire.gateway.sequencer.RetentionRule;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Reads the profile's keys for rolling, archiving and deleting journal files. */
final class DiskKeys {
    private static final int MAX_ROLL_MIB = 1 << 20;

    private DiskKeys() {}

    static RollPolicy roll(TomlKeys keys) {
        long bytes = (long) keys.required("roll_mib", key -> keys.integer(key, 1, MAX_ROLL_MIB)) << 20;
        long intervalMs = TimeUnit.NANOSECONDS.toMillis(keys.required("roll_interval", keys::durationNs));
        if (intervalMs < TimeUnit.SECONDS.toMillis(1) || intervalMs > TimeUnit.DAYS.toMillis(1)) {
            throw keys.problem(
                    "roll_interval",
                    "roll_interval is not between a second and a day",
                    "use \"1h\" or \"24h\", for example");
        }
        return new RollPolicy(bytes, intervalMs);
    }

    static RetentionRule retention(TomlKeys keys) {
        Optional<String> directory = keys.text("archive_dir");
        if (directory.filter(String::isBlank).isPresent()) {
            throw keys.problem("archive_dir", "archive_dir is empty", "give a directory, or leave the key out");
        }
        long archiveAfterNs = keys.required("archive_after", keys::durationNs);
        Optional<Long> deleteAfterNs = keys.durationNs("delete_after");
        if (directory.isPresent()
                && deleteAfterNs.filter(ageNs -> ageNs <= archiveAfterNs).isPresent()) {
            throw keys.problem(
                    "delete_after",
                    "delete_after is not longer than archive_after, so the archive would keep nothing",
                    "raise it, or leave out archive_dir");
        }
        return new RetentionRule(
                directory.map(Path::of).orElse(null), true, archiveAfterNs, deleteAfterNs.orElse(null));
    }
}
