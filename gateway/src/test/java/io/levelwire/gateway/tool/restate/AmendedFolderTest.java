package io.levelwire.gateway.tool.restate;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.AcknowledgementDecoder;
import io.levelwire.codecs.sbe.CalendarDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.client.CommandTransfer;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.load.LaunchCalculation;
import io.levelwire.gateway.load.LoadRequest;
import io.levelwire.gateway.rig.HeardCloses;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.sequencer.SnapshotStore;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A running engine that is loaded and corrected must end where {@code calc} on the mended folder does. */
class AmendedFolderTest {
    private static final String COMPOSITION =
            "date,basket,symbol,shares\n2025-06-02,TREES,ALDER,4000000\n2025-06-02,TREES,BIRCH,1500000\n";
    private static final String RIGHT =
            COMPOSITION + "2025-06-03,TREES,ALDER,3000000\n2025-06-03,TREES,CEDAR,9000000\n";

    @TempDir
    private Path scratch;

    private Path folder;
    private Path journal;
    private JournalWriter writer;
    private JournalCursor script;
    private Sequencer sequencer;
    private String answer = "";
    private OperatorClient.Answer acknowledgement;
    private final Map<String, String> closes = new TreeMap<>();
    private final LevelView view = new LevelView(new HeardCloses(closes));

    @BeforeEach
    void copyFolder() {
        folder = Places.copy(Places.example("incidents"), scratch.resolve("folder"));
        journal = scratch.resolve("journal");
        Places.write(
                folder.resolve("closes.csv"),
                Places.read(folder.resolve("closes.csv"))
                        + "2025-06-05,ALDER,51\n2025-06-05,BIRCH,98\n2025-06-05,CEDAR,21\n2025-06-06,ALDER,52\n2025-06-06,BIRCH,96\n2025-06-06,CEDAR,23\n");
    }

