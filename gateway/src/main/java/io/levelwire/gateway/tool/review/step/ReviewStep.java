package io.levelwire.gateway.tool.review.step;

import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.tool.review.expression.MissingValueException;

/** One rule of a review. The steps run in order, each on the candidates that passed the earlier steps. */
public interface ReviewStep {
    /**
     * Applies the rule, or throws {@link RefusalException} or {@link MissingValueException}.
     *
     * @param rule how reasons cite it, such as a section of the rulebook
     */
    void apply(Universe universe, String rule);
}
