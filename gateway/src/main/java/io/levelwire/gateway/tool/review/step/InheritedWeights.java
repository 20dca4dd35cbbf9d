package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.decimal.DecimalMath;
import java.math.BigDecimal;
import java.util.List;

/** Constituents keep their weights, and additions share the weight of the deletions equally. */
public record InheritedWeights() implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        List<Candidate> constituents =
                universe.in().stream().filter(Candidate::isConstituent).toList();
        List<Candidate> additions = universe.in().stream()
                .filter(candidate -> !candidate.isConstituent())
                .toList();
        require(!universe.in().isEmpty(), "no candidate is selected");
        BigDecimal kept = DecimalMath.sum(constituents, InheritedWeights::present);
        require(kept.signum() > 0 || !additions.isEmpty(), "the constituents have no weight");
        constituents.forEach(constituent ->
                constituent.weight = additions.isEmpty() ? over(present(constituent), kept) : present(constituent));
        for (Candidate newcomer : additions) {
            newcomer.weight = over(minus(BigDecimal.ONE, kept), BigDecimal.valueOf(additions.size()));
            newcomer.note(rule + ": an equal part of the removed constituents' weight");
        }
    }

    static BigDecimal present(Candidate constituent) {
        BigDecimal weight = constituent.membership().weight();
        if (weight == null) {
            throw constituent.fault(
                    "its present weight is not known, because the folder has no close of the index up to the review");
        }
        return weight;
    }
}
