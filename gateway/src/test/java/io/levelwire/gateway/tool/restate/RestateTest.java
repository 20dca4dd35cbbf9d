package io.levelwire.gateway.tool.restate;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.load.LoadRequest;
import io.levelwire.gateway.rig.HeardCloses;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.sequencer.SnapshotStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;
import org.agrona.IoUtil;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@SlowTest
class RestateTest {
    private Path scratch;

    @BeforeTry
    @BeforeEach
    void makeScratch() throws IOException {
        scratch = Files.createTempDirectory("restate");
    }

    @AfterTry
    @AfterEach
    void removeScratch() {
        IoUtil.delete(scratch.toFile(), true);
    }

    @Property(tries = 8, seed = "8", shrinking = ShrinkingMode.OFF)
    void itEqualsCalcOnTheCorrectedFolder(@ForAll long seed) {
        SeededErrors errors = new SeededErrors(scratch, seed);
        List<Object> options = errors.make("2023-12-01", "2023-12-20");
        Map<String, String> published = closes(Outcome.of("calc", errors.wrong, "--journal", journal()));
        Map<String, String> right = closes(Outcome.of("calc", errors.right));
        LongStream.of(112, 120, 128)
                .forEach(inputs -> new SnapshotStore(journal()).take(inputs + seed % 3, line -> {}));

        List<String> rows =
                restate(options, "--journal", scratch.resolve("new")).lines();

        assertThat(rows)
                .containsExactlyElementsOf(Stream.concat(
                                Stream.of("date,index,published,restated"),
                                right.keySet().stream()
                                        .filter(key -> !right.get(key).equals(published.get(key)))
                                        .map(key -> key + "," + published.get(key) + "," + right.get(key)))
                        .toList());
        assertThat(Outcome.of("replay", scratch.resolve("new")).lines())
                .singleElement()
                .asString()
                .endsWith("byte for byte.");
    }

    /** The second correction reaches back past the first, which must not be undone. */
    @Property(tries = 6, seed = "88", shrinking = ShrinkingMode.OFF)
    void aCorrectedApplianceGoesOnAsIfItHadBeenRightAllAlong(@ForAll long seed) {
        SeededErrors errors = new SeededErrors(scratch, seed);
        List<Object> first = errors.make("2023-12-06", "2023-12-09");
        List<Object> second = errors.make("2023-12-01", "2023-12-06");
        Map<String, String> right = closes(Outcome.of("calc", errors.right));
        Outcome.of("calc", errors.wrong, "--journal", scratch.resolve("script")).lines();
        Map<String, String> heard = new HashMap<>();
        LevelView view = new LevelView(new HeardCloses(heard));

        try (JournalWriter writer = JournalWriter.open(journal());
                JournalCursor script = JournalCursor.open(scratch.resolve("script"), mark -> false)) {
            Sequencer sequencer =
                    new Sequencer(writer, (buffer, offset, length) -> view.onOutput(buffer, offset), Engine::new);
            play(script, sequencer, "2023-12-05T00:00:00Z");
            new SnapshotStore(journal()).take(Long.MAX_VALUE, line -> {});
            play(script, sequencer, "2023-12-12T00:00:00Z");
            correct(sequencer, first);
            play(script, sequencer, "2023-12-14T00:00:00Z");
            new SnapshotStore(journal()).take(Long.MAX_VALUE, line -> {});
            correct(sequencer, second);
            play(script, sequencer, "2099-01-01T00:00:00Z");
        }

        assertThat(heard).containsAllEntriesOf(right);
        assertThat(Replay.recover(journal(), line -> {}).engine().snapshot())
                .isEqualTo(Replay.of(journal()).engine().snapshot());
    }

