package io.levelwire.gateway.tool.doctor;

import static java.util.Objects.requireNonNull;

import io.aeron.ChannelUri;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.aeron.SocketBuffers;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.tool.doctor.HostFinding.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a Linux machine's settings from {@code sys} and {@code proc} under a root, and holds them against a profile.
 *
 * @param granted what the kernel gave a socket that asked for the profile's buffers
 */
public record HostCheck(Path root, Profile profile, SocketBuffers granted) {
    private static final long MIB = 1 << 20;

    /** Levels, refreshes and one feed, of three terms each. */
    private static final int TERMS = 9;

    /** The driver's own files and the control streams. */
    private static final long OVERHEAD_BYTES = 16 * MIB;

    public List<HostFinding> examine() {
        String cpus = "sys/devices/system/cpu/";
        int cpu = profile.cpu() >= 0 ? profile.cpu() : lastAllowedCpu();
        ChannelConfig channels = profile.channels();
        SocketBuffers asked = profile.driver().socketBuffers();
        boolean udp = !channels.nodes().isNone()
                || Stream.of(channels.marketChannel(), channels.levelsChannel(), channels.controlChannel())
                        .anyMatch(channel -> ChannelUri.parse(channel).isUdp());
        // A profile that spins on a pinned core is after microseconds, and only then does the machine's tuning matter.
        boolean tuned = profile.idleMode() == IdleMode.SPIN && profile.cpu() != CpuPinning.NO_CPU;
        Predicate<String> hasCpu = list -> numbers(list).get(cpu);

        return List.of(
                check(
                        "online CPUs",
                        cpus + "online",
                        profile.cpu() >= 0,
                        hasCpu,
                        "set cpu in the profile to one of these"),
                check("isolated CPUs", cpus + "isolated", tuned, hasCpu, "boot with isolcpus=" + cpu),
                check("tickless CPUs", cpus + "nohz_full", tuned, hasCpu, "boot with nohz_full=" + cpu),
                check(
                        "governor",
                        cpus + "cpu" + cpu + "/cpufreq/scaling_governor",
                        tuned,
                        "performance"::equals,
                        "run cpupower frequency-set -g performance"),
                check(
                        "huge pages",
                        "sys/kernel/mm/transparent_hugepage/enabled",
                        tuned,
                        mode -> mode.contains("[madvise]"),
                        "boot with transparent_hugepage=madvise"),
                check(
                        "clock source",
                        "sys/devices/system/clocksource/clocksource0/current_clocksource",
                        tuned,
                        Set.of("tsc", "arch_sys_counter")::contains,
                        "boot with clocksource=tsc"),
                socketBuffer("receive buffer", "rmem_max", asked.receiveBytes(), granted.receiveBytes(), udp),
                socketBuffer("send buffer", "wmem_max", asked.sendBytes(), granted.sendBytes(), udp),
                sharedMemory());
    }

    private static HostFinding socketBuffer(String subject, String limit, int asked, int granted, boolean matters) {
        return new HostFinding(
                subject,
                !matters ? Verdict.INFO : granted >= asked ? Verdict.OK : Verdict.FAIL,
                granted / 1024 + " KiB granted" + (asked == 0 ? " by default" : " of " + asked / 1024),
                "run sysctl net.core." + limit + "=" + asked);
    }

    private HostFinding check(String subject, String file, boolean matters, Predicate<String> isGood, String remedy) {
        Optional<String> value = read(file);
        Verdict verdict = !matters
                ? Verdict.INFO
                : value.map(text -> isGood.test(text) ? Verdict.OK : Verdict.FAIL)
                        .orElse(Verdict.UNKNOWN);
        String found = value.map(text -> text.isEmpty() ? "none" : text).orElse("not reported");
        return new HostFinding(subject, verdict, found, remedy);
    }

    /** The one that the core takes unless told otherwise. It is not an isolated one, which no process is given by default. */
    private int lastAllowedCpu() {
        return read("proc/self/status").stream()
                .flatMap(String::lines)
                .filter(line -> line.startsWith("Cpus_allowed_list:"))
                .mapToInt(line -> Math.max(0, numbers(line).length() - 1))
                .findFirst()
                .orElse(0);
    }

    private HostFinding sharedMemory() {
        Path place = profile.channels().directory().toAbsolutePath();
        while (!Files.exists(place)) {
            place = requireNonNull(place.getParent());
        }
        long needed = (long) TERMS * profile.driver().termLength() + OVERHEAD_BYTES;
        long free = place.toFile().getUsableSpace();
        return new HostFinding(
                "shared memory",
                free >= needed ? Verdict.OK : Verdict.FAIL,
                free / MIB + " MiB free in " + place + ", and " + needed / MIB + " needed",
                "enlarge it (in Docker, --shm-size) or lower term_mib");
    }

    private Optional<String> read(String file) {
        try {
            return Optional.of(Files.readString(root.resolve(file)).strip());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** Reads the kernel's list of CPUs, as in {@code 0-2,5}. */
    private static BitSet numbers(String list) {
        BitSet cpus = new BitSet();
        Pattern.compile("([0-9]{1,4})(?:-([0-9]{1,4}))?")
                .matcher(list)
                .results()
                .forEach(range -> cpus.set(
                        Integer.parseInt(range.group(1)),
                        Integer.parseInt(range.group(range.group(2) == null ? 1 : 2)) + 1));
        return cpus;
    }
}
