package io.levelwire.gateway.tool.incident;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.sequencer.SnapshotStore;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A journal of 30,000 ticks, a second apart and one to a record, which is several steps of Chronicle's index. */
@SlowTest
class DumpTest {
    private static final int TICKS = 30_000;
    private static final long MIDNIGHT_NS =
            TimeUnit.SECONDS.toNanos(Instant.parse("2025-06-03T00:00:00Z").getEpochSecond());

    @TempDir
    static Path scratch;

    private static Path journal;
    private static List<String> whole;

    @BeforeAll
    static void write() {
        journal = scratch.resolve("journal");
        Places.write(
                scratch.resolve("indices.toml"),
                Stream.of("ONE", "TWO")
                        .map(
                                id -> "[[index]]\nid = \"" + id
                                        + "\"\nname = \"a \\\"b\\\" \\u202e\"\ntype = \"equity\"\ninterval = \"1min\"\nbase_date = 2025-06-02\nbase_level = 100\n")
                        .collect(Collectors.joining()));
        Places.write(
                scratch.resolve("compositions.csv"),
                "date,basket,symbol,shares\n2025-06-02,ONE,A,1\n2025-06-02,TWO,B,1\n");
        Places.write(
                scratch.resolve("closes.csv"),
                "date,symbol,price\n2025-06-02,A,100\n2025-06-02,B,100\n2025-06-03,A,100\n2025-06-03,B,100\n");
        Places.write(
                scratch.resolve("ticks.csv"),
                IntStream.range(0, TICKS)
                        .mapToObj(i -> Instant.ofEpochSecond(i, MIDNIGHT_NS) + (i % 2 == 0 ? ",A," : ",B,")
                                + (100 + i % 7) + "\n")
                        .collect(Collectors.joining("", "time,symbol,last\n", "")));
        Outcome.of("calc", scratch, "--journal", journal).lines();
        whole = Outcome.of("dump", journal).lines();
    }

    @Test
    void aSearchFindsWhatReadingFromTheStartDoes() {
        Random random = Seeds.random();
        for (int i = 0; i < 20; i++) {
            int first = 20 + random.nextInt(TICKS - 200);
            int last = first + random.nextInt(130);
            String from = Instant.ofEpochSecond(first, MIDNIGHT_NS).toString();
            String to = Instant.ofEpochSecond(last, MIDNIGHT_NS).toString();

            assertThat(dump("--sequence", first + "-" + last))
                    .isEqualTo(where(words -> isBetween(words[words[1].equals("in") ? 2 : 4], first, last)));
            assertThat(dump("--outputs", first / 60 + "-" + last / 60))
                    .isEqualTo(where(words -> words[1].equals("out") && isBetween(words[2], first / 60, last / 60)));
            assertThat(dump("--from", from, "--to", to))
                    .isEqualTo(where(
                            words -> words[0].compareTo(from.replace("Z", "")) >= 0 && words[0].compareTo(to) <= 0));
        }
    }

    @Test
    void theToolsDoNotReadFromTheStartOrChangeAnything() throws IOException {
        Path copy = scratch.resolve("copy");
        Outcome.of("calc", scratch, "--journal", copy).lines();
        new SnapshotStore(copy).take(20_000, line -> {});
        try (Stream<Path> files = Files.list(copy);
                RandomAccessFile queue = new RandomAccessFile(
                        files.filter(file -> file.toString().endsWith(".cq4"))
                                .findFirst()
                                .orElseThrow()
                                .toFile(),
                        "rw")) {
            queue.seek(200_000);
            queue.write(new byte[] {1, 2, 3, 4, 5, 6, 7, 8});
        }
        Path fix = scratch.resolve("late-fix.txt");
        Places.write(fix, "time,symbol,last\n2025-06-03T08:00:00Z,A,99\n");
        Map<Path, String> before = contents(copy);

        assertThat(Outcome.of("dump", copy).code()).isEqualTo(1);
        assertThat(Outcome.of("dump", copy, "--sequence", "25000").lines()).isEqualTo(dump("--sequence", "25000"));
        assertThat(Outcome.of("explain", copy, "ONE", "--at", "2025-06-03T08:00:01")
                        .lines())
                .contains("level    102.000000 USD");
        assertThat(Outcome.of("restate", copy, "--ticks", fix).lines()).hasSize(1);
        assertThat(Outcome.of("replay", copy, "--from", "2025-06-03T07:00")
                        .lines()
                        .get(0))
                .contains("after the snapshot at input 20,000");
        assertThat(contents(copy)).isEqualTo(before);
    }

