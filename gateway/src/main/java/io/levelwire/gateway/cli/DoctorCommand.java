package io.levelwire.gateway.cli;

import io.levelwire.gateway.aeron.AccessWarnings;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.sequencer.DifferenceException;
import io.levelwire.gateway.tool.doctor.HostCheck;
import io.levelwire.gateway.tool.doctor.HostFinding;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "doctor",
        description =
                "Check this machine against a profile. Exits with 1 if a setting that the profile needs is wrong.",
        footer = {"", "Example: levelwire doctor --profile colocated"})
final class DoctorCommand extends Subcommand {
    @Option(names = "--profile", paramLabel = "P", description = "A name from perf-configs, or a .toml file.")
    String profile = Profile.DEFAULT;

    @Override
    protected void run() {
        Profile read = Profile.read(profile, problems());
        List<HostFinding> findings =
                new HostCheck(Path.of("/"), read, read.driver().socketBuffers().granted()).examine();
        findings.forEach(out()::println);
        AccessWarnings.of(read.channels()).forEach(text -> err().println("warning: " + text));
        long failed = findings.stream()
                .filter(finding -> finding.verdict() == HostFinding.Verdict.FAIL)
                .count();
        if (failed > 0) {
            throw new DifferenceException("the machine differs from the profile in " + failed + " of its settings");
        }
    }
}
