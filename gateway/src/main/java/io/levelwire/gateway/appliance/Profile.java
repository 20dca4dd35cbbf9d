package io.levelwire.gateway.appliance;

import io.aeron.driver.ThreadingMode;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.journal.Durability;
import io.levelwire.gateway.journal.Sync;
import io.levelwire.gateway.settings.Keys;
import io.levelwire.gateway.table.Printable;
import io.levelwire.gateway.transport.Driver;
import io.levelwire.gateway.transport.Idling;
import io.levelwire.gateway.transport.Nodes;
import io.levelwire.gateway.transport.Wiring;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.agrona.BitUtil;

/**
 * How an appliance uses its machine: one of the TOML files in {@code perf-configs}.
 *
 * @param cpu for the core thread: a number, {@link Pinning#LAST_CPU} or {@link Pinning#NO_CPU}
 * @param warmUp whether a {@link Rehearsal} comes first
 * @param console whether {@code run} serves one unless told otherwise
 * @param externalDriver whether to use a media driver that is already running, and start none
 */
public record Profile(
        int cpu,
        Idling idling,
        boolean warmUp,
        Driver.Settings driver,
        boolean externalDriver,
        Wiring wiring,
        Keeping keeping,
        boolean console) {
    /** The profile that applies unless another is named. */
    public static final String DEFAULT = "laptop";

    /**
     * How the journal is kept.
     *
     * @param snapshotInputs a snapshot is due after this many inputs
     * @param snapshotNs or after this long, if there have been any
     */
    public record Keeping(Durability durability, long snapshotInputs, long snapshotNs) {}

    private static final Map<String, Idling> IDLINGS =
            Map.of("backoff", Idling.BACKOFF, "nap", Idling.NAP, "spin", Idling.SPIN, "sleep", Idling.SLEEP);
    private static final Map<String, ThreadingMode> THREADINGS =
            Map.of("shared", ThreadingMode.SHARED, "dedicated", ThreadingMode.DEDICATED);
    private static final Map<String, Sync> SYNCS =
            Map.of("never", Sync.NEVER, "interval", Sync.INTERVAL, "every-commit", Sync.EVERY_COMMIT);
    private static final int MIB = 1024 * 1024;

    /** Reads a shipped profile by its name, or any by its path. What it leaves out is as in the default. */
    public static Profile read(String nameOrPath, Problems problems) {
        Keys keys = Keys.read(file(nameOrPath));
        keys.fallBackOn(Keys.read(file(DEFAULT)));
        int termMib = keys.required("term_mib", key -> keys.integer(key, 1, 1024));
        if (!BitUtil.isPowerOfTwo(termMib)) {
            throw keys.problem("term_mib", "term_mib is not a power of two", "use 4, 8, 16 and so on");
        }
        int cpu = keys.integer("cpu", 0, Pinning.MAX_CPU).orElse(Pinning.LAST_CPU);
        Profile profile = new Profile(
                keys.required("pin", keys::flag) ? cpu : Pinning.NO_CPU,
                keys.required("idle", key -> keys.choice(key, IDLINGS)),
                keys.required("warm_up", keys::flag),
                new Driver.Settings(
                        keys.required("driver_threads", key -> keys.choice(key, THREADINGS)),
                        keys.required("driver_idle", key -> keys.choice(key, IDLINGS)),
                        termMib * MIB),
                keys.required("external_driver", keys::flag),
                new Wiring(
                        keys.text("aeron_dir").map(Path::of).orElseGet(Wiring::defaultDirectory),
                        keys.required("market_channel", keys::text),
                        keys.required("levels_channel", keys::text),
                        keys.required("control_channel", keys::text),
                        Nodes.read(keys)),
                new Keeping(
                        new Durability(
                                keys.required("sync", key -> keys.choice(key, SYNCS)),
                                (long) MIB
                                        * keys.required("reserve_mib", key -> keys.integer(key, 0, Integer.MAX_VALUE))),
                        keys.required("snapshot_inputs", key -> keys.integer(key, 1, Integer.MAX_VALUE)),
                        keys.required("snapshot_interval", keys::durationNs)),
                keys.required("console", keys::flag));
        keys.rejectUnknown(problems);
        problems.stopOnErrors();
        return profile;
    }

    /** Returns the folder of the shipped profiles. */
    public static Path shipped() {
        return Path.of(System.getProperty("levelwire.home", "."), "perf-configs");
    }

    /** Returns this profile with other channels or another driver. */
    public Profile with(boolean externalDriver, Wiring wiring) {
        return new Profile(cpu, idling, warmUp, driver, externalDriver, wiring, keeping, console);
    }

    /** Returns this profile with the core thread on another CPU. */
    public Profile onCpu(int cpu) {
        return new Profile(cpu, idling, warmUp, driver, externalDriver, wiring, keeping, console);
    }

    /** Returns this profile for a start that should be quick rather than its first ticks. */
    public Profile withoutWarmUp() {
        return new Profile(cpu, idling, false, driver, externalDriver, wiring, keeping, console);
    }

    private static Path file(String nameOrPath) {
        if (nameOrPath.endsWith(".toml")) {
            return Path.of(nameOrPath);
        }
        Path file = shipped().resolve(nameOrPath + ".toml");
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(
                    "there is no profile " + Printable.quoted(nameOrPath),
                    "name one of those in " + shipped() + ", or give the path of a .toml file");
        }
        return file;
    }
}
