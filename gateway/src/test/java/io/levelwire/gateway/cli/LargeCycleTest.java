package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LargeCycleTest {
    @TempDir
    Path scratch;

    @Test
    void aLargePointGoesOutInSlicesWithoutAFurtherTick() {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        String index =
                Places.read(scratch.resolve("indices.toml")).replace("\"tick\"", "\"1h\"") + "basket = \"ONE\"\n";
        Places.write(
                scratch.resolve("indices.toml"),
                IntStream.range(0, 3 * Startup.SLICE_LEVELS)
                        .mapToObj(i -> index.replace("id = \"ONE\"", "id = \"I" + i + "\""))
                        .collect(Collectors.joining()));
        try (Appliance appliance = fixture.start(new ArrayList<>())) {
            fixture.command(
                            "feed",
                            fixture.ticks("2025-06-03T00:59:00Z,A,101", "2025-06-03T01:00:00Z,A,102"),
                            "--speed",
                            "max")
                    .lines();
            await().atMost(ApplianceFixture.TIMEOUT)
                    .until(() -> Outcome.of("dump", fixture.journal(), "--kind", "levels")
                                    .lines()
                                    .size()
                            == 30);
            appliance.check();
        }

        List<String> messages =
                Outcome.of("dump", fixture.journal(), "--kind", "levels").lines();
        assertThat(messages)
                .allMatch(line -> line.startsWith("2025-06-03T01:00:00.000000000Z") && !line.contains("level=102"));
        assertThat(messages.stream()
                        .collect(Collectors.groupingBy(line -> line.split(" ", -1)[4], Collectors.counting()))
                        .values())
                .containsExactly(10L, 10L, 10L);
        assertThat(fixture.replay()).endsWith("byte for byte.");
    }
}
