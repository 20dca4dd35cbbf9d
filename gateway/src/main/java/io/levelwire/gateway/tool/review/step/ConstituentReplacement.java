package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.gateway.tool.review.expression.Expression;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Replaces constituents between reviews, each by the highest newcomer of its group, which takes over its weight. The other
 * constituents keep theirs.
 *
 * @param leaves which constituents are replaced
 */
public record ConstituentReplacement(Expression leaves, Expression group, Expression rank) implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        require(universe.unlistedWeight.signum() == 0, "a replacement needs every constituent in the universe");
        List<Candidate> constituents =
                universe.in().stream().filter(Candidate::isConstituent).toList();
        Map<Candidate, BigDecimal> scores = new LinkedHashMap<>();
        Map<Candidate, String> groups = new HashMap<>();
        for (Candidate newcomer : universe.in()) {
            if (!newcomer.isConstituent()) {
                universe.valueOf(newcomer, candidate -> Map.entry(candidate.text(group), candidate.number(rank)))
                        .ifPresent(entry -> {
                            groups.put(newcomer, entry.getKey());
                            scores.put(newcomer, entry.getValue());
                        });
            }
        }
        constituents.forEach(constituent -> {
            constituent.weight = InheritedWeights.present(constituent);
            constituent.stay(rule + ": it keeps its weight");
        });
        // Of two that leave one group, the heavier gets the higher newcomer.
        for (Candidate leaver : constituents.stream()
                .filter(constituent -> constituent.meets(leaves))
                .sorted(Comparator.comparing(Candidate::weight).reversed())
                .toList()) {
            String name = leaver.text(group);
            Candidate successor = scores.keySet().stream()
                    .filter(newcomer -> name.equals(groups.get(newcomer)))
                    .min(Comparator.<Candidate, BigDecimal>comparing(scores::get)
                            .reversed()
                            .thenComparing(Candidate::symbol))
                    .orElseThrow(() ->
                            leaver.fault("no other candidate of " + group + " " + name + " is eligible to replace it"));
            scores.remove(successor);
            successor.weight = leaver.weight;
            successor.stay(rule + ": the next in " + name + " by " + rank + ", in place of " + leaver.symbol());
            leaver.leave(rule + ": replaced by " + successor.symbol());
        }
        scores.keySet().forEach(newcomer -> newcomer.leave(rule + ": no place is free for it"));
    }
}
