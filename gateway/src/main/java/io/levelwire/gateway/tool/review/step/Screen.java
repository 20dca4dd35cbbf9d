package io.levelwire.gateway.tool.review.step;

import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.ValueType;

/**
 * Excludes the candidates that fail a test.
 *
 * @param when which candidates it applies to
 * @param spares which of those that fail stay in the index, but outside the universe
 */
public record Screen(Expression keep, Expression when, Expression spares) implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        universe.each(candidate -> !candidate.meets(when) || candidate.meets(keep))
                .forEach((candidate, passes) -> {
                    if (!passes && candidate.meets(spares)) {
                        candidate.spared = true;
                    } else if (!passes) {
                        candidate.leave(rule + " needs " + keep + ", and " + candidate.values(keep, ValueType.FLAG));
                    }
                });
    }
}
