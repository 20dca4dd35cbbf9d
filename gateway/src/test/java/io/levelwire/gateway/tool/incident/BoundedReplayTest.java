package io.levelwire.gateway.tool.incident;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.load.FolderLoader;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoundedReplayTest {
    private static final String NOON = "2025-06-03T12:00:00Z";
    private static final List<String> IDS = List.of("A", "B", "C", "D", "E", "F");

    @TempDir
    Path scratch;

    @Test
    void aReplayToTheTimeOfASlicedCyclePublishesAllItsLevels() {
        Path journal = journalWithOneLevelPerSlice();
        Path aeron = scratch.resolve("aeron");
        CompletableFuture<Outcome> replay = CompletableFuture.supplyAsync(
                () -> Outcome.of(
                        "replay",
                        journal,
                        "--from",
                        NOON,
                        "--to",
                        NOON,
                        "--publish",
                        "--speed",
                        "max",
                        "--aeron-dir",
                        aeron),
                task -> new Thread(task).start());

        List<String> rows = Outcome.of("watch", "--csv", "--aeron-dir", aeron, "--wait", 60, "--seconds", 60)
                .lines();

        assertThat(rows.subList(1, rows.size()))
                .containsExactlyInAnyOrderElementsOf(
                        IDS.stream().map(id -> NOON + "," + id + ",101.00,live").toList());
        assertThat(replay.join().lines().get(0)).startsWith("ok:");
    }

    /** The cycle at noon goes out over several inputs, a millisecond apart. The next cycle follows. */
    private Path journalWithOneLevelPerSlice() {
        Places.write(
                scratch.resolve("indices.toml"),
                IDS.stream()
                        .map(id -> "[[index]]\nid = '" + id
                                + "'\ntype = 'equity'\nbasket = 'ALL'\nbase_date = 2025-06-02\nbase_level = 100\n")
                        .collect(Collectors.joining()));
        Places.write(scratch.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-02,ALL,X,1\n");
        Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-06-02,X,100\n");
        Places.write(scratch.resolve("ticks.csv"), "time,symbol,last\n2025-06-03T11:59:59Z,X,101\n");
        ProblemReport problems = new ProblemReport(line -> {});
        IndexFolder folder = IndexFolder.read(scratch, problems);
        Path journal = scratch.resolve("journal");
        try (JournalWriter writer = JournalWriter.open(journal);
                Timeline timeline = folder.timeline(true, problems)) {
            Sequencer sequencer = new Sequencer(writer, (buffer, offset, length) -> {}, Engine::new);
            FolderLoader loader = new FolderLoader(sequencer, Long.MAX_VALUE, (refusal, text) -> problems.error(text));
            loader.start(folder, new Start(1, TimeSource.FEED).inSlices(1));
            timeline.sendAll(loader);
            loader.finish();
            long noonNs = TimeUnit.SECONDS.toNanos(Instant.parse(NOON).getEpochSecond());
            for (long ms : new long[] {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 20_000}) {
                sequencer.clock(noonNs + TimeUnit.MILLISECONDS.toNanos(ms), false);
                sequencer.process();
            }
        }
        return journal;
    }
}
