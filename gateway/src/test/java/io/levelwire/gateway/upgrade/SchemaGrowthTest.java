package io.levelwire.gateway.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.cli.Levelwire;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A build with a later schema works with today's programs, and replays the first release's journals. */
@SlowTest
class SchemaGrowthTest {
    private static final String TODAY = System.getProperty("java.class.path");
    private static String grown;

    @TempDir
    Path scratch;

    @BeforeAll
    static void compile(@TempDir Path build) throws Exception {
        grown = GrownBuild.compile(build).classPath();
    }

    @Test
    void todaysFeedAndSubscriberWorkWithTheGrownAppliance() throws IOException {
        assertLevelsArrive(grown, TODAY);
        assertThat(versionsOf(EntryKind.MARKET)).containsExactly(GrownBuild.VERSION - 1);
        assertThat(versionsOf(EntryKind.OUTPUT)).containsExactly(GrownBuild.VERSION);
    }

    @Test
    void theGrownFeedAndSubscriberWorkWithTodaysAppliance() throws IOException {
        assertLevelsArrive(TODAY, grown);
        assertThat(versionsOf(EntryKind.MARKET)).containsExactly(GrownBuild.VERSION);
        assertThat(versionsOf(EntryKind.OUTPUT)).containsExactly(GrownBuild.VERSION - 1);
    }

    @Test
    void theGoldenJournalsReplayWholeAndFromTheirSnapshots() throws IOException {
        List<Object> commands = new ArrayList<>();
        for (String name : GoldenFiles.names()) {
            Path journal = GoldenFiles.unpack(name, scratch).journal();
            commands.addAll(List.of("replay", journal, ";", "replay", journal, "--from", "2099-01-01", ";"));
        }
        try (Child replays = new Child(grown, GrownBuild.class.getName(), scratch, commands.toArray())) {
            assertThat(replays.finish().lines())
                    .filteredOn(line -> line.contains("byte for byte"))
                    .hasSize(2 * GoldenFiles.names().size())
                    .filteredOn(line -> line.contains("after the snapshot"))
                    .hasSizeGreaterThanOrEqualTo(GoldenFiles.names().size());
        }
    }

    private void assertLevelsArrive(String appliance, String clients) throws IOException {
        Path folder = Places.example("first");
        Places.write(scratch.resolve("profile.toml"), GoldenRecoveryTest.PROFILE);
        Outcome calc = Outcome.of("calc", folder, "--intraday");
        try (Child run = start(
                                appliance,
                                "run",
                                folder,
                                "--journal",
                                scratch.resolve("journal"),
                                "--clock",
                                "feed",
                                "--seconds",
                                200)
                        .awaitErr("Ready");
                Child watch = start(clients, "watch", "--csv", "--seconds", 200).awaitErr("Watching");
                Child feed = start(clients, "feed", folder.resolve("ticks.csv"), "--speed", "max", "--finish")) {
            assertThat(feed.finish().lines()).isEmpty();
            watch.awaitUntil(() -> watch.out().length() >= calc.out().length());
            assertThat(watch.stop().lines()).isEqualTo(calc.lines());
            assertThat(run.stop().err()).contains("(0 refused)");
        }
    }

    private Child start(String classPath, Object... command) throws IOException {
        Stream<Object> options =
                Stream.of("--profile", scratch.resolve("profile.toml"), "--aeron-dir", scratch.resolve("aeron"));
        return new Child(
                classPath,
                Levelwire.class.getName(),
                scratch,
                Stream.concat(Stream.of(command), options).toArray());
    }

    private Set<Integer> versionsOf(EntryKind kind) {
        return GoldenFiles.schemaVersions(scratch.resolve("journal"), kind);
    }
}
