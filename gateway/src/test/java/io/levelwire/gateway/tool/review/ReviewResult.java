package io.levelwire.gateway.tool.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.levelwire.gateway.rig.Outcome;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a review printed, by symbol. */
record ReviewResult(Map<String, BigDecimal> weights, Map<String, String> reasons, String err) {
    static ReviewResult of(Outcome outcome) {
        ReviewResult result = new ReviewResult(new TreeMap<>(), new TreeMap<>(), outcome.err());
        outcome.lines().stream().skip(1).map(line -> line.split(",", 3)).forEach(cells -> {
            result.weights.put(cells[0], new BigDecimal(cells[1]));
            result.reasons.put(cells[0], cells[2]);
        });
        return result;
    }

    List<String> selected() {
        return weights.keySet().stream().filter(symbol -> weight(symbol) > 0).toList();
    }

    double weight(String symbol) {
        return weights.get(symbol).doubleValue();
    }

    /** Checks that the candidate {@code IN} is selected, and that a rule leaves {@code OUT} out. */
    void isDividedBy(String rule) {
        assertThat(selected()).as(reasons.get("IN")).contains("IN").doesNotContain("OUT");
        assertThat(reasons.get("OUT")).contains(rule);
    }

    void weighs(String symbol, double expected) {
        assertThat(weight(symbol)).as(reasons.get(symbol)).isCloseTo(expected, within(1e-12));
    }
}