    @Test
    void namesChooseMessagesAndTheirEntries() {
        assertThat(dump(
                        "--index",
                        "two",
                        "--instrument",
                        "b",
                        "--from",
                        "2025-06-03T00:00:59Z",
                        "--to",
                        "2025-06-03T00:01:00Z"))
                .satisfiesExactly(
                        trade -> assertThat(trade).endsWith("trade time=2025-06-03T00:00:59Z instrument=B price=103"),
                        levels -> assertThat(levels)
                                .contains("entries=[{index=TWO level=103.00 status=live")
                                .doesNotContain("ONE"));
        assertThat(Outcome.of("dump", journal, "--kind", "trades").refusal()).contains("did you mean trade?");
    }

    @Test
    void usersTextStaysText() {
        assertThat(dump("--kind", "directory").get(0)).contains("name=\"a \\\"b\\\" \\u202e\"");
        assertThat(dump("--kind", "directory", "--format", "jsonl").get(0))
                .contains("\"direction\":\"out\",\"sequence\":1,", "\"name\":\"a \\\"b\\\" ");
    }

    @Test
    void aReplayStopsWhereItIsTold() {
        assertThat(Outcome.of("replay", journal, "--to-sequence", 500).lines().get(0))
                .startsWith("ok: 500 inputs");
        assertThat(Replay.of(journal).engine().inputCount()).isGreaterThan(TICKS);
        assertThat(Outcome.of("replay", journal, "--to", "2025-06-03T00:16:40Z")
                        .lines()
                        .get(0))
                .startsWith("ok: 1,0");
    }

    @Test
    void aDumpFollowsAWriter() {
        Path growing = scratch.resolve("growing");
        try (JournalWriter writer = JournalWriter.open(growing);
                JournalDump dump = new JournalDump(
                        growing,
                        new JournalDump.Filter(
                                InclusiveRange.ALL, InclusiveRange.ALL, InclusiveRange.ALL, List.of(), List.of()),
                        false,
                        line -> {})) {
            Sequencer sequencer = new Sequencer(writer, (buffer, offset, length) -> {}, Engine::new);
            assertThat(dump.next()).isNull();

            sequencer.control(new Start(1, TimeSource.FEED));
            sequencer.market(new UnsafeBuffer(new byte[] {1, 2, 3}), 0, 3);
            sequencer.process();

            assertThat(dump.next()).contains(" in 1 start run=1");
            assertThat(dump.next()).endsWith(" in 2 unreadable bytes=010203");
            assertThat(dump.next()).contains(" out 1 of 2 refusal reason=malformed");
            assertThat(dump.next()).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"max", "600"})
    void aSubscriberGetsTheRepublishedLevels(String speed) {
        Path aeron = scratch.resolve("aeron-" + speed);
        CompletableFuture<Outcome> replay = CompletableFuture.supplyAsync(
                () -> Outcome.of(
                        "replay",
                        journal,
                        "--from",
                        "2025-06-03T01:00Z",
                        "--to",
                        "2025-06-03T01:05Z",
                        "--publish",
                        "--speed",
                        speed,
                        "--aeron-dir",
                        aeron),
                task -> new Thread(task).start());

        List<String> heard = Outcome.of("watch", "--csv", "--aeron-dir", aeron, "--wait", 60, "--seconds", 60)
                .lines();

        assertThat(heard.subList(1, heard.size()))
                .hasSize(12)
                .isEqualTo(Outcome.of("calc", scratch, "--intraday").lines().stream()
                        .filter(row -> row.matches("2025-06-03T01:0[0-5].*"))
                        .toList());
        assertThat(replay.join().lines().get(0)).startsWith("ok:");
    }

    private static List<String> dump(Object... options) {
        return Outcome.of(Stream.concat(Stream.of("dump", journal), Stream.of(options))
                        .toArray())
                .lines();
    }

    private static List<String> where(Predicate<String[]> test) {
        return whole.stream().filter(line -> test.test(line.split(" ", 6))).toList();
    }

    private static boolean isBetween(String number, int first, int last) {
        return Long.parseLong(number) >= first && Long.parseLong(number) <= last;
    }

    private static Map<Path, String> contents(Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            return files.collect(Collectors.toMap(
                    file -> file,
                    file -> file.toFile().length() + " " + file.toFile().lastModified()));
        }
    }
}
