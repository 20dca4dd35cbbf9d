package io.levelwire.gateway.sequencer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.gateway.decode.MessageDecoder;
import io.levelwire.gateway.decode.SymbolTable;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecoveryTest {
    private final List<SimulatedFeed.Arrival> arrivals = SimulatedFeed.generate(Seeds.random(), 4);

    @TempDir
    Path journal;

    @Test
    void aBadSnapshotFallsBackToTheOneBefore() throws IOException {
        try (CrashableSequencer run = new CrashableSequencer(journal)) {
            run.process(arrivals.subList(0, 50));
            run.snapshot();
            run.process(arrivals.subList(50, 100));
            Path newest = run.snapshot();
            CrashableSequencer.invert(newest, 100, 1);

            Replay replay = Replay.recover(journal, run.log::add);

            assertThat(run.log).singleElement().asString().contains(newest.toString(), "checksum");
            assertThat(replay.summary()).startsWith("50 inputs after the snapshot at input 50");
            assertThat(replay.engine().snapshot())
                    .isEqualTo(run.sequencer().engine().snapshot());
        }
    }

    @Test
    void anArchivedJournalReplaysFromItsSnapshot(@TempDir Path archive) {
        try (CrashableSequencer run = new CrashableSequencer(journal)) {
            run.process(arrivals.subList(0, 50));
            run.close();
            run.advanceOneDay();
            run.start();
            run.process(arrivals.subList(50, 70));
            run.snapshot();
            run.process(arrivals.subList(70, 100));

            assertThat(new SnapshotStore(journal).archive(archive, run.log::add))
                    .hasSize(1);

            Replay replay = Replay.of(journal);
            assertThat(replay.summary()).startsWith("30 inputs after the snapshot at input 70");
            assertThat(replay.engine().snapshot())
                    .isEqualTo(run.sequencer().engine().snapshot());
        }
    }

    @Test
    void aSkippedInputIsRefusedAndTheRestOfItsBatchApplies() {
        try (CrashableSequencer run = new CrashableSequencer(journal)) {
            run.process(arrivals.subList(0, 50));
            run.crashIn(arrivals.subList(50, 100), 0);

            SkippedInputs.append(journal, skip(51));
            run.start();
            run.process(arrivals.subList(100, 120));

            assertThat(run.published)
                    .filteredOn(output -> new MessageDecoder(new SymbolTable())
                            .decode(new MessageCopy(EntryKind.OUTPUT, new UnsafeBuffer(output)))
                            .text()
                            .contains("skipped"))
                    .hasSize(1);
            assertThat(run.sequencer().engine().inputCount()).isEqualTo(120);
            assertThat(Replay.of(journal).engine().snapshot())
                    .isEqualTo(run.sequencer().engine().snapshot());
        }
    }

    @Test
    void aSkipCanBeRepeatedAfterACrashBetweenItsTwoWrites() throws IOException {
        try (CrashableSequencer run = new CrashableSequencer(journal)) {
            run.process(arrivals.subList(0, 50));
            run.crashIn(arrivals.subList(50, 100), 0);
            SkippedInputs.append(journal, skip(51));
            // The command is in the journal, and the crash came before the file was written.
            Files.delete(journal.resolve("skips"));
            SkippedInputs.append(journal, skip(51));
            run.start();
            run.process(arrivals.subList(100, 120));
            assertThat(run.sequencer().engine().inputCount()).isEqualTo(120);
            assertThat(Replay.of(journal).engine().snapshot())
                    .isEqualTo(run.sequencer().engine().snapshot());
        }
    }

    @Test
    void anInputThatDoesNotFailCannotBeSkipped() {
        try (CrashableSequencer run = new CrashableSequencer(journal)) {
            run.process(arrivals);
        }

        assertThatThrownBy(() -> SkippedInputs.add(journal, skip(51), line -> {}))
                .hasMessageContaining("does not stop at input 51");
    }

    @Test
    void aBatchTooLargeForOneRecordReplays() {
        try (CrashableSequencer run = new CrashableSequencer(journal)) {
            run.process(arrivals.subList(0, 50));
            OperatorCommand large = SimulatedFeed.command(CommandKind.LOAD, "", List.of(new byte[5_000_000]));
            run.sequencer().control(large);
            run.sequencer().control(large);
            run.sequencer().process();

            assertThat(Replay.of(journal).engine().snapshot())
                    .isEqualTo(run.sequencer().engine().snapshot());
        }
    }

    private static OperatorCommand skip(long input) {
        return new OperatorCommand(
                1, CommandKind.SKIP, "ann", "it breaks the engine", "", null, input, false, false, List.of());
    }
}
