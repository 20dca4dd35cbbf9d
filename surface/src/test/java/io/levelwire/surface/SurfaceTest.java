package io.levelwire.surface;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Fails if something that {@code surface/released} lists is gone or has changed. At a release,
 * {@code -Dlevelwire.surface.record} adds what is new to the lists; it never takes anything out.
 */
class SurfaceTest {
    private static final Path RELEASED = Path.of(System.getProperty("levelwire.home"), "surface", "released");

    @TempDir
    Path scratch;

    @Test
    void codecsKeepTheirClassesAndMethods() throws IOException {
        check("codecs.txt", ClassSurface.read(ClassSurface.CODECS));
    }

    @Test
    void theCalculatorKeepsItsClassesAndMethods() throws IOException {
        check("calculator.txt", ClassSurface.read("io.levelwire.gateway.calculator"));
    }

    @Test
    void theSchemaKeepsItsIdsOffsetsAndEnumValues() throws Exception {
        check("schema.txt", SchemaSurface.read());
    }

    @Test
    void theCommandLineKeepsItsCommandsOptionsAndVerbs() throws IOException {
        check("commands.txt", CommandSurface.read());
    }

    @Test
    void tomlFilesKeepTheirKeysAndPresets() throws IOException {
        check("toml.txt", TomlSurface.read(scratch));
    }

    @Test
    void theConsoleKeepsItsRoutesAndMetrics() throws Exception {
        check("http.txt", HttpSurface.read(scratch));
    }

    private static void check(String list, Surface today) throws IOException {
        Path file = RELEASED.resolve(list);
        List<String> missing = Surface.read(file).missingFrom(today);
        assertThat(missing)
                .withFailMessage(
                        "A release had these (surface/released/%s), and they are gone or changed. Put them back:%n  %s",
                        list, String.join("\n  ", missing))
                .isEmpty();
        if (Boolean.getBoolean("levelwire.surface.record")) {
            today.write(file);
        }
    }
}
