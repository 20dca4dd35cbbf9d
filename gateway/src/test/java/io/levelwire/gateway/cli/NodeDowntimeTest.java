package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.demo.LocalCluster;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.sequencer.Sequencer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --max-jump} on a cluster node whose journal is in wall time. Its default is ten days. */
@SlowTest
class NodeDowntimeTest {
    @TempDir
    Path scratch;

    @Test
    void aLowerLimitStopsANodeThatTheDefaultWouldStart() throws IOException {
        assertThat(runNodeAfter(Duration.ofDays(2), "1d").refusal()).contains("give a larger --max-jump");
    }

    @Test
    void aHigherLimitStartsANodeThatTheDefaultWouldStop() throws IOException {
        Outcome run = runNodeAfter(Duration.ofDays(20), "30d");
        assertThat(run.code()).as(run.err()).isZero();
    }

    private Outcome runNodeAfter(Duration downtime, String maxJump) throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        Places.write(scratch.resolve("profile.toml"), "term_mib = 1\n" + LocalCluster.settings(3));
        try (JournalWriter writer = JournalWriter.open(fixture.journal())) {
            Sequencer sequencer = new Sequencer(writer, (buffer, offset, length) -> {}, Engine::new);
            sequencer.control(new Start(1, TimeSource.WALL));
            sequencer.control(new Loaded());
            sequencer.clock(TimeLimits.wallClock().nanoTime() - downtime.toNanos(), true);
            sequencer.process();
        }
        Files.createDirectory(fixture.journal().resolve("cluster"));
        return fixture.command(
                "run", scratch, "--journal", fixture.journal(), "--node", 0, "--max-jump", maxJump, "--seconds", 0.5);
    }
}
