package io.levelwire.gateway.cli;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A folder with one index at the price of its one share, and a profile, journal and driver directory to run it with. */
record ApplianceFixture(Path scratch) {
    static final Duration TIMEOUT = Duration.ofSeconds(60);
    static final long NOON_NS =
            TimeUnit.SECONDS.toNanos(Instant.parse("2025-06-03T12:00:00Z").getEpochSecond());

    /** Writes the folder, and a profile with these lines. */
    static ApplianceFixture in(Path scratch, String profile) {
        Places.write(
                scratch.resolve("indices.toml"),
                "[[index]]\nid = \"ONE\"\ntype = \"equity\"\ninterval = \"tick\"\nbase_date = 2025-06-02\nbase_level = 100\n");
        Places.write(scratch.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-02,ONE,A,1000\n");
        Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-06-02,A,100\n");
        Places.write(
                scratch.resolve("profile.toml"),
                "pin = false\nwarm_up = false\nconsole = false\nterm_mib = 1\n" + profile + "\n");
        return new ApplianceFixture(scratch);
    }

    Path journal() {
        return scratch.resolve("journal");
    }

    Path aeron() {
        return scratch.resolve("aeron");
    }

    Profile profile() {
        Profile read = Profile.read(scratch.resolve("profile.toml").toString(), new ProblemReport(line -> {}));
        return read.with(
                read.externalDriver(),
                new ChannelConfig(aeron(), "aeron:ipc", "aeron:ipc", "aeron:ipc")
                        .withAccess(read.channels().access()));
    }

    DriverConnection connect() {
        return DriverConnection.connect(profile().channels(), TIMEOUT);
    }

    /** Starts the appliance in this JVM. */
    Appliance start(List<String> log) {
        return Appliance.start(
                new Startup(scratch, journal(), TimeLimits.of(TimeSource.FEED), new ProblemReport(log::add), log::add),
                profile());
    }

    /** Starts the appliance in a process of its own. */
    Child run() throws IOException {
        return child("run", scratch, "--journal", journal(), "--clock", "feed", "--seconds", 200);
    }

    Child child(Object... command) throws IOException {
        return new Child(scratch, withChannelOptions(command));
    }

    Outcome command(Object... command) {
        return Outcome.of(withChannelOptions(command));
    }

    /** Writes a tick file of these rows. */
    Path ticks(String... rows) {
        Path file = scratch.resolve("sent.csv");
        Places.write(file, "time,symbol,last\n" + String.join("\n", rows) + "\n");
        return file;
    }

    /** Feeds one trade at noon. */
    void trade(int price) {
        command("feed", ticks("2025-06-03T12:00:00Z,A," + price), "--speed", "max")
                .lines();
    }

    String replay() {
        return String.join("\n", Outcome.of("replay", journal()).lines());
    }

    /** Runs a system command, and returns its exit code. */
    static int system(Object... command) throws IOException {
        return new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
                .start()
                .onExit()
                .join()
                .exitValue();
    }

    private Object[] withChannelOptions(Object... command) {
        return Stream.concat(
                        Arrays.stream(command),
                        Stream.of("--aeron-dir", aeron(), "--profile", scratch.resolve("profile.toml")))
                .toArray();
    }
}
