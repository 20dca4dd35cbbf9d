package io.levelwire.gateway.error;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The warnings of one kind. A few are reported one by one, and more as a single message. Memory does not grow with them. */
public final class WarningSummary {
    private static final int MAX_SEPARATE = 3;
    private static final int MAX_NAMED = 6;

    /**
     * One warning.
     *
     * @param subject the symbol or column that a summary names beside the location; empty for none
     * @param cause a clause without a full stop, as is the remedy
     */
    public record Warning(FileLocation location, String subject, String cause, String remedy) {}

    private final List<Warning> first = new ArrayList<>();
    private long count;

    /** Counts a warning. Only the first few are ever made. */
    public void add(Supplier<Warning> warning) {
        if (count++ < MAX_NAMED) {
            first.add(warning.get());
        }
    }

    /** Reports the warnings so far, and forgets them. */
    public void reportTo(ProblemReport problems) {
        if (count <= MAX_SEPARATE) {
            first.forEach(warning -> problems.warning(text(warning, "")));
        } else {
            String others = first.stream()
                    .skip(1)
                    .map(warning ->
                            warning.location().brief() + (warning.subject().isEmpty() ? "" : " " + warning.subject()))
                    .collect(Collectors.joining(", "));
            String rest = count > first.size() ? String.format(Locale.ROOT, " and %,d more", count - first.size()) : "";
            problems.warning(text(
                    first.get(0), String.format(Locale.ROOT, " (%,d of this kind: also %s%s)", count, others, rest)));
        }
        first.clear();
        count = 0;
    }

    private static String text(Warning warning, String others) {
        return SafeText.of(warning.location() + ": " + warning.cause() + "; " + warning.remedy() + others);
    }
}
