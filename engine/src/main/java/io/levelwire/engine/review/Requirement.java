package io.levelwire.engine.review;

import io.levelwire.engine.rule.Expression;
import io.levelwire.engine.rule.Kind;

/** Stops the review at an invalid value, such as a percentage where a fraction is needed. */
public record Requirement(Expression that) implements Step {
    @Override
    public void apply(Field universe, String rule) {
        universe.each(candidate -> candidate.meets(that)).forEach((candidate, holds) -> {
            if (!holds) {
                throw candidate.fault(rule + " needs " + that + ", and " + candidate.values(that, Kind.FLAG));
            }
        });
    }
}
