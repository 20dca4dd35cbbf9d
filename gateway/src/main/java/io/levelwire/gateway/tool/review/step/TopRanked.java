package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.gateway.tool.review.expression.Expression;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Selects the highest by a measure, with a buffer: a constituent stays while its rank is within the buffer, and the
 * remaining places go to the highest of the rest.
 */
public record TopRanked(Expression rank, int count, int buffer) implements ReviewStep {
    public TopRanked {
        require(count >= 1 && buffer >= count, "count must be at least 1, and buffer at least count");
    }

    @Override
    public void apply(Universe universe, String rule) {
        List<Candidate> ranked = universe.ranked(rank);
        Set<Candidate> staying = ranked.stream()
                .limit(buffer)
                .filter(Candidate::isConstituent)
                .limit(count)
                .collect(Collectors.toSet());
        int places = count - staying.size();
        for (int i = 0; i < ranked.size(); i++) {
            Candidate candidate = ranked.get(i);
            String ranking =
                    rule + ": rank " + (i + 1) + " by " + rank + " of " + Candidate.shown(candidate.number(rank));
            if (staying.contains(candidate)) {
                candidate.stay(ranking + ", and a constituent stays within " + buffer);
            } else if (!candidate.isConstituent() && places-- > 0) {
                candidate.stay(ranking + ", for one of " + count + " places");
            } else {
                candidate.leave(ranking
                        + (candidate.isConstituent() && i >= buffer
                                ? ", and a constituent must be within " + buffer
                                : ", and the " + count + " places are taken"));
            }
        }
        if (universe.in().size() < count) {
            universe.warnings()
                    .add(rule + ": only " + universe.in().size() + " candidates qualify for " + count + " places");
        }
    }
}
