package io.levelwire.gateway.cli;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Takes the simulated indices of {@code examples/reviews} from a universe file to levels across the rebalance. */
@SlowTest
class ReviewExampleTest {
    private record Holding(double indexShares, double price, double fx, double weight, String divisor) {
        double points() {
            return indexShares * price * fx / Double.parseDouble(divisor);
        }
    }

    @TempDir
    Path temp;

    private Path folder;

    @BeforeEach
    void copyTheExample() {
        folder = Places.copy(Places.example("reviews"), temp.resolve("folder"));
    }

    @Test
    void runsTheCommandOfTheHelpTextWithoutWarningsOrWrites() throws IOException {
        Map<Path, String> before = files();

        Outcome outcome = Outcome.of(
                "review", folder, "BDRX", "--date", "2025-04-30", "--universe", folder.resolve("universe-bdrx.csv"));

        assertThat(outcome.lines()).anyMatch(line -> line.startsWith("BDR01,0.2000000000000000,"));
        assertThat(outcome.err()).doesNotContain("warning");
        assertThat(files()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({
        "BDRX,     bdrx,          2025-04-30, 2025-05-02, 2025-05-05, BDR09 BDR10,                   BDR08",
        "EasyBZ15, easybz15,      2025-03-07, 2025-03-07, 2025-03-10, ADR06 ADR21,                   ADR07 ADR10",
        "MVBRDE,   marketvector,  2025-02-28, 2025-03-21, 2025-03-24, BR23 BR24,                     BR21 BR22",
        "MVBRGE,   marketvector,  2025-02-28, 2025-03-21, 2025-03-24, BR21 BR46 BR47,                BR45",
        "SOLSDIV,  superdividend, 2025-02-14, 2025-02-28, 2025-03-07, DIV13 DIV14 DIV16 DIV21 DIV22, DIV05 DIV07"
    })
    void changesMembersOnceAndWithoutAJump(
            String index, String universe, String date, String effective, String done, String added, String removed)
            throws IOException {
        NavigableMap<String, Double> unreviewed = levels(index, Outcome.of("calc", folder));

        Map<String, Double> weights = apply(index, date, universe);
        Map<Path, String> applied = files();
        assertThat(apply(index, date, universe)).isEqualTo(weights);
        assertThat(files()).isEqualTo(applied);

        NavigableMap<String, Double> levels = calc(index);
        Set<String> before = basket(index, effective, "closing").keySet();
        Set<String> after = basket(index, done, "opening").keySet();
        assertThat(after).isEqualTo(weights.keySet());
        assertThat(without(after, before)).containsExactlyInAnyOrder(added.split(" "));
        assertThat(without(before, after)).containsExactlyInAnyOrder(removed.split(" "));
        assertThat(levels.headMap(effective, true)).isEqualTo(unreviewed.headMap(effective, true));
        assertThat(levels.get(done)).isNotEqualTo(unreviewed.get(done));
        assertEachDayOpensAtTheLastClose(index, levels);
    }

    /** Each index has a constituent that splits two for one between the two days. */
    @ParameterizedTest
    @CsvSource({
        "BDRX,   bdrx,         2025-04-30, 2025-04-30, 2025-05-05, BDR02",
        "MVBRDE, marketvector, 2025-02-28, 2025-03-12, 2025-03-24, BR03"
    })
    void holdsTheReviewsWeightsAtTheWeightingDaysPricesDespiteASplit(
            String index, String universe, String date, String weightingDay, String firstDay, String split) {
        Map<String, Double> weights = apply(index, date, universe);
        calc(index);

        Map<String, Double> closes = rows(Places.read(folder.resolve("closes.csv"))
                        .lines())
                .filter(row -> row[0].equals(weightingDay))
                .collect(toMap(row -> row[1], row -> Double.valueOf(row[2])));
        closes.put(split, closes.get(split) / 2);
        Map<String, Double> values = new HashMap<>();
        basket(index, firstDay, "opening")
                .forEach((symbol, holding) -> values.put(symbol, holding.indexShares() * closes.get(symbol)));
        double total = values.values().stream().mapToDouble(Double::doubleValue).sum();
        assertThat(weights)
                .containsKey(split)
                .allSatisfy((symbol, weight) ->
                        assertThat(values.get(symbol) / total).isCloseTo(weight, within(1e-12)));
    }

    @ParameterizedTest
    @CsvSource({"MVBRDE, 'BR01,2025-05-30,9360000000,'", "MVBRGE, 'BR25,2025-05-30,713440000,'"})
    void keepsWeightsAndDivisorAtAJuneUpdate(String index, String updatedRow) {
        apply(index, "2025-02-28", "marketvector");
        NavigableMap<String, Double> withoutUpdate = levels(index, Outcome.of("calc", folder));

        apply(index, "2025-05-30", "marketvector-june");

        assertThat(folder.resolve("compositions-2025-06-20-" + index + ".csv"))
                .content()
                .contains(updatedRow);
        assertThat(calc(index)).isEqualTo(withoutUpdate);
        Map<String, Holding> before = basket(index, "2025-06-20", "closing");
        assertThat(basket(index, "2025-06-23", "opening"))
                .containsOnlyKeys(before.keySet())
                .allSatisfy((symbol, holding) -> {
                    assertThat(holding.weight()).isCloseTo(before.get(symbol).weight(), within(1e-12));
                    assertThat(holding.divisor()).isEqualTo(before.get(symbol).divisor());
                });
    }

    @Test
    void movesSuperDividendAFifthOfTheWayAtEachOfFiveCloses() {
        Map<String, Double> target = apply("SOLSDIV", "2025-02-14", "superdividend");
        calc("SOLSDIV");

        Map<String, Holding> start = basket("SOLSDIV", "2025-02-28", "closing");
        List<String> days = List.of("2025-03-03", "2025-03-04", "2025-03-05", "2025-03-06", "2025-03-07");
        for (String day : days) {
            double part = (days.indexOf(day) + 1) / 5.0;
            assertThat(basket("SOLSDIV", day, "opening")).isNotEmpty().allSatisfy((symbol, holding) -> {
                double from = start.containsKey(symbol) ? start.get(symbol).weight() : 0;
                assertThat(holding.weight())
                        .isCloseTo(from + part * (target.getOrDefault(symbol, 0.0) - from), within(1e-9));
            });
        }
    }

    @Test
    void givesALeaversWeightToItsReplacementBetweenAnnualReviews() {
        apply("SOLSDIV", "2025-02-14", "superdividend");
        Map<String, Double> weights = apply("SOLSDIV", "2025-05-16", "superdividend-may");

        assertEachDayOpensAtTheLastClose("SOLSDIV", calc("SOLSDIV"));
        assertThat(weights.get("DIV23"))
                .isCloseTo(
                        basket("SOLSDIV", "2025-05-16", "closing").get("DIV03").weight(), within(1e-12));
        assertThat(basket("SOLSDIV", "2025-06-09", "opening"))
                .containsKey("DIV23")
                .doesNotContainKey("DIV03");
    }

    private void assertEachDayOpensAtTheLastClose(String index, NavigableMap<String, Double> levels) {
        for (String day : levels.tailMap(levels.firstKey(), false).keySet()) {
            String previous = levels.lowerKey(day);
            assertThat(points(basket(index, day, "opening")))
                    .as(day)
                    .isCloseTo(points(basket(index, previous, "closing")), within(1e-8))
                    .isCloseTo(levels.get(previous), within(0.01));
        }
    }

    /** Applies a review, and returns the weights of those whom it selects. */
    private Map<String, Double> apply(String index, String date, String universe) {
        Path file = folder.resolve("universe-" + universe + ".csv");
        return rows(Outcome.of("review", folder, index, "--date", date, "--universe", file, "--apply").lines().stream())
                .filter(row -> Double.parseDouble(row[1]) > 0)
                .collect(toMap(row -> row[0], row -> Double.valueOf(row[1])));
    }

    /** Calculates the folder with its daily baskets, and returns one index's levels by date. */
    private NavigableMap<String, Double> calc(String index) {
        return levels(index, Outcome.of("calc", folder, "--constituents", temp.resolve("baskets")));
    }

    private static NavigableMap<String, Double> levels(String index, Outcome calc) {
        return new TreeMap<>(rows(calc.lines().stream())
                .filter(row -> row[1].equals(index))
                .collect(toMap(row -> row[0], row -> Double.valueOf(row[2]))));
    }

    private Map<String, Holding> basket(String index, String date, String side) {
        return rows(Places.read(temp.resolve("baskets").resolve(date + "-" + index + "-" + side + ".csv"))
                        .lines())
                .collect(toMap(
                        row -> row[2],
                        row -> new Holding(
                                Double.parseDouble(row[4]),
                                Double.parseDouble(row[5]),
                                Double.parseDouble(row[6]),
                                Double.parseDouble(row[7]),
                                row[8])));
    }

    private Map<Path, String> files() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.collect(toMap(file -> file, Places::read));
        }
    }

    private static Stream<String[]> rows(Stream<String> lines) {
        return lines.skip(1).map(line -> line.split(",", -1));
    }

    private static double points(Map<String, Holding> basket) {
        return basket.values().stream().mapToDouble(Holding::points).sum();
    }

    private static Set<String> without(Set<String> all, Set<String> some) {
        Set<String> rest = new HashSet<>(all);
        rest.removeAll(some);
        return rest;
    }
}