    @Test
    void anEventWithAnIdMovesToItsRightDate() {
        Path folder = Places.copy(Places.example("first"), scratch.resolve("folder"));
        Path fix = scratch.resolve("fix.csv");
        Places.write(fix, "date,symbol,type,amount,id\n2025-06-03,BIRCH,dividend,0.50,D1\n");
        Places.write(folder.resolve("actions.csv"), Places.read(fix).replace("06-03", "06-04"));
        Outcome.of("calc", folder, "--journal", journal()).lines();
        Places.write(folder.resolve("actions.csv"), Places.read(fix));

        assertThat(restate(List.of("--actions", fix)).lines().stream().skip(1))
                .hasSizeGreaterThan(1)
                .allSatisfy(row -> assertThat(closes(Outcome.of("calc", folder)))
                        .containsEntry(row.substring(0, 20), row.substring(row.lastIndexOf(',') + 1)));
    }

    @Test
    void aDroppedActionStaysOutOfLaterLoadsAndTheDropCanBeTakenBack() {
        Path folder = Places.copy(Places.example("incidents"), scratch.resolve("folder"));
        Places.write(folder.resolve("actions.csv"), "date,symbol,type,held,new\n2025-06-04,ALDER,split,1,2\n");
        live(folder, (sequencer, script) -> {
            play(script, sequencer, "2025-06-03T13:00:00Z");
            load(sequencer, folder);
            new SnapshotStore(journal()).take(Long.MAX_VALUE, line -> {});
            play(script, sequencer, "2025-06-05T13:00:00Z");
            load(sequencer, folder);

            assertThat(restate(List.of("--drop", 5)).lines()).contains("2025-06-04,TREES,1430.83,922.83");
            correct(sequencer, List.of("--drop", 5));
            assertThat(Outcome.of("explain", journal(), "TREES", "--at", "2025-06-04")
                            .err())
                    .contains("corrected to 922.83");
            assertThat(restate(List.of("--drop", sequencer.engine().inputCount()))
                            .lines())
                    .contains("2025-06-04,TREES,922.83,1430.83");
        });
    }

    @Test
    void aMissingCloseIsSuppliedWithoutMakingAnOperatorLate() {
        Path folder = Places.copy(Places.example("incidents"), scratch.resolve("folder"));
        Path fix = scratch.resolve("fix.csv");
        Places.write(fix, "date,symbol,price\n2025-06-03,CEDAR,20.15\n");
        live(folder, (sequencer, script) -> {
            play(script, sequencer, "2025-06-03T19:59:58Z");
            sequencer.clock(sequencer.engine().timeNs() + TimeUnit.HOURS.toNanos(1), false);
            Places.write(
                    folder.resolve("compositions-new.csv"), "date,basket,symbol,shares\n2025-06-03,TREES,ALDER,1\n");
            load(sequencer, folder);
            play(script, sequencer, "2025-06-05T13:00:00Z");
        });
        Places.copy(folder, scratch.resolve("right"));
        Places.write(scratch.resolve("right/closes-fix.csv"), Places.read(fix));

        assertThat(restate(List.of("--closes", fix)).lines())
                .anyMatch(row -> row.startsWith("2025-06-04,TREES,")
                        && row.endsWith(","
                                + closes(Outcome.of("calc", scratch.resolve("right")))
                                        .get("2025-06-04,TREES")));
    }

    @Test
    void aTickWhoseDropWasPublishedCanStillBeCorrected() {
        Path folder = Places.copy(Places.example("incidents"), scratch.resolve("folder"));
        Path ticks = folder.resolve("ticks-1-fat-finger.csv");
        Path fix = scratch.resolve("fix.csv");
        Places.write(fix, "time,symbol,last\n2025-06-03T15:59:57-04:00,CEDAR,21.50\n");
        live(folder, (sequencer, script) -> {
            play(script, sequencer, "2025-06-05T13:00:00Z");
            String wrongTrade = Outcome.of("dump", journal(), "--kind", "trade").lines().stream()
                    .filter(line -> line.endsWith("price=201.5"))
                    .findFirst()
                    .orElseThrow();
            correct(sequencer, List.of("--drop", wrongTrade.split(" ", -1)[2]));
        });
        // CEDAR closes on its last trade, which without the dropped one is at 20.15.
        Places.write(ticks, Places.read(ticks).replace("201.50", "20.15"));
        String published = closes(Outcome.of("calc", folder)).get("2025-06-03,TREES");
        Places.write(ticks, Places.read(ticks).replace("57-04:00,CEDAR,20.15", "57-04:00,CEDAR,21.50"));
        String right = closes(Outcome.of("calc", folder)).get("2025-06-03,TREES");

        assertThat(restate(List.of("--ticks", fix)).lines()).contains("2025-06-03,TREES," + published + "," + right);
    }

