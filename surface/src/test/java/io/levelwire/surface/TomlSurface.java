package io.levelwire.surface;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.tool.review.ReviewCheck;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The keys and words that the TOML readers take. A reader answers an unknown key or word with those that it knows, so this
 * puts one into a sample file at each marker in turn: {@code # keys of TABLE} on a line of its own, or {@code # words}
 * after a value.
 */
final class TomlSurface {
    private static final String UNKNOWN = "zzzzzzzzzzzz";
    private static final String KEYS_MARKER = "# keys of ";
    private static final String WORDS_MARKER = "# words";
    private static final Pattern KNOWN = Pattern.compile(
            UNKNOWN + ".*; (?:the keys here are|use one of|use) (.*?)(?:, or add .*)?$",
            Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);

    private TomlSurface() {}

    static Surface read(Path scratch) throws IOException {
        Surface surface = new Surface();
        probe(
                scratch.resolve("indices.toml"),
                (file, problems) -> ReviewCheck.checkRules(IndicesFile.read(file, problems), problems),
                surface);
        probe(scratch.resolve("profile.toml"), (file, problems) -> Profile.read(file.toString(), problems), surface);
        try (Stream<Path> files = Files.list(Profile.shippedDirectory())) {
            files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".toml"))
                    .map(name -> name.substring(0, name.lastIndexOf('.')))
                    .filter(name -> new ProblemReport(line -> {})
                            .attempt(() -> Profile.read(name, new ProblemReport(line -> {}))))
                    .forEach(name -> surface.add("shipped profiles", name));
        }
        return surface;
    }

    private static void probe(Path file, BiConsumer<Path, ProblemReport> reader, Surface surface) throws IOException {
        List<String> sample;
        try (InputStream in =
                TomlSurface.class.getResourceAsStream(file.getFileName().toString())) {
            sample = new String(in.readAllBytes(), UTF_8).lines().toList();
        }
        assertThat(problemsOf(file, sample, reader))
                .as("what a release took in %s is now refused", file.getFileName())
                .isEmpty();
        String table = "";
        for (int i = 0; i < sample.size(); i++) {
            String line = sample.get(i);
            List<String> changed = new ArrayList<>(sample);
            String owner;
            if (line.startsWith(KEYS_MARKER)) {
                table = file.getFileName() + ", " + line.substring(KEYS_MARKER.length());
                owner = table;
                changed.set(i, UNKNOWN + " = 1");
            } else if (line.endsWith(WORDS_MARKER)) {
                String key = line.substring(0, line.indexOf(' '));
                owner = table + ", words of " + key;
                changed.set(i, key + " = \"" + UNKNOWN + "\"");
            } else {
                continue;
            }
            for (String name : known(owner, problemsOf(file, changed, reader))) {
                surface.add(owner, name);
            }
        }
    }

    private static List<String> known(String owner, String problems) {
        Matcher known = KNOWN.matcher(problems);
        assertThat(known.find())
                .as("%s: the error should list what is known, but it is: %s", owner, problems)
                .isTrue();
        return List.of(known.group(1).split(", "));
    }

    private static String problemsOf(Path file, List<String> lines, BiConsumer<Path, ProblemReport> reader)
            throws IOException {
        Files.write(file, lines);
        List<String> said = new ArrayList<>();
        ProblemReport problems = new ProblemReport(said::add);
        problems.attempt(() -> reader.accept(file, problems));
        return String.join("\n", said);
    }
}
