package io.levelwire.gateway.upgrade;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.levelwire.gateway.rig.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A line of {@code dump --format jsonl}: each value as it was printed, by its JSON pointer. */
public record DumpRecord(Map<String, String> values) {
    private static final JsonFactory JSON = new JsonFactory();

    public static List<DumpRecord> dump(Path journal, Object... options) {
        Stream<Object> command = Stream.concat(Stream.of("dump", journal, "--format", "jsonl"), Stream.of(options));
        return Outcome.of(command.toArray()).lines().stream()
                .map(DumpRecord::parse)
                .toList();
    }

    public static List<DumpRecord> parseAll(String lines) {
        return lines.lines().map(DumpRecord::parse).toList();
    }

    public static DumpRecord parse(String line) {
        Map<String, String> values = new LinkedHashMap<>();
        try (JsonParser parser = JSON.createParser(line)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()) {
                    values.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new DumpRecord(values);
    }

    public String kind() {
        return values.get("/kind");
    }

    String time() {
        return values.get("/time");
    }

    long input() {
        return Long.parseLong(values.get("/input"));
    }

    /** Returns a field of the message, or null. */
    public String field(String path) {
        return values.get("/message/" + path);
    }

    /** Returns every value of the message's fields of this name, in groups too. */
    public Stream<String> fields(String name) {
        return values.keySet().stream()
                .filter(path -> path.startsWith("/message/") && path.endsWith("/" + name))
                .map(values::get);
    }

    /** Returns each level in the message as its index, time, value, status and flags. */
    Stream<String> levels() {
        return values.keySet().stream()
                .filter(path -> path.endsWith("/level"))
                .map(path -> path.substring(0, path.length() - "level".length()))
                .map(entry -> String.join(
                        " ",
                        values.get(entry + "index"),
                        time(),
                        values.get(entry + "level"),
                        values.get(entry + "status"),
                        values.getOrDefault(entry + "flags", "-")));
    }
}
