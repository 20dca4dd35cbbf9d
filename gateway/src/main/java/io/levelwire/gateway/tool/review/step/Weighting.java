package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.gateway.tool.review.expression.Expression;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Weights by one measure or by a blend of several. Where {@link GroupQuotas} have been assigned, each group is weighted
 * within its share.
 */
public record Weighting(List<Factor> factors) implements ReviewStep {
    public record Factor(Expression by, BigDecimal part) {}

    public Weighting {
        require(
                DecimalMath.sum(factors, Factor::part).compareTo(BigDecimal.ONE) == 0
                        && factors.stream().allMatch(factor -> factor.part().signum() > 0),
                "the parts of the factors must be above zero and sum to 1");
    }

    @Override
    public void apply(Universe universe, String rule) {
        Map<Candidate, List<BigDecimal>> measures = universe.each(candidate ->
                factors.stream().map(factor -> measure(candidate, factor)).toList());
        require(!measures.isEmpty(), "no candidate is selected");
        Map<Optional<Candidate.Quota>, List<Candidate>> groups = measures.keySet().stream()
                .collect(Collectors.groupingBy(
                        candidate -> Optional.ofNullable(candidate.quota), LinkedHashMap::new, Collectors.toList()));
        universe.all().stream()
                .flatMap(candidate -> Stream.ofNullable(candidate.quota))
                .forEach(quota -> require(
                        groups.containsKey(Optional.of(quota)),
                        "no constituent of " + quota.group()
                                + " is left to weight, so its share of the index has no constituent"));
        groups.forEach((quota, constituents) -> {
            constituents.forEach(constituent -> constituent.weight = BigDecimal.ZERO);
            for (Factor factor : factors) {
                Function<Candidate, BigDecimal> measure =
                        constituent -> requireNonNull(measures.get(constituent)).get(factors.indexOf(factor));
                BigDecimal total = DecimalMath.sum(constituents, measure);
                require(total.signum() > 0, factor.by() + " is zero for every constituent");
                BigDecimal scale = over(times(factor.part(), share(quota)), total);
                constituents.forEach(constituent ->
                        constituent.weight = plus(constituent.weight, times(measure.apply(constituent), scale)));
            }
        });
        universe.in().stream()
                .filter(constituent -> constituent.weight.signum() == 0)
                .forEach(constituent -> constituent.leave(rule + " gives it no weight"));
    }

    private static BigDecimal measure(Candidate candidate, Factor factor) {
        BigDecimal value = candidate.number(factor.by());
        if (value.signum() < 0) {
            throw candidate.fault(factor.by() + " is below zero");
        }
        return value;
    }

    private static BigDecimal share(Optional<Candidate.Quota> quota) {
        return quota.map(Candidate.Quota::share).orElse(BigDecimal.ONE);
    }
}
