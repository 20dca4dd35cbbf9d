package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** S&amp;P's published levels of indices that are outside its futures rulebook. */
class PublishedLevelsTest {
    @Test
    void theVixPresetFollowsFiveYearsOfLevels() {
        Path folder = Places.shared("suites/real-world/vix-futures");
        Map<String, Double> calculated = calculated(folder);

        assertThat(published(folder))
                .hasSize(1259)
                .allSatisfy((date, level) -> assertThat(calculated.get(date)).isCloseTo(level, within(level * 1e-7)));
    }

    @Test
    void riskControlAsAnExcessReturnGivesEachCloseToTheCent() {
        Path folder = Places.shared("suites/real-world/risk-control-5");

        assertThat(calculated(folder)).hasSize(34).isEqualTo(published(folder));
    }

    private static Map<String, Double> calculated(Path folder) {
        return levels(Outcome.of("calc", folder).lines().stream());
    }

    private static Map<String, Double> published(Path folder) {
        return levels(Places.read(folder.resolve("expected-some.csv")).lines());
    }

    private static Map<String, Double> levels(Stream<String> rows) {
        return rows.map(row -> row.split(",", -1))
                .filter(cells -> cells[1].equals("X"))
                .collect(Collectors.toMap(cells -> cells[0], cells -> Double.valueOf(cells[2])));
    }
}
