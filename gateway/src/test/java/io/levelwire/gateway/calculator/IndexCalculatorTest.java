package io.levelwire.gateway.calculator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.load.FolderLoader;
import io.levelwire.gateway.load.HistoryCalculation;
import io.levelwire.gateway.sequencer.Sequencer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexCalculatorTest {
    private static final Path EXAMPLES = Path.of(System.getProperty("levelwire.home"), "examples");
    private static final Path FIRST = EXAMPLES.resolve("first");
    private static final long MORNING = ns("2025-06-05T10:01:00-04:00");

    @TempDir
    Path scratch;

    @Test
    void aBackTestOfEveryRulebookPublishesWhatCalcDoes() {
        Path rulebooks = EXAMPLES.resolve("rulebooks");
        List<Long> expected = new ArrayList<>();
        ProblemReport problems = new ProblemReport(line -> {});
        IndexFolder folder = IndexFolder.read(rulebooks, problems);
        try (Timeline timeline = folder.timeline(true, problems)) {
            new HistoryCalculation(folder, timeline, problems, recorder(expected)).run(null, () -> true);
        }
        List<Long> actual = new ArrayList<>();
        IndexCalculator calculator = IndexCalculator.atStart(rulebooks);
        assertThat(calculator.index("BDRX").level()).isNaN();
        calculator.listen(recorder(actual));
        calculator.playHistory();
        assertThat(expected).hasSizeGreaterThan(1000);
        assertThat(actual.equals(expected)).isTrue();
    }

    @Test
    void aHandleFollowsADayFromCloseToClose() {
        IndexCalculator calculator = IndexCalculator.atLastClose(FIRST);
        IndexHandle first = calculator.index("first");
        assertThat(first.scaledLevel()).isEqualTo(1008_00);
        assertThat(first.status()).isEqualTo(Status.CLOSE);
        calculator.trade(MORNING, "ALDER", 52);
        assertThat(first.level()).isCloseTo(1013, within(1e-9));
        assertThat(first.status()).isEqualTo(Status.INDICATIVE);
        assertThat(first.flags()).isEqualTo(Flags.CARRIED);
        calculator.trade(MORNING, "BIRCH", 19);
        calculator.trade(MORNING, "CEDAR", 20);
        assertThat(first.status()).isEqualTo(Status.LIVE);
        assertThat(first.weights())
                .contains(new ConstituentWeight("ALDER", 1e6, 52, 1, 520, 0.52))
                .hasSize(3);
        calculator.closes(
                LocalDate.of(2025, 6, 5),
                Map.of("ALDER", new BigDecimal("53"), "BIRCH", new BigDecimal("19"), "CEDAR", new BigDecimal("20")));
        calculator.advanceTo(ns("2025-06-05T16:00:01-04:00"));
        assertThat(first.scaledLevel()).isEqualTo(1010_00);
        assertThat(first.status()).isEqualTo(Status.CLOSE);
    }

    @Test
    void aScenarioChangesNoByteAndGivesWhatTheTickThenDoesForEveryType() {
        IndexCalculator calculator = IndexCalculator.atStart(EXAMPLES.resolve("rulebooks"));
        long nowNs = ns("2023-12-22T11:00:00-05:00");
        calculator.advanceTo(nowNs);
        Set<String> moved = new HashSet<>();
        Map<String, Double> prices = new TreeMap<>(Map.of("USD/BRL", 5.4321));
        calculator
                .indices()
                .forEach(index -> index.weights().stream()
                        .limit(1)
                        .forEach(held -> prices.put(held.symbol(), Math.rint(held.price() * 1.03e6 + 7) / 1e6)));
        prices.forEach((symbol, price) -> {
            boolean isRate = Symbols.isCurrencyPair(symbol);
            byte[] before = calculator.engine().snapshot();
            Map<IndexHandle, Double> answers = new LinkedHashMap<>();
            for (IndexHandle index : calculator.indices()) {
                if (isRate
                        ? index.id().matches("QUANTO|MVBRGE")
                        : index.status() != Status.CLOSE && index.status() != Status.NULL_VAL) {
                    answers.put(index, index.levelAt(symbol, price));
                    if (Math.abs(answers.get(index) - index.level()) > 1e-6) {
                        moved.add(index.id());
                    }
                }
            }
            assertThat(calculator.engine().snapshot()).isEqualTo(before);
            if (isRate) {
                calculator.fxRate(nowNs, symbol, price);
            } else {
                calculator.quote(nowNs, symbol, price, price);
                calculator.trade(nowNs, symbol, price);
            }
            answers.forEach((index, answer) -> assertThat(index.level())
                    .as(index.id() + " at " + symbol)
                    .isCloseTo(answer, within(1e-12 * answer)));
        });
        assertThat(moved)
                .contains(
                        "BDRX",
                        "SPXFP",
                        "SPXFTR",
                        "QUANTO-TR",
                        "KRW-HEDGED",
                        "SPXFP-2X",
                        "BDRX-INVERSE",
                        "SOLSDIV-LESS-5",
                        "SPXFTR-RISK-10",
                        "SP500FDP");
    }

    @Test
    void aScenarioRoundsItsPriceAsTheIndexDoes() throws IOException {
        copyFirst();
        Files.writeString(
                scratch.resolve("indices.toml"),
                Files.readString(FIRST.resolve("indices.toml")) + "price_decimals = 1\n");
        IndexCalculator calculator = IndexCalculator.atLastClose(scratch);
        double answer = calculator.index("FIRST-NET").levelAt("ALDER", 52.06);
        calculator.trade(MORNING, "ALDER", 52.06);
        assertThat(calculator.index("FIRST-NET").level()).isCloseTo(answer, within(1e-9));
    }

    @Test
    void theExampleInTheDocsIsTheOneThatIsBuiltAndRun() throws IOException {
        String block = Files.readString(EXAMPLES.resolveSibling("docs/guides/calculator.md"))
                .split("```java\n|```\n", -1)[1];
        assertThat(block.lines()).hasSize(10);
        assertThat(Files.readString(EXAMPLES.resolve("calculator/src/main/java/example/FirstLevels.java")))
                .containsIgnoringWhitespaces(block);
    }

    @Test
    void afterACloseAScenarioIsForTheNextOpen() {
        IndexCalculator calculator = IndexCalculator.atLastClose(FIRST);
        byte[] before = calculator.engine().snapshot();
        assertThat(calculator.index("FIRST").levelAt("alder", 52)).isCloseTo(1013, within(1e-9));
        assertThat(calculator.engine().snapshot()).isEqualTo(before);
    }

    @Test
    void aJournalInWallTimeAndSlicesGoesOnFromItsLastTick() {
        ProblemReport problems = new ProblemReport(line -> {});
        IndexFolder folder = IndexFolder.read(FIRST, problems);
        try (JournalWriter journal = JournalWriter.open(scratch);
                Timeline timeline = folder.timeline(false, problems)) {
            Sequencer sequencer = new Sequencer(journal, (buffer, offset, length) -> {}, Engine::new);
            FolderLoader loader = new FolderLoader(sequencer, MORNING, (refusal, text) -> problems.error(text));
            loader.start(folder, new Start(7, TimeSource.WALL).inSlices(1));
            timeline.sendAll(loader);
            loader.onHistory(MORNING);
            loader.finish();
            TickWriter writer = new TickWriter();
            sequencer.market(writer.buffer(), 0, writer.trade(MORNING, Symbols.key("ALDER"), 52_0000_0000L));
            sequencer.process();

            IndexCalculator calculator = IndexCalculator.fromJournal(scratch);
            assertThat(calculator.index("FIRST").scaledLevel()).isEqualTo(1013_00);
            List<String> published = new ArrayList<>();
            calculator.listen((index, trigger) -> published.add(index.id() + " " + trigger));
            calculator.trade(ns("2025-06-05T10:30:01-04:00"), "CEDAR", 20);
            assertThat(published).containsExactly("FIRST POINT", "FIRST-NET POINT");
            assertThat(calculator.index("FIRST").scaledLevel()).isEqualTo(1014_00);
        }
    }

    @Test
    void refusalsSayWhyAndChangeNoLevel() {
        IndexCalculator calculator = IndexCalculator.atLastClose(FIRST);
        calculator.trade(MORNING, "ALDER", 52);
        for (double price : new double[] {-1, Double.NaN, 1e30, -1e30, Double.NEGATIVE_INFINITY}) {
            assertRefused(() -> calculator.trade(MORNING, "ALDER", price), "below zero for a share");
        }
        assertRefused(() -> calculator.quote(MORNING, "ALDER", -1e30, 52), "beyond 10,000,000");
        assertRefused(() -> calculator.fxRate(MORNING, "USD/BRL", 0), "not above zero");
        assertRefused(() -> calculator.trade(MORNING / 1_000_000, "ALDER", 50), "give nanoseconds");
        assertRefused(
                () -> calculator.closes(LocalDate.of(2025, 6, 5), Map.of("USD/BRL", BigDecimal.ZERO)), "above zero");
        assertRefused(() -> calculator.index("FIRTS"), "FIRST");
        assertRefused(() -> calculator.index("FIRST").levelAt("ADLER", 50), "no instrument");
        assertRefused(() -> calculator.index("FIRST").levelAt("ALDER", Double.NaN), "out of range");
        assertRefused(() -> calculator.index("FIRST").levelAt("ALDER", -5), "from 0");
        assertRefused(calculator::playHistory, "atStart");
        assertRefused(() -> IndexCalculator.fromJournal(scratch), "no journal");
        assertRefused(() -> IndexCalculator.atStart(scratch), "indices.toml");
        assertThat(calculator.index("FIRST").scaledLevel()).isEqualTo(1013_00);
    }

    @Test
    void aRefusedActionStopsAnOpeningButNotABackTest() throws IOException {
        copyFirst();
        Files.writeString(scratch.resolve("actions.csv"), "date,symbol,type,amount\n2025-06-04,BIRCH,dividend,500\n");
        assertRefused(() -> IndexCalculator.atLastClose(scratch), "actions.csv:2");
        IndexCalculator calculator = IndexCalculator.atStart(scratch);
        calculator.playHistory();
        assertThat(calculator.problems()).anyMatch(line -> line.startsWith("error") && line.contains("BIRCH"));
    }

    @Test
    void aListenerCannotBreakAnInput() {
        IndexCalculator calculator = IndexCalculator.atLastClose(FIRST);
        calculator.listen((index, trigger) -> calculator.trade(MORNING, "BIRCH", 1));
        assertThatThrownBy(() -> calculator.trade(MORNING, "ALDER", 52)).hasMessageContaining("from its listener");
        calculator.trade(MORNING, "CEDAR", 20);
        assertThat(calculator.index("FIRST").scaledLevel()).isEqualTo(1014_00);
    }

    @Test
    void ticksCyclesAndReadsAllocateNothing() {
        IndexCalculator calculator = IndexCalculator.atLastClose(FIRST);
        IndexHandle first = calculator.index("FIRST");
        long[] sums = new long[2];
        calculator.listen((index, trigger) -> sums[0]++);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long nowNs = MORNING;
        long bytes = -1;
        for (int round = 0; round < 5 && bytes != 0; round++) {
            sums[0] = 0;
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int tick = 0; tick < 3600; tick++) {
                nowNs += 1_000_000_000;
                calculator.trade(nowNs, "ALDER", 50 + tick % 7);
                calculator.quote(nowNs, "BIRCH", 19, 20);
                calculator.fxRate(nowNs, "USD/BRL", 5);
                sums[1] += first.scaledLevel() + first.status().value() + first.flags();
            }
            bytes = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(bytes).isZero();
        assertThat(sums[0]).isEqualTo(4);
    }

    private void copyFirst() throws IOException {
        for (String file : List.of("indices.toml", "closes.csv", "compositions.csv", "instruments.csv")) {
            Files.copy(FIRST.resolve(file), scratch.resolve(file));
        }
    }

    private static void assertRefused(Runnable call, String words) {
        assertThatThrownBy(call::run).isInstanceOf(CalculatorException.class).hasMessageContaining(words);
    }

    private static LevelListener recorder(List<Long> levels) {
        return (index, trigger) ->
                levels.add(((index.timeNs() * 31 + index.id().hashCode()) * 31 + index.scaledLevel()) * 31
                        + index.flags() * 16L
                        + index.status().value());
    }

    private static long ns(String time) {
        return TimeUnit.SECONDS.toNanos(OffsetDateTime.parse(time).toEpochSecond());
    }
}
