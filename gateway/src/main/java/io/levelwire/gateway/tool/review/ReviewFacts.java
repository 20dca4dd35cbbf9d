package io.levelwire.gateway.tool.review;

import io.levelwire.gateway.tool.review.history.TradingHistory;
import io.levelwire.gateway.tool.review.step.ReviewDates;
import java.time.LocalDate;
import java.util.Set;

/**
 * What the rules of one review can read, besides a candidate's own row.
 *
 * @param heldCompanies the companies with a share line in the index or its sibling
 * @param replaced the constituents that are to be replaced between reviews
 */
record ReviewFacts(
        LocalDate date,
        ReviewDates dates,
        ReviewKeys.Plan plan,
        ReviewCalendar calendar,
        TradingHistory history,
        Set<Object> heldCompanies,
        Set<String> replaced) {}
