package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.decimal.DecimalMath;
import java.math.BigDecimal;
import java.util.List;

/** Members keep their weights, and additions share the weight of the deletions equally. */
public record InheritedWeights() implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        List<Candidate> members = universe.in().stream()
                .filter(candidate -> candidate.membership().member())
                .toList();
        List<Candidate> additions = universe.in().stream()
                .filter(candidate -> !candidate.membership().member())
                .toList();
        require(!universe.in().isEmpty(), "no candidate is selected");
        BigDecimal kept = DecimalMath.sum(members, InheritedWeights::present);
        require(kept.signum() > 0 || !additions.isEmpty(), "the constituents have no weight");
        members.forEach(member -> member.weight = additions.isEmpty() ? over(present(member), kept) : present(member));
        for (Candidate newcomer : additions) {
            newcomer.weight = over(minus(BigDecimal.ONE, kept), BigDecimal.valueOf(additions.size()));
            newcomer.note(rule + ": an equal part of the removed constituents' weight");
        }
    }

    private static BigDecimal present(Candidate member) {
        BigDecimal weight = member.membership().weight();
        if (weight == null) {
            throw member.fault(
                    "its present weight is not known, because the folder has no close of the index up to the review");
        }
        return weight;
    }
}
