package io.levelwire.engine.review;

import io.levelwire.engine.rule.Expression;
import io.levelwire.engine.rule.Kind;

/**
 * Excludes the candidates that fail a test.
 *
 * @param when which candidates it applies to
 * @param spares which of those that fail stay in the index, but outside the universe
 */
public record Screen(Expression keep, Expression when, Expression spares) implements Step {
    @Override
    public void apply(Field universe, String rule) {
        universe.each(candidate -> !candidate.meets(when) || candidate.meets(keep))
                .forEach((candidate, passes) -> {
                    if (!passes && candidate.meets(spares)) {
                        candidate.spared = true;
                    } else if (!passes) {
                        candidate.leave(rule + " needs " + keep + ", and " + candidate.values(keep, Kind.FLAG));
                    }
                });
    }
}
