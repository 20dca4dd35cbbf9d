package io.levelwire.gateway.tool.restate;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.load.FolderLoader;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.sequencer.SnapshotStore;
import io.levelwire.gateway.tool.incident.BoundedReplay;
import io.levelwire.gateway.tool.incident.InclusiveRange;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The incident tools give the same on a journal whose close went in slices as on one whose close did not. */
class SlicedCloseToolsTest {
    private static final LocalDate DAY = LocalDate.parse("2025-06-03");
    private static final String LAST = "I5";

    @TempDir
    Path scratch;

    @BeforeEach
    void writeFolder() {
        Places.write(
                scratch.resolve("indices.toml"),
                IntStream.range(0, 6)
                        .mapToObj(
                                i -> "[[index]]\nid = 'I" + i
                                        + "'\ntype = 'equity'\nbasket = 'ALL'\nbase_date = 2025-06-02\nbase_level = 100\nclose = '17:00'\ncut_off = '1s'\n")
                        .collect(Collectors.joining()));
        Places.write(
                scratch.resolve("compositions.csv"),
                "date,basket,symbol,shares\n2025-06-02,ALL,X,1\n2025-06-02,ALL,Y,1\n");
        Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-06-02,X,50\n2025-06-02,Y,50\n");
        Places.write(scratch.resolve("fix.csv"), "date,symbol,price\n2025-06-03,Y,60\n");
    }

    /** The journal ends after so many slices of the cut-off, or for the last long after it. */
    @ParameterizedTest
    @ValueSource(ints = {0, 8, 12, 1000})
    void aMissingCloseIsRestatedAndCorrectedWhereverTheJournalEnds(int slices) {
        Path correction = scratch.resolve("correction");
        Path journal = journal(1, sequencer -> {
            slices(sequencer, slices);
            assertThat(sequencer.engine().owesSessionWork()).isEqualTo(slices < 1000);
            List<String> rows = Outcome.of(
                            "restate",
                            scratch.resolve("journal-1"),
                            "--closes",
                            scratch.resolve("fix.csv"),
                            "--correction",
                            correction)
                    .lines();
            assertThat(rows.subList(1, rows.size()))
                    .containsExactlyElementsOf(IntStream.range(0, 6)
                            .mapToObj(i -> "2025-06-03,I" + i + ",102.00,112.00")
                            .toList());
            sequencer.control(new OperatorCommand(
                    1,
                    CommandKind.CORRECT,
                    "ann",
                    "a test",
                    "",
                    null,
                    0,
                    false,
                    false,
                    CorrectionFile.read(correction)));
            sequencer.process();
            slices(sequencer, 1000);
            assertThat(sequencer.engine().level(Symbols.key(LAST))).isEqualTo(112);
        });
        assertThat(Replay.of(journal).summary()).endsWith("byte for byte.");
    }

    @Test
    void explanationsAndABoundedReplayAgree() {
        Consumer<Sequencer> nextDay = sequencer -> {
            slices(sequencer, 12);
            new SnapshotStore(scratch.resolve("journal-1")).take(Long.MAX_VALUE, line -> {});
            slices(sequencer, 1000);
            trade(sequencer, "2025-06-04T00:00:00Z", 55);
            slices(sequencer, 1000);
            trade(sequencer, "2025-06-04T00:00:01Z", 56);
        };
        Path sliced = journal(1, nextDay);
        Path whole = journal(0, nextDay);
        for (List<String> question : List.of(
                List.of("--from", "2025-06-02", "--to", "2025-06-03"),
                List.of("--from", "2025-06-03", "--to", "2025-06-04T00:00:00"),
                List.of("--from", "2025-06-03T17:00:00", "--to", "2025-06-04T00:00:01"))) {
            assertThat(explain(sliced, question))
                    .as("%s", question)
                    .hasSizeGreaterThan(1)
                    .isEqualTo(explain(whole, question));
        }
        for (Path journal : List.of(sliced, whole)) {

            PublishedCloses closes = new PublishedCloses();
            try (Replay replay = Replay.openEarliest(journal)) {
                replay.listen(closes);
                new BoundedReplay(
                                replay,
                                new InclusiveRange(Long.MIN_VALUE, timeNs("2025-06-03T17:00:01Z")),
                                Long.MAX_VALUE)
                        .run();
            }
            assertThat(closes.closes.get(DAY)).hasSize(6);
        }
    }

    private static List<String> explain(Path journal, List<String> question) {
        return Outcome.of(Stream.concat(Stream.of("explain", journal, LAST), question.stream())
                        .toArray())
                .lines();
    }

    /** Writes a day as far as its cut-off, by which only X has a closing price, and goes on with a script. */
    private Path journal(int sliceLevels, Consumer<Sequencer> script) {
        ProblemReport problems = new ProblemReport(line -> {});
        IndexFolder folder = IndexFolder.read(scratch, problems);
        Path journal = scratch.resolve("journal-" + sliceLevels);
        try (JournalWriter writer = JournalWriter.open(journal);
                Timeline timeline = folder.timeline(false, problems)) {
            problems.stopOnErrors();
            Sequencer sequencer = new Sequencer(writer, (buffer, offset, length) -> {}, Engine::new);
            FolderLoader loader = new FolderLoader(sequencer, Long.MAX_VALUE, (refusal, text) -> problems.error(text));
            loader.start(folder, new Start(1, TimeSource.FEED).inSlices(sliceLevels));
            timeline.sendAll(loader);
            loader.finish();
            trade(sequencer, "2025-06-03T16:59:59Z", 51);
            trade(sequencer, "2025-06-03T17:00:00Z", 51);
            MessageCopy closes = MessageCopy.of(
                    new ClosingPrices(DAY, List.of(new ClosingPrices.Entry("X", BigDecimal.valueOf(52)))));
            sequencer.market(closes.buffer(), 0, closes.length());
            trade(sequencer, "2025-06-03T17:00:01Z", 51);
            script.accept(sequencer);
        }
        return journal;
    }

    private static void trade(Sequencer sequencer, String time, long price) {
        TickWriter writer = new TickWriter();
        sequencer.market(writer.buffer(), 0, writer.trade(timeNs(time), Symbols.key("X"), price * 100_000_000));
        sequencer.process();
    }

    private static void slices(Sequencer sequencer, int count) {
        for (int i = 0;
                i < count
                        && (sequencer.engine().owesLevels()
                                || sequencer.engine().owesSessionWork());
                i++) {
            sequencer.clock(sequencer.engine().timeNs(), true);
            sequencer.process();
        }
    }

    private static long timeNs(String time) {
        return TimeUnit.SECONDS.toNanos(Instant.parse(time).getEpochSecond());
    }
}
