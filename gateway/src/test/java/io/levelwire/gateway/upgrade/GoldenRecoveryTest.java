package io.levelwire.gateway.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Today's {@code run} goes on from the release's journals, and publishes what the release did on the same ticks. */
@SlowTest
class GoldenRecoveryTest {
    static final String PROFILE = """
            pin = false
            warm_up = false
            console = false
            term_mib = 1
            idle = "nap"
            driver_idle = "nap"
            """;
    private static final int PORTS_PER_NODE = 6;

    @TempDir
    Path scratch;

    private Path profile;

    @BeforeEach
    void writeProfile() {
        profile = scratch.resolve("profile.toml");
        Places.write(profile, PROFILE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"equity", "derived", "large-cycle", "killed", "skipped-input"})
    void goesOnInFeedTime(String name) throws IOException {
        GoldenFiles golden = goOn(name);

        // The latest rules flag the prices from before the restart, which the release left live.
        List<String> unflagged = newLevels(golden, golden.journal()).stream()
                .map(level -> level.replace(" indicative outage", " live -")
                        .replace("close outage", "close -")
                        .replace(" outage", ""))
                .toList();
        assertThat(releaseLevels(golden))
                .isNotEmpty()
                // They also put a TWAP index's preliminary close on its means, which the release had on the last
                // trades.
                .filteredOn(level -> !(level.startsWith("ES-TWAP ") && level.contains(" preliminary-close ")))
                .filteredOn(Predicate.not(new HashSet<>(unflagged)::contains))
                .isEmpty();
        assertReplays(golden.journal());
    }

    @ParameterizedTest
    @ValueSource(strings = {"equity", "derived", "large-cycle", "killed", "skipped-input"})
    void goesOnAsTheReleaseDidUnderItsRules(String name) throws IOException {
        GoldenFiles golden = goOn(name, "--keep-rules");

        assertWentOnAsTheReleaseDid(golden, golden.journal());
    }

    @Test
    void keptRulesLeaveOutputsAndSnapshotsAsTheReleaseWritesThem() throws IOException {
        GoldenFiles golden = GoldenFiles.unpack("equity", scratch);
        try (Child appliance = run(golden, golden.journal(), "aeron", "--keep-rules")) {
            appliance.awaitErr("Ready");
            feed(golden.moreTicks(), "--finish");
            assertStopsCleanly(appliance);
        }
        assertWentOnAsTheReleaseDid(golden, golden.journal());
        assertThat(GoldenFiles.schemaVersions(golden.journal(), EntryKind.OUTPUT))
                .containsExactly(0);
        Path snapshot = Path.of(Outcome.of("snapshot", golden.journal()).lines().get(0));
        assertThat(new StateReader(GoldenFiles.stateOf(snapshot)).integer())
                .as("the state's format")
                .isEqualTo(1);
    }

    /** The levels depend on the day on which this runs, so it checks that the ticks are journaled and not refused. */
    @Test
    void goesOnInWallTime() throws IOException {
        GoldenFiles golden = GoldenFiles.unpack("wall-time", scratch);
        Places.write(golden.moreTicks(), "time,symbol,last\n" + Instant.now() + ",ALDER,61.25\n");

        try (Child appliance = run(golden, golden.journal(), "aeron", "--max-jump", "0s")) {
            appliance.awaitErr("Ready");
            feed(golden.moreTicks());
            assertStopsCleanly(appliance);
        }

        assertThat(DumpRecord.dump(golden.journal(), "--kind", "trade"))
                .map(trade -> trade.field("price"))
                .hasSizeGreaterThan(1)
                .endsWith("61.25");
        assertReplays(golden.journal());
    }