    @Test
    void aDroppedCorrectionLeavesNoActionAmongTheNewOnesOfItsDate() {
        Path folder = Places.copy(Places.example("incidents"), scratch.resolve("folder"));
        Path actions = folder.resolve("actions.csv");
        live(folder, (sequencer, script) -> {
            play(script, sequencer, "2025-06-05T13:00:00Z");
            Places.write(actions, "date,symbol,type,held,new\n2025-06-04,ALDER,split,1,2\n");
            String published = closes(Outcome.of("calc", folder)).get("2025-06-04,TREES");
            correct(sequencer, List.of("--actions", actions));
            Places.write(actions, Places.read(actions).replace("ALDER", "BIRCH"));
            String right = closes(Outcome.of("calc", folder)).get("2025-06-04,TREES");

            assertThat(restate(List.of("--drop", sequencer.engine().inputCount(), "--actions", actions))
                            .lines())
                    .contains("2025-06-04,TREES," + published + "," + right);
        });
    }

    @Test
    void aLoadAndACorrectionInPiecesAreRestated() {
        Path folder = Places.copy(Places.example("incidents"), scratch.resolve("folder"));
        Path actions = folder.resolve("actions.csv");
        String right = closes(Outcome.of("calc", folder)).get("2025-06-04,TREES");
        live(folder, (sequencer, script) -> {
            play(script, sequencer, "2025-06-03T13:00:00Z");
            Places.write(actions, "date,symbol,type,held,new\n2025-06-04,ALDER,split,1,2\n");
            long commit = sendInPieces(
                    sequencer,
                    CommandKind.LOAD,
                    LoadRequest.read(folder, new ProblemReport(line -> {})).inputs());
            play(script, sequencer, "2025-06-05T13:00:00Z");
            String wrong = closes(Outcome.of("calc", folder)).get("2025-06-04,TREES");

            Path fix = scratch.resolve("fix.csv");
            Places.write(fix, Places.read(actions).replace("1,2", "1,3"));
            Places.write(actions, Places.read(fix));
            assertThat(restate(List.of("--actions", fix)).lines())
                    .contains("2025-06-04,TREES," + wrong + ","
                            + closes(Outcome.of("calc", folder)).get("2025-06-04,TREES"));

            Path file = scratch.resolve("correction");
            assertThat(restate(List.of("--drop", commit), "--correction", file).lines())
                    .contains("2025-06-04,TREES," + wrong + "," + right);
            long correction = sendInPieces(sequencer, CommandKind.CORRECT, CorrectionFile.read(file));
            assertThat(restate(List.of("--drop", correction)).lines())
                    .contains("2025-06-04,TREES," + right + "," + wrong);
        });
    }

    /** Returns the number of the commit. */
    private static long sendInPieces(Sequencer sequencer, CommandKind kind, List<byte[]> inputs) {
        for (OperatorCommand command : CommandPieces.split(
                new OperatorCommand(1, kind, "test", "why", "", null, 0, false, false, inputs), "t")) {
            sequencer.control(command);
            sequencer.process();
        }
        return sequencer.engine().inputCount();
    }

    @Test
    void aContractMayGoByItsShortSymbol() {
        Outcome.of("calc", Places.rulebooks(scratch.resolve("folder")), "--journal", journal())
                .lines();
        Places.write(scratch.resolve("full.csv"), "date,symbol,price\n2023-12-18,ESH2024,4000\n");
        Places.write(scratch.resolve("short.csv"), "date,symbol,price\n2023-12-18,ESH4,4000\n");

        assertThat(restate(List.of("--closes", scratch.resolve("short.csv"))).lines())
                .hasSizeGreaterThan(1)
                .isEqualTo(restate(List.of("--closes", scratch.resolve("full.csv")))
                        .lines());
    }

