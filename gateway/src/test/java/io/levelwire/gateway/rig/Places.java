package io.levelwire.gateway.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files that tests start from. */
public final class Places {
    public static final Path HOME =
            Path.of(System.getProperty("levelwire.home")).normalize();

    private Places() {}

    public static Path example(String name) {
        return HOME.resolve("examples").resolve(name);
    }

    /** Returns a path among the acceptance cases and their data, or skips the test where a checkout has none. */
    public static Path shared(String path) {
        Path shared = Path.of(System.getProperty(
                "levelwire.shared", HOME.resolveSibling("shared").toString()));
        assumeTrue(Files.exists(shared.resolve(path)), "needs ../shared/" + path);
        return shared.resolve(path);
    }

    /** Copies a flat folder, so that a test can change it. */
    public static Path copy(Path from, Path to) {
        try (Stream<Path> files = Files.list(from)) {
            Files.createDirectories(to);
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.write(to.resolve(file.getFileName().toString()), Files.readAllBytes(file));
            }
            return to;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Copies the example of every rulebook, with a point each half hour, and its TWAP index as old as the others. */
    public static Path rulebooks(Path to) {
        Path definitions = copy(example("rulebooks"), to).resolve("indices.toml");
        write(
                definitions,
                read(definitions)
                        .replace("[[index]]", "[[index]]\ninterval = \"30min\"")
                        .replace("2023-12-21", "2023-11-27"));
        return to;
    }

    public static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void write(Path file, String text) {
        try {
            Files.writeString(file, text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Replaces the first occurrence of a text, which must be there. */
    public static void edit(Path file, String from, String to) {
        String text = read(file);
        assertThat(text).contains(from);
        write(file, text.replaceFirst(Pattern.quote(from), Matcher.quoteReplacement(to)));
    }
}
