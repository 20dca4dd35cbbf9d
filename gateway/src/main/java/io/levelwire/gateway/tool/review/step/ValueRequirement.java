package io.levelwire.gateway.tool.review.step;

import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.ValueType;

/** Stops the review at an invalid value, such as a percentage where a fraction is needed. */
public record ValueRequirement(Expression that) implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        universe.each(candidate -> candidate.meets(that)).forEach((candidate, holds) -> {
            if (!holds) {
                throw candidate.fault(rule + " needs " + that + ", and " + candidate.values(that, ValueType.FLAG));
            }
        });
    }
}
