package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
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
