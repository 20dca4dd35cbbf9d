package io.levelwire.gateway.tool.review;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Set;

/**
 * What a review is asked to do.
 *
 * @param date the date of the universe's figures
 * @param excludesBlanks whether a candidate that lacks a value is left out, rather than stopping the review
 * @param replaced the constituents to replace between reviews; empty for the next scheduled review
 */
public record ReviewRequest(LocalDate date, Path universeFile, boolean excludesBlanks, Set<String> replaced) {}
