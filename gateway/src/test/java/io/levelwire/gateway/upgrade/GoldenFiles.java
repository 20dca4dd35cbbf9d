package io.levelwire.gateway.upgrade;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.rig.Places;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** An unpacked copy of what release b04d3fe wrote in one scenario. The README beside the archives describes each. */
public record GoldenFiles(Path root) {
    private static final Path ARCHIVES = Places.HOME.resolve("gateway/src/test/resources/golden");

    public static List<String> names() {
        return List.of("equity", "derived", "large-cycle", "killed", "skipped-input", "wall-time", "cluster");
    }

    /** Unpacks into a new directory under a parent. It uses the system's tar, which keeps the queue files sparse. */
    public static GoldenFiles unpack(String name, Path parent) {
        try {
            Path root = Files.createTempDirectory(parent, name);
            Process tar = new ProcessBuilder(
                            "tar", "-xzf", ARCHIVES.resolve(name + ".tar.gz").toString(), "-C", root.toString())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(tar.getInputStream().readAllBytes(), UTF_8);
            assertThat(tar.onExit().join().exitValue()).as(output).isZero();
            return new GoldenFiles(root);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the journal; of a cluster, node 0's. */
    public Path journal() {
        return root.resolve("journal");
    }

    public Path folder() {
        return root.resolve("folder");
    }

    /** Returns a tick file that follows on from the journal's end. */
    public Path moreTicks() {
        return root.resolve("more-ticks.csv");
    }

    /** Returns the journal's snapshots, oldest first. */
    public List<Path> snapshots() {
        try (Stream<Path> files = Files.list(journal().resolve("snapshots"))) {
            return files.sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns something that the release printed, such as {@code replay.txt}. */
    public String printed(String file) {
        return Places.read(root.resolve("printed").resolve(file));
    }

    /** Returns how many inputs a snapshot has seen. */
    static long inputsOf(Path snapshot) {
        return Long.parseLong(snapshot.getFileName().toString().substring(0, 19));
    }

    /** Returns the engine's state in a snapshot: what lies between its journal position and its checksum. */
    static byte[] stateOf(Path snapshot) throws IOException {
        byte[] file = Files.readAllBytes(snapshot);
        int nameLength = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(Long.BYTES + Integer.BYTES);
        return Arrays.copyOfRange(file, 3 * Long.BYTES + 3 * Integer.BYTES + nameLength, file.length - Integer.BYTES);
    }

    /** Returns the versions in the headers of a journal's entries of one kind. */
    static Set<Integer> schemaVersions(Path journal, EntryKind kind) {
        Set<Integer> versions = new HashSet<>();
        try (JournalReader entries = JournalReader.open(journal)) {
            while (entries.next()) {
                if (entries.kind() == kind) {
                    versions.add(new MessageHeaderDecoder()
                            .wrap(entries.buffer(), entries.offset())
                            .version());
                }
            }
        }
        return versions;
    }
}
