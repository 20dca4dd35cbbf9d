package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.tool.review.expression.Expression;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Divides the candidates between two sibling indices by a score from 0 to 1, and keeps this index's part.
 *
 * <p>A newcomer goes to the upper index from {@code entry} on. A company that is in either stays there until the score
 * is more than {@code buffer} on the other side. Then, if one index is below its minimum, the nearest candidates move
 * to it.
 *
 * @param company ties share lines together, so that a new line inherits its company's side
 */
public record SiblingSplit(
        Expression score, Expression company, boolean upper, BigDecimal entry, BigDecimal buffer, int minimum)
        implements ReviewStep {
    @Override
    public void apply(Universe universe, String rule) {
        Map<Candidate, String> companies = universe.each(candidate -> candidate.text(company));
        Map<String, Boolean> wasUpper = new HashMap<>();
        for (Candidate line : universe.all()) {
            if (line.isConstituent() || line.membership().inSibling()) {
                universe.valueOf(line, candidate -> candidate.text(company))
                        .ifPresent(name -> wasUpper.putIfAbsent(name, line.isConstituent() == upper));
            }
        }
        List<Candidate> highestFirst = universe.ranked(score);
        require(
                highestFirst.size() >= 2 * minimum,
                "only " + highestFirst.size() + " companies are eligible, and each of the two indices needs "
                        + minimum);
        Map<Candidate, Boolean> isUpper = new HashMap<>();
        for (Candidate candidate : highestFirst) {
            BigDecimal value = candidate.number(score);
            if (!InputFields.isFraction(value)) {
                throw candidate.fault(score + " is " + Candidate.shown(value) + ", and must be from 0 to 1");
            }
            Boolean was = wasUpper.get(companies.get(candidate));
            BigDecimal threshold = was == null ? entry : was ? minus(entry, buffer) : plus(entry, buffer);
            isUpper.put(
                    candidate,
                    Boolean.FALSE.equals(was) ? value.compareTo(threshold) > 0 : value.compareTo(threshold) >= 0);
            candidate.stay(
                    rule + ": " + score + " is " + Candidate.shown(value) + ", against " + Candidate.shown(threshold)
                            + (was == null ? " for a newcomer" : " for a constituent of either index"));
        }
        List<Candidate> lowestFirst = highestFirst.stream()
                .sorted(Comparator.<Candidate, BigDecimal>comparing(candidate -> candidate.number(score))
                        .thenComparing(Candidate::symbol))
                .toList();
        fill(true, highestFirst, isUpper);
        fill(false, lowestFirst, isUpper);
        highestFirst.stream()
                .filter(candidate -> isUpper.getOrDefault(candidate, false) != upper)
                .forEach(candidate -> candidate.leave(candidate.reason() + "; so it is in the other index"));
    }

    private void fill(boolean side, List<Candidate> nearestFirst, Map<Candidate, Boolean> isUpper) {
        long shortfall = minimum
                - isUpper.values().stream().filter(value -> value == side).count();
        for (Candidate moved : nearestFirst.stream()
                .filter(candidate -> isUpper.getOrDefault(candidate, false) != side)
                .limit(Math.max(0, shortfall))
                .toList()) {
            isUpper.put(moved, side);
            moved.note("moved over, so that each index has " + minimum);
        }
    }
}
