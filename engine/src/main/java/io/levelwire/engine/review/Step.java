package io.levelwire.engine.review;

import io.levelwire.engine.input.Refused;

/** One rule of a review. The steps run in order, each on the candidates that passed the earlier steps. */
public interface Step {
    /**
     * Applies the rule, or throws {@link Refused} or {@link BlankCell}.
     *
     * @param rule how reasons cite it, such as a section of the rulebook
     */
    void apply(Field universe, String rule);
}
