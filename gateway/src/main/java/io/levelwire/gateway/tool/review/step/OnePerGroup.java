package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.tool.review.expression.Expression;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one candidate of each group, such as one share line of each company: the highest by a measure.
 *
 * @param margin by how much more a newcomer must score to replace a constituent; null if constituents have no advantage
 */
public record OnePerGroup(
        Expression group, Expression rank, @Nullable BigDecimal margin) implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        Map<Candidate, String> groups = universe.each(candidate -> candidate.text(group));
        Map<String, List<Candidate>> lines = universe.ranked(rank).stream()
                .collect(Collectors.groupingBy(
                        candidate -> requireNonNull(groups.get(candidate)), TreeMap::new, Collectors.toList()));
        lines.forEach((name, highestFirst) -> {
            Candidate chosen = choose(highestFirst);
            String edge = chosen == highestFirst.get(0)
                    ? ""
                    : " and is a constituent, which a newcomer must exceed by "
                            + Candidate.shown(requireNonNull(margin));
            highestFirst.stream()
                    .filter(line -> line != chosen)
                    .forEach(line -> line.leave(rule + " takes one of " + name + ": " + rank + " is "
                            + Candidate.shown(line.number(rank)) + ", while " + chosen.symbol() + " has "
                            + Candidate.shown(chosen.number(rank)) + edge));
        });
    }

    private Candidate choose(List<Candidate> highestFirst) {
        Candidate highest = highestFirst.get(0);
        if (margin == null) {
            return highest;
        }
        return highestFirst.stream()
                .filter(line -> line.isConstituent() || line.membership().inSibling())
                .findFirst()
                .filter(constituent ->
                        highest.number(rank).compareTo(times(constituent.number(rank), plus(BigDecimal.ONE, margin)))
                                < 0)
                .orElse(highest);
    }
}
