package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Outage;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.ArchiveDirectory;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.sequencer.SnapshotStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodeRejoinTest {
    private static final OutputSink IGNORED = (buffer, offset, length) -> {};

    @TempDir
    Path scratch;

    private final List<String> log = new ArrayList<>();
    private Path journal;
    private NodeRejoin rejoin;

    @BeforeEach
    void receiveASnapshotAtInputThree() throws IOException {
        journal = scratch.resolve("journal");
        try (JournalWriter writer = JournalWriter.open(journal)) {
            Sequencer sequencer = new Sequencer(writer, IGNORED, Engine::new);
            sequencer.control(new Start(1, TimeSource.FEED));
            sequencer.process();
        }
        Files.writeString(Files.createDirectory(journal.resolve("cluster")).resolve("node-state.dat"), "votes");
        Sequencer leader = new Sequencer(null, IGNORED, Engine::new);
        List.<Input>of(new Start(1, TimeSource.FEED), new Loaded(), new Outage())
                .forEach(leader::control);
        leader.process();
        rejoin = new NodeRejoin(
                new Startup(scratch, journal, TimeLimits.of(TimeSource.FEED), new ProblemReport(log::add), log::add),
                scratch.resolve("node-0"));
        RejoinFile.write(
                Files.newOutputStream(rejoin.partialFile()),
                new byte[] {1},
                Files.write(scratch.resolve("engine"), leader.engine().snapshot()));
    }

    @Test
    void theEarlierJournalAndItsArchiveAreSetAsideOnceHoweverOftenTheStartIsCutOff() throws IOException {
        Files.createFile(Files.createDirectory(scratch.resolve("node-0")).resolve("levelwire.archive"));
        Files.writeString(journal.resolve("archives"), scratch.resolve("node-0") + "\n");
        assertThat(rejoin.isUnderWay()).isFalse();
        rejoin.accept();

        for (int start = 0; start < 2; start++) {
            assertThat(rejoin.isUnderWay()).isTrue();
            rejoin.prepareJournal();
        }

        assertThat(Replay.of(journal).engine().inputCount()).isEqualTo(3);
        assertThat(journal.resolve("cluster/node-state.dat")).hasContent("votes");
        assertThat(scratch.resolve("node-0")).doesNotExist();
        assertThat(journal.toFile().listFiles((parent, name) -> name.startsWith("before-rejoin-")))
                .singleElement()
                .satisfies(aside -> {
                    assertThat(Replay.of(aside.toPath()).engine().inputCount()).isOne();
                    assertThat(ArchiveDirectory.of(aside.toPath()))
                            .singleElement()
                            .matches(ArchiveDirectory::exists);
                    assertThat(log).anyMatch(line -> line.contains(aside.toString()));
                });
    }

    @Test
    void aJournalThatHasOnlyItsSeedGoesOnFromThere() throws IOException {
        rejoin.accept();
        rejoin.prepareJournal();

        assertThat(new SnapshotStore(journal).take(3, log::add)).hasFileName("seed");
        try (JournalWriter writer = JournalWriter.open(journal);
                CatchUpRecorder recorder = new CatchUpRecorder(journal, writer)) {
            Sequencer sequencer = new Sequencer(recorder, IGNORED, sink -> recorder.engineAfter(3, sink));
            recorder.startAt(sequencer.engine());
            sequencer.control(new Outage());
            sequencer.process();
        }
        assertThat(Replay.of(journal).engine().inputCount()).isEqualTo(4);
    }

    @Test
    void aFileThatIsCutOffIsNoticed() throws IOException {
        RejoinFile file = new RejoinFile(rejoin.partialFile());
        file.verify();
        byte[] whole = Files.readAllBytes(file.path());

        for (int length : new int[] {0, 60, whole.length / 3}) {
            Files.write(file.path(), Arrays.copyOf(whole, length));
            assertThatThrownBy(file::verify).isInstanceOf(IOException.class);
        }
    }
}
