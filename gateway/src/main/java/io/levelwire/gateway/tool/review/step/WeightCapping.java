package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.tool.review.expression.Expression;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Caps the weights, and repeats until none is above its cap. An excess goes to the uncapped constituents of the same group
 * in proportion to their weights; what they cannot take goes to all the other uncapped constituents likewise.
 *
 * @param cap each constituent's cap
 * @param relaxed the caps to use instead if the first cannot sum to 1; null if there are none
 */
public record WeightCapping(Expression cap, @Nullable Expression relaxed) implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        Map<Candidate, BigDecimal> caps = caps(universe, cap);
        if (relaxed != null && !canBeMet(caps)) {
            caps = caps(universe, relaxed);
        }
        if (!canBeMet(caps)) {
            String values = caps.values().stream()
                    .map(Candidate::shown)
                    .distinct()
                    .sorted()
                    .collect(Collectors.joining(" or "));
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    caps.size() + " constituents with a cap of " + values + " cannot sum to 1");
        }
        Set<Candidate> capped = new HashSet<>();
        Collection<List<Candidate>> groups = caps.keySet().stream()
                .collect(Collectors.groupingBy(
                        constituent -> Optional.ofNullable(constituent.quota), LinkedHashMap::new, Collectors.toList()))
                .values();
        for (BigDecimal unplaced = BigDecimal.ONE; unplaced.signum() > 0; ) {
            unplaced = BigDecimal.ZERO;
            for (List<Candidate> group : groups) {
                unplaced = plus(unplaced, capWithin(group, caps, capped, rule));
            }
            spread(unplaced, caps.keySet(), capped);
        }
    }

    /** Caps one group, and returns the excess that it has no room for. */
    private static BigDecimal capWithin(
            List<Candidate> group, Map<Candidate, BigDecimal> caps, Set<Candidate> capped, String rule) {
        while (true) {
            BigDecimal excess = BigDecimal.ZERO;
            for (Candidate constituent : group) {
                BigDecimal limit = requireNonNull(caps.get(constituent));
                if (constituent.weight.compareTo(limit) > 0) {
                    constituent.note(rule + ": capped at " + Candidate.shown(limit));
                    excess = plus(excess, minus(constituent.weight, limit));
                    constituent.weight = limit;
                    capped.add(constituent);
                }
            }
            if (excess.signum() == 0 || !spread(excess, group, capped)) {
                return excess;
            }
        }
    }

    /** Distributes an excess among those constituents that are not capped, and tells whether there were any. */
    private static boolean spread(BigDecimal excess, Collection<Candidate> constituents, Set<Candidate> capped) {
        List<Candidate> free = constituents.stream()
                .filter(constituent -> !capped.contains(constituent))
                .toList();
        BigDecimal total = DecimalMath.sum(free, constituent -> constituent.weight);
        free.forEach(constituent ->
                constituent.weight = plus(constituent.weight, over(times(excess, constituent.weight), total)));
        return !free.isEmpty();
    }

    /** A blank cell always stops the review here, because the weights already include the constituent. */
    private static Map<Candidate, BigDecimal> caps(Universe universe, Expression expression) {
        Map<Candidate, BigDecimal> caps = new LinkedHashMap<>();
        universe.in().forEach(constituent -> caps.put(constituent, constituent.number(expression)));
        require(caps.values().stream().allMatch(limit -> limit.signum() > 0), "a cap must be above zero");
        return caps;
    }

    private static boolean canBeMet(Map<Candidate, BigDecimal> caps) {
        return DecimalMath.sum(caps.values(), Function.identity()).compareTo(BigDecimal.ONE) >= 0;
    }
}
