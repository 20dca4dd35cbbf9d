package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.gateway.tool.review.expression.Expression;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Shares the places and the weight of an index among groups by their sizes, as EasyBZ15 does among sectors by GDP. Each
 * smaller group gets its share of the places, rounded half up and at least one; the largest gets the rest.
 */
public record GroupQuotas(Expression group, Expression rank, int count) implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        Map<String, BigDecimal> sizes = universe.groupSizes();
        require(
                !sizes.isEmpty() && sizes.values().stream().allMatch(size -> size.signum() > 0),
                "the size of each group must be above zero");
        BigDecimal total = DecimalMath.sum(sizes.values(), Function.identity());
        Map<Candidate, String> groups = universe.each(candidate -> candidate.text(group));
        groups.forEach((candidate, name) -> {
            if (!sizes.containsKey(name)) {
                throw candidate.fault(
                        group + " is " + name + ", which is none of " + String.join(", ", sizes.keySet()));
            }
        });
        List<Candidate> ranked = universe.ranked(rank);
        places(sizes, total).forEach((name, places) -> {
            List<Candidate> constituents = ranked.stream()
                    .filter(candidate -> name.equals(groups.get(candidate)))
                    .toList();
            require(
                    !constituents.isEmpty(),
                    "no candidate of " + group + " " + name
                            + " is eligible, so its share of the index has no constituent");
            if (constituents.size() < places) {
                universe.warnings()
                        .add(rule + ": " + name + " has " + places + " places, and only " + constituents.size()
                                + " eligible");
            }
            for (int i = 0; i < constituents.size(); i++) {
                Candidate candidate = constituents.get(i);
                String ranking = rule + ": rank " + (i + 1) + " in " + name + " by " + rank + " of "
                        + Candidate.shown(candidate.number(rank)) + ", for " + places + " places";
                if (i < places) {
                    candidate.stay(ranking);
                    candidate.quota = new Candidate.Quota(name, over(requireNonNull(sizes.get(name)), total));
                } else {
                    candidate.leave(ranking);
                }
            }
        });
    }

    private Map<String, Integer> places(Map<String, BigDecimal> sizes, BigDecimal total) {
        String largest =
                Collections.max(sizes.entrySet(), Map.Entry.comparingByValue()).getKey();
        Map<String, Integer> places = new TreeMap<>();
        sizes.forEach((name, size) -> places.put(
                name,
                name.equals(largest)
                        ? 0
                        : Math.max(
                                1,
                                size.multiply(BigDecimal.valueOf(count))
                                        .divide(total, 0, RoundingMode.HALF_UP)
                                        .intValue())));
        int rest = count - places.values().stream().mapToInt(Integer::intValue).sum();
        require(rest >= 1, count + " places are too few for " + sizes.size() + " groups");
        places.put(largest, rest);
        return places;
    }
}
