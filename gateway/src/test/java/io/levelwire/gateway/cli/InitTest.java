package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InitTest {
    @TempDir
    Path scratch;

    static Stream<String> presets() {
        Path directory = Places.HOME.resolve("gateway/src/main/resources/io/levelwire/gateway/file/definition");
        return Stream.of("equity-presets.toml", "futures-presets.toml")
                .flatMap(file -> Places.read(directory.resolve(file)).lines())
                .filter(line -> line.matches("\\[[a-z0-9-]+]"))
                .map(line -> line.substring(1, line.length() - 1));
    }

    @ParameterizedTest
    @MethodSource("presets")
    void everyStarterRunsWithoutAWarning(String methodology) {
        Path folder = scratch.resolve("new");
        assertThat(Outcome.of("init", folder, "--methodology", methodology).lines())
                .isNotEmpty();

        Outcome calc = Outcome.of("calc", folder);

        assertThat(calc.err()).isEmpty();
        assertThat(calc.lines().stream()
                        .filter(line -> line.contains("MY-INDEX"))
                        .map(line -> line.split(",", -1)[2]))
                .hasSize(4)
                .doesNotHaveDuplicates();
    }

    @Test
    void overwritesNothing() {
        Places.write(scratch.resolve("closes.csv"), "mine");
        assertThat(Outcome.of("init", scratch, "--methodology", "b3-bdrx").refusal())
                .contains("exists already");
        assertThat(scratch.resolve("closes.csv")).hasContent("mine");
    }

    @Test
    void suggestsTheNearestMethodology() {
        assertThat(Outcome.of("init", scratch.resolve("new"), "--methodology", "b3-bdr")
                        .refusal())
                .contains("did you mean b3-bdrx");
        assertThat(scratch).isEmptyDirectory();
    }
}
