package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

class ReviewPropertiesTest {
    @Property(seed = "7", tries = 30, shrinking = ShrinkingMode.OFF)
    void weightsSumToOneRespectTheCapsAndIgnoreRowOrder(@ForAll("presets") String preset, @ForAll long seed)
            throws IOException {
        Random random = new Random(seed);
        Path folder = Files.createTempDirectory("review");
        try {
            ReviewFixture fixture = new ReviewFixture(folder, preset)
                    .append(
                            "gdp.csv",
                            "date,agriculture,industry,services",
                            "2025-02-14," + size(random) + "," + size(random) + ",500")
                    .add(
                            "S",
                            45 + random.nextInt(preset.equals(ReviewFixture.SOLACTIVE) ? 200 : 20),
                            i -> row(i, random));
            ReviewResult result = fixture.review("2025-02-14");
            Collections.shuffle(fixture.rows, random);

            assertThat(fixture.review("2025-02-14")).isEqualTo(result);
            assertThat(result.weights().values().stream().reduce(BigDecimal.ZERO, BigDecimal::add))
                    .isCloseTo(BigDecimal.ONE, within(new BigDecimal("1e-13")));
            fixture.rows.forEach(
                    row -> assertThat(result.weight(row.get("symbol"))).isBetween(0.0, cap(preset, row, result)));
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
    }

    @Provide
    Arbitrary<String> presets() {
        return Arbitraries.of(ReviewFixture.BDRX, ReviewFixture.EASY, ReviewFixture.DOMESTIC, ReviewFixture.SOLACTIVE);
    }

    private static double cap(String preset, Map<String, String> row, ReviewResult result) {
        return switch (preset) {
            case ReviewFixture.DOMESTIC -> Double.parseDouble(row.get("revenue_brazil")) < 0.5 ? 0.05 : 0.08;
            case ReviewFixture.SOLACTIVE -> 1.0 / result.selected().size() + 1e-15;
            default -> 0.2;
        };
    }

    private static String row(int number, Random random) {
        return "sector=" + List.of("agriculture", "industry", "services").get(number % 3)
                + " company_shares=" + size(random) + " shares=" + size(random) + " revenue_ttm=" + size(random)
                + " market_cap=" + size(random) + "000000000 adtv=" + size(random) + "0000000"
                + " revenue_brazil=0." + random.nextInt(10) + " dividends=" + (5 + random.nextInt(16));
    }

    /** Few values far apart, so that there are ties and very large candidates. */
    private static int size(Random random) {
        return 1 << random.nextInt(14);
    }
}
