package io.levelwire.gateway.tool.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.aeron.SocketBuffers;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.runtime.Profile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostCheckTest {
    private static final String CPUS = "sys/devices/system/cpu/";

    @TempDir
    Path root;

    private SocketBuffers granted = SocketBuffers.DEFAULT;

    @BeforeEach
    void describeATunedMachine() throws IOException {
        set(CPUS + "online", "0-7");
        set(CPUS + "isolated", "1,3-4");
        set(CPUS + "nohz_full", "3");
        set(CPUS + "cpu3/cpufreq/scaling_governor", "performance");
        set("sys/kernel/mm/transparent_hugepage/enabled", "always [madvise] never");
        set("sys/devices/system/clocksource/clocksource0/current_clocksource", "tsc");
    }

    @Test
    void passesATunedMachine() {
        assertThat(examine("spin")).allMatch(finding -> finding.verdict() == HostFinding.Verdict.OK);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sys/devices/system/cpu/isolated                      | 0-2,4                  | isolcpus=3
            sys/devices/system/cpu/nohz_full                     | (null)                 | nohz_full=3
            sys/devices/system/cpu/online                        | 0-1                    | set cpu
            sys/devices/system/cpu/cpu3/cpufreq/scaling_governor | powersave              | cpupower
            sys/kernel/mm/transparent_hugepage/enabled           | [always] madvise never | madvise
            """)
    void namesTheOneWrongSetting(String file, String value, String remedy) throws IOException {
        set(file, value);
        assertThat(examine("spin"))
                .filteredOn(finding -> finding.verdict() == HostFinding.Verdict.FAIL)
                .singleElement()
                .asString()
                .contains(value, remedy);
    }

    @Test
    void asksNoIsolationOfAProfileThatDoesNotSpin() throws IOException {
        set(CPUS + "isolated", "");
        assertThat(examine("backoff")).noneMatch(finding -> finding.verdict() == HostFinding.Verdict.FAIL);
    }

    @Test
    void namesTheLimitThatCutASocketBuffer() {
        granted = new SocketBuffers(64 * 1024, 64 * 1024);
        assertThat(examine("spin"))
                .filteredOn(finding -> finding.verdict() == HostFinding.Verdict.FAIL)
                .singleElement()
                .asString()
                .contains("64 KiB granted of 128", "net.core.rmem_max=131072");
    }

    private List<HostFinding> examine(String idle) {
        Path file = root.resolve("profile.toml");
        Places.write(
                file,
                "cpu = 3\nterm_mib = 1\nlevels_channel = 'aeron:udp?endpoint=localhost:20121'\nidle = '" + idle
                        + "'\n");
        return new HostCheck(root, Profile.read(file.toString(), new ProblemReport(line -> {})), granted).examine();
    }

    private void set(String file, String value) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), value + "\n");
    }
}
