package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.ValueType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How an index is reviewed.
 *
 * @param cycles the first is the full review, which also serves an index that has no constituents yet
 * @param columns expressions for the values that the universe does not give
 * @param holdings by cycle; a cycle without one gives a composition by weight
 */
public record Methodology(
        List<ReviewCycle> cycles,
        List<Stage> stages,
        Map<String, Expression> columns,
        Map<String, SharesFromWeights> holdings) {
    /**
     * A step with the reviews that it applies to.
     *
     * @param expressions those that the step evaluates, with their types
     * @param cycles empty for all
     * @param from the first review date that it applies to
     * @param until the first review date that it no longer applies to
     */
    public record Stage(
            String rule,
            ReviewStep step,
            Map<Expression, ValueType> expressions,
            Set<String> cycles,
            LocalDate from,
            LocalDate until) {}

    /** Runs a review, which leaves each candidate with its weight and its reason. */
    public void run(Universe universe, String cycle, LocalDate date) {
        stagesOf(cycle, date).forEach(stage -> stage.step().apply(universe, stage.rule()));
        BigDecimal total = DecimalMath.sum(universe.in(), Candidate::weight);
        require(
                DecimalMath.same(BigDecimal.ONE, total),
                "the weights sum to " + Candidate.shown(total) + ": the last steps must weight what is selected");
    }

    /** Returns the stages of one review. */
    public List<Stage> stagesOf(String cycle, LocalDate date) {
        return stages.stream()
                .filter(stage -> (stage.cycles().isEmpty() || stage.cycles().contains(cycle))
                        && !date.isBefore(stage.from())
                        && date.isBefore(stage.until()))
                .toList();
    }
}
