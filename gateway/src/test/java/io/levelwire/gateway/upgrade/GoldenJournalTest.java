package io.levelwire.gateway.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's tools on the journals, snapshots and folders of the first release. */
class GoldenJournalTest {
    private static final String ALL = "io.levelwire.gateway.upgrade.GoldenFiles#names";
    private static final Pattern FIGURE = Pattern.compile("-?[0-9]+(\\.[0-9]+)?");

    @TempDir
    Path scratch;

    @ParameterizedTest
    @MethodSource(ALL)
    void replaysByteForByte(String name) {
        GoldenFiles golden = GoldenFiles.unpack(name, scratch);

        String summary = Outcome.of("replay", golden.journal()).lines().get(0);

        assertThat(summary).contains("byte for byte");
        assertThat(figures(summary)).isEqualTo(figures(golden.printed("replay.txt")));
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void replaysTheRestFromEachSnapshotOfTheRelease(String name) throws IOException {
        GoldenFiles golden = GoldenFiles.unpack(name, scratch);
        assertThat(golden.snapshots()).isNotEmpty();

        for (int i = golden.snapshots().size() - 1; i >= 0; i--) {
            Path newest = golden.snapshots().get(i);
            assertReplaysFrom(newest, golden);
            Files.delete(newest);
        }
    }

    /** Each is made from the one before, and holds the state that the release saved there, byte for byte. */
    @ParameterizedTest
    @MethodSource(ALL)
    void replaysTheRestFromSnapshotsTakenToday(String name) throws IOException {
        GoldenFiles golden = GoldenFiles.unpack(name, scratch);
        List<Path> places = golden.snapshots();
        Map<Path, byte[]> released = new HashMap<>();
        for (Path snapshot : places) {
            released.put(snapshot, GoldenFiles.stateOf(snapshot));
            Files.delete(snapshot);
        }

        for (Path place : places) {
            Outcome taken = Outcome.of("snapshot", golden.journal(), "--inputs", GoldenFiles.inputsOf(place));
            assertThat(taken.err()).isEmpty();
            Path snapshot = Path.of(taken.lines().get(0));
            assertThat(GoldenFiles.stateOf(snapshot))
                    .as("the state in %s", place)
                    .isEqualTo(released.get(place));
            assertReplaysFrom(snapshot, golden);
        }
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void toolsPrintTheFiguresThatTheReleasePrinted(String name) {
        GoldenFiles golden = GoldenFiles.unpack(name, scratch);
        List<String> commands = golden.printed("commands.txt").lines().toList();
        assertThat(commands).map(command -> command.split(" ", -1)[0]).contains("dump", "explain", "restate");

        for (int i = 0; i < commands.size(); i++) {
            String command = commands.get(i);
            List<String> then = golden.printed((i + 1) + ".txt").lines().toList();
            List<String> now = Outcome.of(Stream.of(command.split(" ", -1))
                            .map(word -> word.startsWith("./") ? golden.root().resolve(word) : word)
                            .toArray())
                    .lines();
            if (command.startsWith("dump")) {
                assertSameFields(command, now, then);
            } else if (command.contains(" --at ")) {
                assertSameFigures(command, now, then);
            } else {
                assertThat(now).as(command).containsExactlyElementsOf(then);
            }
        }
    }

    /** A snapshot that cannot be restored is only passed over, so the summary must name this one. */
    private static void assertReplaysFrom(Path snapshot, GoldenFiles golden) {
        long inputs = Long.parseLong(figures(golden.printed("replay.txt")).get(0));
        long seen = GoldenFiles.inputsOf(snapshot);

        Outcome replay = Outcome.of("replay", golden.journal(), "--from", "2099-01-01");

        assertThat(replay.err()).isEmpty();
        assertThat(replay.lines().get(0))
                .contains(
                        String.format(Locale.ROOT, " %,d inputs after the snapshot at input %,d ", inputs - seen, seen))
                .contains("byte for byte");
    }

    /** A later schema may add fields. */
    private static void assertSameFields(String command, List<String> now, List<String> then) {
        assertThat(now).as(command).hasSameSizeAs(then);
        for (int i = 0; i < then.size(); i++) {
            if (!now.get(i).equals(then.get(i))) {
                assertThat(DumpRecord.parse(now.get(i)).values())
                        .as(command)
                        .containsAllEntriesOf(DumpRecord.parse(then.get(i)).values());
            }
        }
    }

    /** A table for people may change its words, and gain rows and columns. */
    private static void assertSameFigures(String command, List<String> now, List<String> then) {
        assertThat(figures(String.join("\n", now))).as(command).containsSubsequence(figures(String.join("\n", then)));
    }

    private static List<String> figures(String text) {
        return FIGURE.matcher(text.replace(",", ""))
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
