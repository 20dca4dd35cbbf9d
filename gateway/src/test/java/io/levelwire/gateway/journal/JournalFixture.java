package io.levelwire.gateway.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import org.agrona.concurrent.UnsafeBuffer;

/** Writes, reads and alters small journals of text messages. */
final class JournalFixture {
    static final long DAY_MS = TimeUnit.DAYS.toMillis(1);

    private JournalFixture() {}

    static JournalWriter openOnDay(Path directory, int day) {
        return JournalWriter.open(directory, Durability.DEFAULT, () -> (20_000 + day) * DAY_MS);
    }

    static void add(JournalWriter writer, EntryKind kind, String text) {
        writer.add(kind, new UnsafeBuffer(text.getBytes(US_ASCII)), 0, text.length());
    }

    /** Commits each text as a record of its own. */
    static JournalWriter commit(JournalWriter writer, String... texts) {
        for (String text : texts) {
            add(writer, EntryKind.MARKET, text);
            writer.commit();
        }
        return writer;
    }

    /** Returns each remaining entry as "record kind text". */
    static List<String> drain(JournalReader reader) {
        List<String> entries = new ArrayList<>();
        while (reader.next()) {
            entries.add(reader.record() + " " + reader.kind() + " "
                    + reader.buffer().getStringWithoutLengthAscii(reader.offset(), reader.length()));
        }
        return entries;
    }

    static List<String> read(Path directory) {
        try (JournalReader reader = JournalReader.open(directory)) {
            return drain(reader);
        }
    }

    static List<String> read(Path directory, JournalPosition from) {
        try (JournalReader reader = JournalReader.open(directory, from)) {
            return drain(reader);
        }
    }

    static JournalPosition endPosition(Path directory) {
        try (JournalReader reader = JournalReader.open(directory)) {
            boolean more;
            do {
                more = reader.next();
            } while (more);
            return reader.position();
        }
    }

    /** Reads every document with a tailer of Chronicle's default settings, as its own tools do. Returns their count. */
    static int tailWithChronicle(Path directory) {
        try (SingleChronicleQueue queue =
                        SingleChronicleQueueBuilder.binary(directory).build();
                ExcerptTailer tailer = queue.createTailer()) {
            int documents = 0;
            while (tailer.readDocument(wire -> {})) {
                documents++;
            }
            return documents;
        }
    }

    static Path file(Path directory, int index) throws IOException {
        return new JournalDirectory(directory).queueFiles().get(index);
    }

    /** Returns where each record's document starts, and lastly where the next would, by Chronicle's framing alone. */
    static List<Integer> positions(Path file) throws IOException {
        ByteBuffer bytes = readBytes(file, 0, 1 << 20);
        List<Integer> positions = new ArrayList<>();
        int position = 0;
        for (int header; (header = bytes.getInt(position)) > 0; position += ((header & 0xFF_FFFF) + 7) & -4) {
            if (header < 1 << 30) {
                positions.add(position);
            }
        }
        positions.add(position);
        return positions;
    }

    static int end(Path file) throws IOException {
        List<Integer> positions = positions(file);
        return positions.get(positions.size() - 1);
    }

    static ByteBuffer readBytes(Path path, long position, int length) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            byte[] bytes = new byte[length];
            file.seek(position);
            file.readFully(bytes);
            return ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
        }
    }

    static void writeBytes(Path path, long position, byte... bytes) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.seek(position);
            file.write(bytes);
        }
    }

    static void resize(Path path, long length) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(length);
        }
    }

    /** Returns each file's name, size and time of change. */
    static List<String> listing(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(Path::toFile)
                    .map(file -> file.getName() + " " + file.length() + " " + file.lastModified())
                    .sorted()
                    .toList();
        }
    }
}
