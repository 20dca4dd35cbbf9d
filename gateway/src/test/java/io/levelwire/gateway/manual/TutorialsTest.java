package io.levelwire.gateway.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/tutorial, and holds what they print against the pages. */
@SlowTest
class TutorialsTest {
    @TempDir
    Path scratch;

    @Test
    void anIndexIsBuiltFromDownloadsAndRunLive() throws IOException {
        try (TutorialShell shell = new TutorialShell(scratch)) {
            assertThat(shell.follow("first-index.md")).isGreaterThan(5);
            assertThat(shell.follow("running-live.md")).isGreaterThan(5);
        }
    }

    @Test
    void aWrongLevelIsFoundAndCorrected() throws IOException {
        try (TutorialShell shell = new TutorialShell(scratch)) {
            assertThat(shell.follow("correcting-a-level.md")).isGreaterThan(12);
            shell.check(
                    "levelwire ctl correct " + scratch.resolve("incident/birch.fix") + " --reason again; [ $? = 2 ]",
                    "...restate again...");
        }
    }
}
