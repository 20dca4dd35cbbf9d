package io.levelwire.gateway.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SlowTest
class JournalRetentionTest {
    @TempDir
    Path journal;

    @TempDir
    Path archive;

    private String index = "";
    private Instant early = Instant.EPOCH;

    /** Five files with a snapshot each, so that the first two can go. */
    @BeforeEach
    void writeJournal() {
        List<SimulatedFeed.Arrival> arrivals = SimulatedFeed.generate(Seeds.random(), 4);
        try (CrashableSequencer run = new CrashableSequencer(journal)) {
            for (int file = 0; file < 5; file++) {
                if (file > 0) {
                    run.close();
                    run.advanceOneDay();
                    run.start();
                }
                run.process(arrivals.subList(file * arrivals.size() / 5, (file + 1) * arrivals.size() / 5));
                run.snapshot();
                if (file == 1) {
                    index = run.sequencer()
                            .engine()
                            .inspector()
                            .ids()
                            .findFirst()
                            .orElseThrow();
                    early = Instant.EPOCH.plusNanos(run.sequencer().engine().timeNs() - 1);
                }
            }
        }
    }

    @Test
    void theToolsAnswerAsBeforeArchiving() {
        List<List<String>> before = answers();
        assertThat(Outcome.of("archive", journal, "--to", archive).lines()).hasSize(2);
        assertThat(answers()).isEqualTo(before);
        assertThat(new SnapshotStore(journal).oldestFirst()).hasSize(3);
        assertThat(Outcome.of("replay", journal, "--no-archive").out()).contains("after the snapshot");
        assertThat(Outcome.of("replay", archive).out()).startsWith("ok: ").doesNotContain("after the snapshot");
        assertThat(before.get(1)).startsWith(Outcome.of("dump", archive).lines().toArray(String[]::new));
    }

    @Test
    void anArchiveOfTheFirstReleaseIsReadAndAddedTo() throws IOException {
        List<String> before = Outcome.of("replay", journal).lines();
        Files.move(journal.resolve("20241004H.cq4"), archive.resolve("20241004H.cq4"));
        assertThat(Outcome.of("replay", journal, "--archive", archive).lines()).isEqualTo(before);
        assertThat(Outcome.of("archive", journal, "--to", archive).lines()).hasSize(1);
        assertThat(Outcome.of("replay", journal).lines()).isEqualTo(before);
    }

    @Test
    void aDamagedOrMissingFileIsNamed() throws IOException {
        Path last = new SnapshotStore(journal).archive(archive, line -> {}).get(1);
        CrashableSequencer.invert(last, 100, 1);
        assertReplayNames(last, "frame");
        Files.write(last, new byte[100]);
        assertReplayNames(last, "truncated");
        Files.delete(last);
        assertReplayNames(last, "missing");
    }

    @Test
    void filesAreDeletedOnlyAtTheirAgeAndTheRestStillReplays() throws IOException {
        long dayNs = TimeUnit.DAYS.toNanos(1);
        JournalRetention retention = new JournalRetention(journal, new RetentionRule(archive, true, dayNs, 3 * dayNs));
        assertThat(retention.isDue(inDays(0))).isFalse();
        assertThat(retention.apply(inDays(0), line -> {}).archived()).isEmpty();
        assertThat(retention.isDue(inDays(2))).isTrue();
        assertThat(retention.apply(inDays(2), line -> {}).deleted()).isEmpty();
        assertThat(retention.apply(inDays(4), line -> {}).deleted()).hasSize(2);
        assertThat(Outcome.of("replay", journal).out()).startsWith("ok: ").contains("after the snapshot");
    }

    @Test
    void whatANodesRestartNeedsStays() {
        SnapshotStore snapshots = new SnapshotStore(journal);
        long inputs = SnapshotStore.inputCountOf(snapshots.oldestFirst().get(1));
        JournalRetention.keepFromInput(journal, 0);
        assertThat(snapshots.archive(archive, line -> {})).isEmpty();

        JournalRetention.keepFromInput(journal, inputs);

        assertThat(snapshots.archive(archive, line -> {})).hasSize(1);
        assertThat(Replay.upTo(journal, inputs).engine().inputCount()).isEqualTo(inputs);
    }

    private static long inDays(int days) {
        return System.currentTimeMillis() + TimeUnit.DAYS.toMillis(days);
    }

    private void assertReplayNames(Path file, String cause) {
        Outcome outcome = Outcome.of("replay", archive);
        assertThat(outcome.code()).isEqualTo(1);
        assertThat(outcome.err()).contains(file.toString(), cause);
    }

    private List<List<String>> answers() {
        return List.of(
                Outcome.of("replay", journal).lines(),
                Outcome.of("dump", journal).lines(),
                Outcome.of("dump", journal, "--from", early).lines(),
                Outcome.of("explain", journal, index, "--at", early).lines());
    }
}
