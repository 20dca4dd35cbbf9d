package io.levelwire.gateway.runtime;

import io.aeron.driver.ThreadingMode;
import io.levelwire.gateway.access.AccessSettings;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.aeron.SocketBuffers;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.toml.TomlKeys;
import io.levelwire.gateway.journal.Durability;
import io.levelwire.gateway.journal.SyncPolicy;
import io.levelwire.gateway.sequencer.RetentionRule;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.agrona.BitUtil;

/**
 * How an appliance uses its machine: one of the TOML files in {@code perf-configs}.
 *
 * @param cpu for the core thread: a number, {@link CpuPinning#LAST_CPU} or {@link CpuPinning#NO_CPU}
 * @param warmUp whether the JIT is warmed up before the first tick
 * @param console whether {@code run} serves one unless told otherwise
 * @param overrideNeedsForce whether {@code ctl override} takes an implausible price only with {@code --force}
 * @param externalDriver whether to use a media driver that is already running, and start none
 */
public record Profile(
        int cpu,
        IdleMode idleMode,
        boolean warmUp,
        EmbeddedDriver.Settings driver,
        boolean externalDriver,
        ChannelConfig channels,
        JournalSettings journal,
        boolean console,
        boolean overrideNeedsForce) {
    /** The profile that applies unless another is named. */
    public static final String DEFAULT = "laptop";

    /**
     * How the journal is kept.
     *
     * @param snapshotInputs a snapshot is due after this many inputs
     * @param snapshotIntervalNs or after this long, if there have been any
     */
    public record JournalSettings(
            Durability durability, long snapshotInputs, long snapshotIntervalNs, RetentionRule retention) {
        /** Settings under which no file leaves the journal. */
        public JournalSettings(Durability durability, long snapshotInputs, long snapshotIntervalNs) {
            this(durability, snapshotInputs, snapshotIntervalNs, RetentionRule.NONE);
        }
    }

    private static final Map<String, ThreadingMode> THREADING_MODES =
            Map.of("shared", ThreadingMode.SHARED, "dedicated", ThreadingMode.DEDICATED);
    private static final int KIB = 1024;
    private static final int MIB = 1024 * KIB;
    private static final int MAX_SOCKET_KIB = 512 * 1024;

    /** Reads a shipped profile by its name, or any by its path. What it leaves out is as in the default. */
    public static Profile read(String nameOrPath, ProblemReport problems) {
        TomlKeys keys = TomlKeys.read(file(nameOrPath));
        keys.fallBackOn(TomlKeys.read(file(DEFAULT)));
        int termMib = keys.required("term_mib", key -> keys.integer(key, 1, 1024));
        if (!BitUtil.isPowerOfTwo(termMib)) {
            throw keys.problem("term_mib", "term_mib is not a power of two", "use 4, 8, 16 and so on");
        }
        int sendKib = keys.integer("socket_send_kib", 128, MAX_SOCKET_KIB).orElse(0);
        int cpu = keys.integer("cpu", 0, CpuPinning.MAX_CPU).orElse(CpuPinning.LAST_CPU);
        Profile profile = new Profile(
                keys.required("pin", keys::flag) ? cpu : CpuPinning.NO_CPU,
                keys.required("idle", key -> keys.choice(key, IdleMode.class)),
                keys.required("warm_up", keys::flag),
                new EmbeddedDriver.Settings(
                        keys.required("driver_threads", key -> keys.choice(key, THREADING_MODES)),
                        keys.required("driver_idle", key -> keys.choice(key, IdleMode.class)),
                        termMib * MIB,
                        new SocketBuffers(
                                KIB
                                        * keys.required(
                                                "socket_receive_kib", key -> keys.integer(key, 128, MAX_SOCKET_KIB)),
                                KIB * sendKib)),
                keys.required("external_driver", keys::flag),
                new ChannelConfig(
                        keys.text("aeron_dir").map(Path::of).orElseGet(ChannelConfig::defaultDirectory),
                        keys.required("market_channel", keys::text),
                        keys.required("levels_channel", keys::text),
                        keys.required("control_channel", keys::text),
                        keys.required("request_channel", keys::text),
                        ClusterMembers.read(keys),
                        AccessSettings.read(keys, file(nameOrPath))),
                new JournalSettings(
                        new Durability(
                                keys.required("sync", key -> keys.choice(key, SyncPolicy.class)),
                                (long) MIB
                                        * keys.required("reserve_mib", key -> keys.integer(key, 0, Integer.MAX_VALUE)),
                                DiskKeys.roll(keys)),
                        keys.required("snapshot_inputs", key -> keys.integer(key, 1, Integer.MAX_VALUE)),
                        keys.required("snapshot_interval", keys::durationNs),
                        DiskKeys.retention(keys)),
                keys.required("console", keys::flag),
                keys.required("override_needs_force", keys::flag));
        keys.rejectUnknown(problems);
        problems.stopOnErrors();
        return profile;
    }

    /** Returns the folder of the shipped profiles. */
    public static Path shippedDirectory() {
        return Path.of(System.getProperty("levelwire.home", "."), "perf-configs");
    }

    /** Returns this profile with other channels or another driver. */
    public Profile with(boolean externalDriver, ChannelConfig channels) {
        return new Profile(
                cpu, idleMode, warmUp, driver, externalDriver, channels, journal, console, overrideNeedsForce);
    }

    /** Returns this profile with the core thread on another CPU. */
    public Profile onCpu(int cpu) {
        return new Profile(
                cpu, idleMode, warmUp, driver, externalDriver, channels, journal, console, overrideNeedsForce);
    }

    /** Returns this profile for a quick start, at the cost of slow first ticks. */
    public Profile withoutWarmUp() {
        return new Profile(
                cpu, idleMode, false, driver, externalDriver, channels, journal, console, overrideNeedsForce);
    }

    private static Path file(String nameOrPath) {
        if (nameOrPath.endsWith(".toml")) {
            return Path.of(nameOrPath);
        }
        Path file = shippedDirectory().resolve(nameOrPath + ".toml");
        if (!Files.isRegularFile(file)) {
            throw new BadInputException(
                    "there is no profile " + SafeText.quoted(nameOrPath),
                    "name one of those in " + shippedDirectory() + ", or give the path of a .toml file");
        }
        return file;
    }
}
