package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Outage;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatchUpRecorderTest {
    @TempDir
    Path journal;

    @BeforeEach
    void writeTwoInputs() {
        run(recorder -> {}, new Start(1, TimeSource.FEED), new Loaded());
    }

    @Test
    void whatTheJournalHasIsNotWrittenTwice() {
        run(CatchUpRecorder::requireCaughtUp, new Start(1, TimeSource.FEED), new Loaded(), new Loaded());

        assertThat(Replay.of(journal).engine().inputCount()).isEqualTo(3);
    }

    @Test
    void anotherLogIsNoticedAtItsFirstDifference() {
        assertThatThrownBy(() -> run(recorder -> {}, new Start(2, TimeSource.FEED)))
                .hasMessageContaining("at input 1");
    }

    @Test
    void aNodeWhoseLogIsShorterThanItsJournalCannotLead() {
        assertThatThrownBy(() -> run(CatchUpRecorder::requireCaughtUp, new Start(1, TimeSource.FEED)))
                .hasMessageContaining("log has lost");
    }

    @Test
    void aSkippedInputIsPassedOverEachTimeTheLogIsReplayed() throws IOException {
        try (JournalWriter writer = JournalWriter.open(journal)) {
            OperatorCommand skip = new OperatorCommand(
                    1, CommandKind.SKIP, "ann", "it breaks the engine", "", null, 3, false, false, List.of());
            for (Input input : List.<Input>of(new Outage(), skip)) {
                MessageCopy message = MessageCopy.of(input);
                writer.add(EntryKind.CONTROL, message.buffer(), 0, message.length());
                writer.commit();
            }
        }
        Files.writeString(journal.resolve("skips"), "3\n");

        for (int start = 0; start < 2; start++) {
            run(
                    CatchUpRecorder::requireCaughtUp,
                    new Start(1, TimeSource.FEED),
                    new Loaded(),
                    new Outage(),
                    new Outage());
        }

        Engine engine = Replay.of(journal).engine();
        assertThat(engine.inputCount()).isEqualTo(4);
        assertThat(engine.refusalCount()).isOne();
    }

    @Test
    void theEngineOfASnapshotComesFromTheJournalIfThatReachesSoFar() {
        try (JournalWriter writer = JournalWriter.open(journal);
                CatchUpRecorder recorder = new CatchUpRecorder(journal, writer)) {
            assertThat(recorder.engineAfter(1, (buffer, offset, length) -> {}).isLoaded())
                    .isFalse();
            assertThat(recorder.engineAfter(2, (buffer, offset, length) -> {}).isLoaded())
                    .isTrue();
            assertThatThrownBy(() -> recorder.engineAfter(3, (buffer, offset, length) -> {}))
                    .hasMessageContaining("ends before");
        }
    }

    private void run(Consumer<CatchUpRecorder> then, Input... log) {
        try (JournalWriter writer = JournalWriter.open(journal);
                CatchUpRecorder recorder = new CatchUpRecorder(journal, writer)) {
            Sequencer sequencer = new Sequencer(recorder, (buffer, offset, length) -> {}, Engine::new);
            recorder.startAt(sequencer.engine());
            for (Input input : log) {
                sequencer.control(input);
                sequencer.process();
            }
            then.accept(recorder);
        }
    }
}