    /** Gives a test a core with a journal, and the inputs of a folder to play into it. */
    private void live(Path folder, BiConsumer<Sequencer, JournalCursor> test) {
        Outcome.of("calc", folder, "--journal", scratch.resolve("script")).lines();
        try (JournalWriter writer = JournalWriter.open(journal());
                JournalCursor script = JournalCursor.open(scratch.resolve("script"), mark -> false)) {
            test.accept(new Sequencer(writer, (buffer, offset, length) -> {}, Engine::new), script);
        }
    }

    @Test
    void slipsAreNamed() {
        Outcome.of("calc", Places.example("first"), "--journal", journal()).lines();
        Path fix = scratch.resolve("fix.csv");

        Places.write(fix, "date,symbol,price\n2025-06-03,ALDR,51\n");
        assertThat(restate(List.of("--closes", fix)).err()).contains("no instrument \"ALDR\"", "did you mean ALDER?");
        Places.write(fix, "date,symbol,price\n2025-06-03,ALDER,-51\n");
        assertThat(restate(List.of("--closes", fix)).refusal()).contains("refuses", "ALDER");
        Places.write(fix, "date,symbol,price\n2025-06-03,ALDER,fifty\n");
        assertThat(restate(List.of("--closes", fix)).refusal()).contains("fix.csv:2");
        assertThat(restate(List.of("--drop", 999_999)).refusal()).contains("cannot be dropped");
        assertThat(restate(List.of("--drop", 9), "--journal", journal()).refusal())
                .contains("a journal here already");
        assertThat(Outcome.of("ctl", "correct", fix, "--reason", "x").refusal()).contains("not a correction");
    }

    private Path journal() {
        return scratch.resolve("journal");
    }

    private Outcome restate(List<Object> options, Object... more) {
        return Outcome.of(Stream.of(List.of("restate", journal()), options, List.of(more))
                .flatMap(List::stream)
                .toArray());
    }

    private void correct(Sequencer sequencer, List<Object> options) {
        Path file = scratch.resolve("fix-" + sequencer.engine().inputCount());
        restate(options, "--correction", file).lines();
        send(sequencer, CommandKind.CORRECT, CorrectionFile.read(file));
    }

    private static void load(Sequencer sequencer, Path folder) {
        send(
                sequencer,
                CommandKind.LOAD,
                LoadRequest.read(folder, new ProblemReport(line -> {})).inputs());
    }

    private static void send(Sequencer sequencer, CommandKind kind, List<byte[]> inputs) {
        long refusals = sequencer.engine().refusalCount();
        sequencer.control(new OperatorCommand(1, kind, "test", "why", "", null, 0, false, false, inputs));
        sequencer.process();
        assertThat(sequencer.engine().refusalCount()).isEqualTo(refusals);
    }

    private static void play(JournalCursor script, Sequencer sequencer, String until) {
        while (sequencer.engine().timeNs()
                        < TimeUnit.SECONDS.toNanos(Instant.parse(until).getEpochSecond())
                && script.next()) {
            if (script.kind() == EntryKind.MARKET) {
                sequencer.market(script.buffer(), script.offset(), script.length());
            } else if (script.kind() == EntryKind.CONTROL) {
                sequencer.command(script.buffer(), script.offset(), script.length());
            }
            sequencer.process();
        }
    }

    /** Returns the levels by date and index, in their order. */
    private static Map<String, String> closes(Outcome calc) {
        Map<String, String> levels = new LinkedHashMap<>();
        calc.lines().stream()
                .skip(1)
                .map(row -> row.split(",", -1))
                .forEach(row -> levels.put(row[0] + "," + row[1], row[2]));
        return levels;
    }
}
