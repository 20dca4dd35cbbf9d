package io.levelwire.gateway.tool.review.step;

import io.levelwire.gateway.tool.review.expression.Expression;
import io.levelwire.gateway.tool.review.expression.MissingValueException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;

/** The candidates of one review, in the order of their symbols, which breaks every tie. */
public final class Universe {
    private final List<Candidate> all;
    private final Map<String, BigDecimal> groupSizes;
    private final Predicate<String> excludesBlanks;
    private final Set<String> blankColumns = new TreeSet<>();
    private final List<String> warnings = new ArrayList<>();

    /** The weight of the constituents that must leave because the universe does not list them. */
    final BigDecimal unlistedWeight;

    /** Set by a step that finds nothing to change. */
    boolean unchanged;

    /**
     * Sorts the candidates by symbol.
     *
     * @param groupSizes the figures by which {@link GroupQuotas} divides the index, such as each sector's GDP; else empty
     * @param excludesBlanks for which columns a candidate without a value is left out, rather than stopping the review
     */
    public Universe(
            List<Candidate> candidates,
            Map<String, BigDecimal> groupSizes,
            BigDecimal unlistedWeight,
            Predicate<String> excludesBlanks) {
        all = candidates.stream()
                .sorted(Comparator.comparing(Candidate::symbol))
                .toList();
        this.groupSizes = new TreeMap<>(groupSizes);
        this.unlistedWeight = unlistedWeight;
        this.excludesBlanks = excludesBlanks;
    }

    public List<String> warnings() {
        return warnings;
    }

    /** Returns the columns whose blank cells have excluded candidates. */
    public Set<String> blankColumns() {
        return blankColumns;
    }

    public boolean isUnchanged() {
        return unchanged;
    }

    /** Returns the candidates that have passed every step so far. */
    public List<Candidate> in() {
        return all.stream().filter(Candidate::isIn).toList();
    }

    List<Candidate> all() {
        return all;
    }

    Map<String, BigDecimal> groupSizes() {
        return groupSizes;
    }

    /** Evaluates a function for each remaining candidate. */
    <T> Map<Candidate, T> each(Function<Candidate, T> function) {
        Map<Candidate, T> results = new LinkedHashMap<>();
        for (Candidate candidate : in()) {
            valueOf(candidate, function).ifPresent(result -> results.put(candidate, result));
        }
        return results;
    }

    /** Evaluates a function for one candidate. A blank cell either excludes the candidate or stops the review. */
    <T> Optional<T> valueOf(Candidate candidate, Function<Candidate, T> function) {
        try {
            return Optional.of(function.apply(candidate));
        } catch (MissingValueException blank) {
            if (!excludesBlanks.test(blank.column)) {
                throw blank;
            }
            if (candidate.isIn()) {
                blankColumns.add(blank.column);
                candidate.leave(blank.column + " is blank");
            }
            return Optional.empty();
        }
    }

    /** Returns the remaining candidates, the highest score first. */
    List<Candidate> ranked(Expression by) {
        Map<Candidate, BigDecimal> scores = each(candidate -> candidate.number(by));
        return scores.entrySet().stream()
                .sorted(Map.Entry.<Candidate, BigDecimal>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }
}
