package io.levelwire.gateway.cli;

import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.RunDuration;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.ReplayStart;
import io.levelwire.gateway.tool.incident.BoundedReplay;
import io.levelwire.gateway.tool.incident.InclusiveRange;
import io.levelwire.gateway.tool.incident.TimeArgument;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "replay",
        description = "Recompute a journal from its inputs, and compare every byte of its outputs.",
        footer = {"", "Example: levelwire replay J --from 2025-06-03T14:00Z --publish --speed 60"})
final class ReplayCommand extends JournalCommand {
    @Option(
            names = "--from",
            paramLabel = "T",
            description = "Start at the last snapshot before this time or date. UTC, unless it has an offset.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "T", description = "Stop at this time, or the end of this date.")
    @Nullable
    String to;

    @Option(names = "--to-sequence", paramLabel = "N", description = "Stop after this input.")
    long lastInput = Long.MAX_VALUE;

    @Option(
            names = "--publish",
            description = "Publish the outputs again, on a media driver of its own in --aeron-dir.")
    boolean publish;

    @Option(
            names = "--speed",
            paramLabel = "X|max",
            description = "With --publish, a multiple of real time. Default: 1.")
    @Nullable
    String speed;

    @Option(
            names = "--wait",
            paramLabel = "N",
            description = "With --publish, seconds to wait for a subscriber. Default: 60.")
    int waitSeconds = 60;

    @Mixin
    ChannelOptions channelOptions = new ChannelOptions();

    @Mixin
    ArchiveOptions archiveOptions = new ArchiveOptions();

    @Override
    protected void run() {
        archiveOptions.reading(journal, err()::println, this::replay);
    }

    private void replay() {
        if (lastInput < 1 || (speed != null && !publish)) {
            throw new BadInputException(
                    lastInput < 1 ? "inputs count from 1" : "--speed is for republishing",
                    lastInput < 1 ? "give a higher --to-sequence" : "add --publish");
        }
        InclusiveRange times = InclusiveRange.between(TimeArgument.parse(from), TimeArgument.parse(to));
        double speedFactor = OptionValues.speed(speed == null ? "1" : speed);
        try (Replay replay = from == null
                ? Replay.openEarliest(journal)
                : Replay.open(journal, new ReplayStart(times.first() - 1, lastInput, engine -> true), err()::println)) {
            BoundedReplay bounded = new BoundedReplay(replay, times, lastInput);
            if (publish) {
                publish(bounded, speedFactor);
            } else {
                bounded.run();
            }
            out().println("ok: " + replay.summary());
        }
    }

    /** Never on another's driver, where old levels would pass for a live appliance's. */
    private void publish(BoundedReplay bounded, double speedFactor) {
        Profile profile = channelOptions.resolve(problems());
        RunDuration duration = new RunDuration(null);
        EmbeddedDriver driver = EmbeddedDriver.launch(profile.channels().directory(), profile.driver());
        try (driver;
                DriverConnection connection =
                        DriverConnection.connect(profile.channels(), Duration.ofSeconds(waitSeconds))) {
            duration.begin();
            err().println("Publishing on " + profile.channels().levelsChannel() + ", driver in "
                    + profile.channels().directory() + ", once there is a subscriber.");
            bounded.publish(connection, speedFactor, Duration.ofSeconds(waitSeconds), () -> !duration.isOver());
        }
    }
}