    @AfterEach
    void closeJournals() {
        CloseHelper.closeAll(writer, script);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "2025-06-03,TREES,ALDER,300000\n2025-06-03,TREES,BIRCH,9000000\n"})
    void aWrongOrMissingCompositionIsCorrectedAndStaysSo(String wrong) {
        Places.write(folder.resolve("compositions.csv"), COMPOSITION + wrong);
        playUntil("2025-06-05T13:00:00Z");
        Places.write(folder.resolve("compositions.csv"), RIGHT);
        assertThat(load()).contains("restate --compositions");
        correct("--compositions", folder.resolve("compositions.csv"));
        assertThat(load()).doesNotContain("composition");

        Places.write(folder.resolve("compositions.csv"), COMPOSITION + wrong);
        assertThat(load().contains(
                                "passed over what a correction has replaced: the composition of TREES on 2025-06-03"))
                .isEqualTo(!wrong.isEmpty());

        Places.write(folder.resolve("compositions.csv"), RIGHT);
        // A later correction that reaches back past the first keeps it.
        edit("closes.csv", "2025-06-02,ALDER,50.00", "2025-06-02,ALDER,49");
        Places.write(scratch.resolve("fix.csv"), "date,symbol,price\n2025-06-02,ALDER,49\n");
        correct("--closes", scratch.resolve("fix.csv"));
        assertEndsAsCalc();
    }

    @Test
    void anUnmendedFolderBringsBackNeitherACloseNorAnAction() {
        Places.write(folder.resolve("actions.csv"), "date,symbol,type,held,new\n2025-06-04,BIRCH,split,1,2\n");
        playUntil("2025-06-05T13:00:00Z");
        Places.write(scratch.resolve("fix.csv"), "date,symbol,price\n2025-06-04,ALDER,55\n");
        Places.write(scratch.resolve("split.csv"), "date,symbol,type,held,new\n2025-06-04,BIRCH,split,4,5\n");
        correct("--closes", scratch.resolve("fix.csv"), "--actions", scratch.resolve("split.csv"));

        assertThat(load())
                .contains("passed over", "the action of BIRCH on 2025-06-04", "the close of ALDER on 2025-06-04");
        assertThat(sendCompared(
                        LoadRequest.read(folder, new ProblemReport(line -> {})).inputs()))
                .isEqualTo(load());

        edit("closes.csv", "2025-06-04,ALDER,50.80", "2025-06-04,ALDER,55");
        edit("actions.csv", "split,1,2", "split,4,5");
        assertThat(load()).isEqualTo("nothing is new");
        assertEndsAsCalc();
    }

    @Test
    void datedKeysReachARunningIndexAndThoseDerivedFromIt() {
        edit("closes.csv", "2025-06-04,ALDER,50.80\n", "");
        String unchanged = Outcome.of("calc", folder).lines().toString();
        playUntil("2025-06-03T15:00:00Z");
        edit("indices.toml", "close = 16:00:00", "close = 11:00:00");
        assertThat(load()).contains("would alter the past", "close = { before = OLD, 2025-06-04 = NEW }");
        edit(
                "indices.toml",
                "close = 11:00:00",
                "close = { before = 16:00:00, 2025-06-03 = 11:00:00 }\nname = { 2025-06-04 = \"Forest\" }");
        assertThat(load()).contains("2025-06-03 has begun");
        edit("indices.toml", "2025-06-03 = 11", "2025-06-04 = 11");

        assertThat(load()).contains("changes of definition: 2").doesNotContain("warning");

        assertThat(load()).isEqualTo("nothing is new");
        assertThat(view.indices().get(0).name()).isEmpty();
        assertEndsAsCalc();
        assertThat(view.indices().get(0).name()).isEqualTo("Forest");
        assertThat(Outcome.of("calc", folder).lines().toString()).isNotEqualTo(unchanged);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatFollowsALaunchAndAnAmendmentIsRestated(boolean inPieces) {
        launchAndAmend(inPieces);
        playUntil("2025-06-06T13:00:00Z");
        edit("closes.csv", "2025-06-05,ALDER,51", "2025-06-05,ALDER,55");
        Places.write(scratch.resolve("fix.csv"), "date,symbol,price\n2025-06-05,ALDER,55\n");
        correct("--closes", scratch.resolve("fix.csv"));

        assertThat(Outcome.of("calc", folder).lines().stream()
                        .filter(row -> row.startsWith("2025-06-05"))
                        .map(row -> row.split(",")))
                .hasSize(3)
                .allSatisfy(row -> assertThat(closes).containsEntry(row[0] + "," + row[1], row[2]));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCloseThatALaunchedPastHasUsedIsRestated(boolean inPieces) {
        launchAndAmend(inPieces);
        edit("closes.csv", "2025-06-02,ALDER,50.00", "2025-06-02,ALDER,49");
        edit("closes.csv", "2025-06-03,BIRCH,", "2025-06-03,BIRCH,1");
        Places.write(
                scratch.resolve("fix.csv"),
                Places.read(folder.resolve("closes.csv"))
                        .lines()
                        .filter(row -> !row.matches("2025-06-0[456].*"))
                        .collect(Collectors.joining("\n")));
        correct("--closes", scratch.resolve("fix.csv"));
        playUntil("2099-01-01T00:00:00Z");
        assertThat(Outcome.of("calc", folder).lines().stream()
                        .skip(1)
                        .filter(row -> !row.startsWith("2025-06-02,LATE"))
                        .map(row -> row.split(",")))
                .hasSize(14)
                .allSatisfy(row -> assertThat(closes).containsEntry(row[0] + "," + row[1], row[2]));
    }

    @Test
    void aCancellationThatEndsARefusedLoadStandsInARestatement() {
        Places.write(folder.resolve("actions.csv"), "date,symbol,type,held,new\n2025-06-05,BIRCH,split,1,2\n");
        playUntil("2025-06-04T15:00:00Z");
        commit(List.of(new byte[64]));
        sequencer.control(new OperatorCommand(
                9, CommandKind.CANCEL, "test", "why", "BIRCH", LocalDate.of(2025, 6, 5), 0, false, false, List.of()));
        playUntil("2025-06-06T13:00:00Z");
        Places.write(folder.resolve("actions.csv"), "date,symbol,type,held,new\n2025-06-05,ALDER,split,1,2\n");
        correct("--actions", folder.resolve("actions.csv"));

        assertEndsAsCalc();
    }

    @Test
    void explainNamesALateActionThatCameInPieces() {
        playUntil("2025-06-04T15:00:00Z");
        Places.write(folder.resolve("actions.csv"), "date,symbol,type,held,new\n2025-06-04,BIRCH,split,4,5\n");
        commit(LoadRequest.read(folder, new ProblemReport(line -> {})).inputs());
        finishSlices();
        playUntil("2025-06-05T13:00:00Z");

        assertThat(Outcome.of("explain", journal, "TREES", "--from", "2025-06-03", "--to", "2025-06-04")
                        .lines())
                .anyMatch(line -> line.startsWith("load at input"));
    }

    private void launchAndAmend(boolean inPieces) {
        playUntil("2025-06-04T15:00:00Z");
        edit("indices.toml", "max_age = \"2h\"", "max_age = { before = '2h', 2025-06-05 = '3h' }");
        edit(
                "indices.toml",
                "base_level = 100\n",
                "base_level = 100\n[[index]]\nid = 'LATE'\ntype = 'equity'\nbasket = 'TREES'\nbase_date = 2025-06-02\nbase_level = 500\n");
        Engine engine = sequencer.engine();
        ProblemReport problems = new ProblemReport(line -> {});
        LoadRequest request = LoadRequest.read(folder, problems);
        List<byte[]> inputs = request.with(LaunchCalculation.of(
                        request.folder(), Set.of("LATE"), engine.timeNs(), engine.version(), problems))
                .inputs();
        if (inPieces) {
            sendCompared(inputs);
        } else {
            send(CommandKind.LOAD, inputs);
        }
        assertThat(answer).contains("indices: 1", "changes of definition: 2");
    }

    /** Makes a load large with copies of its calendar, which is always sent, so that it is compared and goes in pieces. */
    private String sendCompared(List<byte[]> inputs) {
        byte[] calendar = inputs.stream()
                .filter(input -> new MessageCopy(EntryKind.CONTROL, input).templateId() == CalendarDecoder.TEMPLATE_ID)
                .findFirst()
                .orElseThrow();
        List<byte[]> padded = new ArrayList<>(inputs);
        padded.addAll(Collections.nCopies(CommandPieces.PIECE_BYTES / calendar.length + 1, calendar));
        new CommandTransfer(command -> {
                    sequencer.control(command);
                    sequencer.process();
                    finishSlices();
                    return List.of(acknowledgement);
                })
                .send(new OperatorCommand(1, CommandKind.LOAD, "test", "why", "", null, 0, false, false, padded));
        return answer;
    }

    private void finishSlices() {
        while (sequencer.engine().owesSessionWork()) {
            sequencer.clock(sequencer.engine().timeNs(), true);
            sequencer.process();
        }
    }

    private void commit(List<byte[]> inputs) {
        CommandPieces.split(
                        new OperatorCommand(1, CommandKind.LOAD, "test", "why", "", null, 0, false, false, inputs), "t")
                .forEach(sequencer::control);
        sequencer.process();
    }

    private void assertEndsAsCalc() {
        new SnapshotStore(journal).take(Long.MAX_VALUE, line -> {});
        playUntil("2099-01-01T00:00:00Z");
        assertThat(Outcome.of("calc", folder).lines().stream().skip(1).map(row -> row.split(",")))
                .hasSize(10)
                .allSatisfy(row -> assertThat(closes).containsEntry(row[0] + "," + row[1], row[2]));
        assertThat(Replay.recover(journal, line -> {}).engine().snapshot())
                .isEqualTo(Replay.of(journal).engine().snapshot());
    }

    private void edit(String file, String old, String replacement) {
        Places.write(folder.resolve(file), Places.read(folder.resolve(file)).replace(old, replacement));
    }

    private String load() {
        return send(
                CommandKind.LOAD,
                LoadRequest.read(folder, new ProblemReport(line -> {})).inputs());
    }

    private void correct(Object... options) {
        Path file = scratch.resolve("fix-" + sequencer.engine().inputCount());
        Outcome.of(Stream.concat(Stream.of("restate", journal, "--correction", file), Stream.of(options))
                        .toArray())
                .lines();
        assertThat(send(CommandKind.CORRECT, CorrectionFile.read(file))).startsWith("corrected closes");
    }

    private String send(CommandKind kind, List<byte[]> inputs) {
        sequencer.control(new OperatorCommand(1, kind, "test", "why", "", null, 0, false, false, inputs));
        sequencer.process();
        return answer;
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        view.onOutput(buffer, offset);
        if (new MessageHeaderDecoder().wrap(buffer, offset).templateId() == AcknowledgementDecoder.TEMPLATE_ID) {
            acknowledgement = OperatorClient.Answer.of(buffer, offset);
            answer = acknowledgement.text();
        }
    }

    /** Plays the inputs of the folder as it was at the first call. */
    private void playUntil(String time) {
        if (script == null) {
            Outcome.of("calc", folder, "--journal", scratch.resolve("script")).lines();
            script = JournalCursor.open(scratch.resolve("script"), mark -> false);
            writer = JournalWriter.open(journal);
            sequencer = new Sequencer(writer, this::onOutput, Engine::new);
        }
        while (sequencer.engine().timeNs()
                        < TimeUnit.SECONDS.toNanos(Instant.parse(time).getEpochSecond())
                && script.next()) {
            if (script.kind() == EntryKind.MARKET) {
                sequencer.market(script.buffer(), script.offset(), script.length());
            } else if (script.kind() == EntryKind.CONTROL) {
                sequencer.command(script.buffer(), script.offset(), script.length());
            }
            sequencer.process();
        }
    }
}
