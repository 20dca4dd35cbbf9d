package io.levelwire.engine.futures;

import static io.levelwire.engine.input.Refused.require;

import java.util.Comparator;
import java.util.List;

/**
 * When a position moves to the next contract.
 *
 * @param daysBefore the business days before the last trading day after whose close an equal part moves
 */
public record Roll(List<Integer> daysBefore) {
    private static final int MAX_DAYS = 60;

    public Roll {
        daysBefore = daysBefore.stream().sorted(Comparator.reverseOrder()).toList();
        require(
                !daysBefore.isEmpty()
                        && daysBefore.stream().allMatch(days -> days >= 0 && days <= MAX_DAYS)
                        && daysBefore.stream().distinct().count() == daysBefore.size(),
                "roll_after must be distinct numbers of business days, from 0 to 60");
    }
}