    @Test
    void aClusterGoesOnFromItsNodesDirectories() throws IOException {
        GoldenFiles golden = GoldenFiles.unpack("cluster", scratch);
        List<Path> journals = Stream.of("journal", "node-1", "node-2")
                .map(golden.root()::resolve)
                .toList();
        Places.write(profile, PROFILE + "cluster_timeout = \"3s\"\ncluster_nodes = " + freeAddresses(3) + "\n");

        try (Child first = run(golden, journals.get(0), "aeron-0", "--node", 0);
                Child second = run(golden, journals.get(1), "aeron-1", "--node", 1);
                Child third = run(golden, journals.get(2), "aeron-2", "--node", 2)) {
            List<Child> nodes = List.of(first, second, third);
            nodes.forEach(node -> node.awaitErr("Ready").awaitErr("Upgraded from " + EngineVersion.FIRST));
            feed(golden.moreTicks(), "--finish");
            int count = releaseLevels(golden).size();
            for (int i = 0; i < nodes.size(); i++) {
                Path journal = journals.get(i);
                nodes.get(i).awaitUntil(() -> newLevels(golden, journal).size() >= count);
            }
            nodes.forEach(GoldenRecoveryTest::assertStopsCleanly);
        }

        for (Path journal : journals) {
            assertWentOnAsTheReleaseDid(golden, journal);
            assertThat(DumpRecord.dump(journal, "--kind", "upgrade")).hasSize(1);
        }
    }

    private GoldenFiles goOn(String name, Object... options) throws IOException {
        GoldenFiles golden = GoldenFiles.unpack(name, scratch);
        try (Child appliance = run(golden, golden.journal(), "aeron", options)) {
            appliance.awaitErr("Ready");
            feed(golden.moreTicks(), "--finish");
            assertStopsCleanly(appliance);
        }
        return golden;
    }

    private Child run(GoldenFiles golden, Path journal, String driver, Object... options) throws IOException {
        Stream<Object> run = Stream.of("run", golden.folder(), "--journal", journal, "--seconds", 300);
        return new Child(scratch, wired(driver, run, options));
    }

    private void feed(Path ticks, Object... options) {
        Outcome.of(wired("aeron", Stream.of("feed", ticks, "--speed", "max", "--wait", 60), options))
                .lines();
    }

    private Object[] wired(String driver, Stream<Object> command, Object... options) {
        Stream<Object> wiring = Stream.of("--profile", profile, "--aeron-dir", scratch.resolve(driver));
        return Stream.concat(Stream.concat(command, Stream.of(options)), wiring).toArray();
    }

    private static void assertStopsCleanly(Child appliance) {
        Outcome stopped = appliance.stop();
        assertThat(stopped.err()).contains("Stopping after").doesNotContain("passed over");
    }

    private static void assertWentOnAsTheReleaseDid(GoldenFiles golden, Path journal) {
        assertThat(newLevels(golden, journal)).isNotEmpty().containsExactlyElementsOf(releaseLevels(golden));
        assertReplays(journal);
    }

    private static void assertReplays(Path journal) {
        assertThat(Outcome.of("replay", journal).lines().get(0)).endsWith("byte for byte.");
    }

    private static List<String> releaseLevels(GoldenFiles golden) {
        return sortedLevels(DumpRecord.parseAll(golden.printed("more-levels.jsonl")));
    }

    private static List<String> newLevels(GoldenFiles golden, Path journal) {
        return sortedLevels(
                DumpRecord.dump(journal, "--kind", "levels,index-close", "--outputs", firstNewOutput(golden) + "-"));
    }

    private static long firstNewOutput(GoldenFiles golden) {
        String outputs = golden.printed("replay.txt").replaceFirst("(?s).*journal's ([0-9,]+) outputs.*", "$1");
        return Long.parseLong(outputs.replace(",", "")) + 1;
    }

    /** New outputs may be numbered, batched and ordered differently. */
    private static List<String> sortedLevels(List<DumpRecord> records) {
        return records.stream().flatMap(DumpRecord::levels).sorted().toList();
    }

    private static List<String> freeAddresses(int nodes) {
        int first = ThreadLocalRandom.current()
                .ints(100, 21_000, 32_000)
                .filter(port ->
                        IntStream.range(port, port + nodes * PORTS_PER_NODE).allMatch(GoldenRecoveryTest::isFree))
                .findFirst()
                .orElseThrow();
        return IntStream.range(0, nodes)
                .mapToObj(node -> "\"127.0.0.1:" + (first + node * PORTS_PER_NODE) + '"')
                .toList();
    }

    private static boolean isFree(int port) {
        try {
            new DatagramSocket(port, InetAddress.getLoopbackAddress()).close();
            return true;
        } catch (SocketException taken) {
            return false;
        }
    }
}
