package io.levelwire.gateway.tool.review.step;

import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.ValueType;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A review between reconstitutions, in which only constituents that fail a test can be removed. Those that may compete are
 * ranked with the newcomers from the top of the universe, for the places that the other constituents leave free. If that
 * would remove none, nothing changes, even in an index that has too few constituents.
 *
 * @param safe which constituents stay without being ranked
 * @param contends which of the others may compete to stay
 * @param buffer how high in the universe a newcomer must rank
 */
public record InterimReplacement(Expression safe, Expression contends, Expression rank, int count, int buffer)
        implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        Map<Candidate, Boolean> safety = universe.each(candidate -> candidate.isConstituent() && candidate.meets(safe));
        List<Candidate> ranked = universe.ranked(rank);
        Set<Candidate> top = ranked.stream()
                .filter(candidate -> !candidate.spared)
                .limit(buffer)
                .collect(Collectors.toSet());
        long places = count
                - ranked.stream()
                        .filter(candidate -> safety.getOrDefault(candidate, false))
                        .count();
        for (Candidate candidate : ranked) {
            boolean constituent = candidate.isConstituent();
            String ranking = rank + " of " + Candidate.shown(candidate.number(rank));
            if (safety.getOrDefault(candidate, false)) {
                candidate.stay(rule + ": it meets " + safe);
            } else if (constituent && !candidate.meets(contends)) {
                candidate.leave(rule + " needs " + safe + ", and " + candidate.values(safe, ValueType.FLAG));
            } else if (!constituent && !top.contains(candidate)) {
                candidate.leave(rule + ": its " + ranking + " is not among the top " + buffer);
            } else if (places-- > 0) {
                candidate.stay(rule + ": its " + ranking + " wins one of the free places of " + count);
            } else {
                candidate.leave(rule + ": its " + ranking + " wins no free place of " + count
                        + (constituent ? ", and " + candidate.values(safe, ValueType.FLAG) : ""));
            }
        }
        universe.unchanged = universe.unlistedWeight.signum() == 0
                && universe.all().stream().allMatch(candidate -> candidate.isIn() || !candidate.isConstituent());
        if (universe.unchanged) {
            universe.in().stream()
                    .filter(candidate -> !candidate.isConstituent())
                    .forEach(candidate -> candidate.leave(rule + ": no constituent leaves, so none is added"));
        }
    }
}
