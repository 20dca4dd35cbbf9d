package io.levelwire.benchmarks.year;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.gateway.cli.Levelwire;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.sequencer.DifferenceException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Objects;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The real appliance with a driver of its own, and the command line that operates it, all in this process. */
final class OperatedAppliance implements AutoCloseable {
    private final Path folder;
    private final Path journal;
    private final String profileFile;
    private final Profile profile;

    /** Building the parser takes longer than most commands. */
    private final CommandLine commands = Levelwire.commandLine();

    private @Nullable Appliance appliance;

    OperatedAppliance(Path folder, Path journal, String profileFile) {
        this.folder = folder;
        this.journal = journal;
        this.profileFile = profileFile;
        profile = Profile.read(profileFile, new ProblemReport(line -> {}));
    }

    /** Runs a command and returns its standard output, or throws {@link DifferenceException} if it fails. */
    String run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = commands.setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    err.append(failure.toString());
                    return 1;
                })
                .execute(arguments);
        if (code != 0) {
            throw new DifferenceException("`" + String.join(" ", arguments) + "` failed: "
                    + err.toString().strip());
        }
        return out.toString();
    }

    /** Starts it, and returns the nanoseconds until it took market data. */
    long start() {
        long beginNs = System.nanoTime();
        appliance = Appliance.start(
                new Startup(folder, journal, TimeLimits.of(TimeSource.FEED), new ProblemReport(line -> {}), line -> {}),
                profile);
        return System.nanoTime() - beginNs;
    }

    void ctl(String verb, String argument) {
        runClient("ctl", verb, argument, "--reason", "the simulated year", "--profile", profileFile);
    }

    /** Feeds a day, and runs time on until it has closed. */
    void feed(String ticks, String closes) {
        runClient("feed", ticks, closes, "--speed", "max", "--finish", "--profile", profileFile);
    }

    /** Stops it. It can be started again. */
    @Override
    public void close() {
        CloseHelper.close(appliance);
        appliance = null;
    }

    private void runClient(String... arguments) {
        try {
            run(arguments);
        } finally {
            Objects.requireNonNull(appliance).check();
        }
    }
}
