package io.levelwire.gateway.tool.review;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.toml.TomlKeys;
import io.levelwire.gateway.tool.review.step.ReviewDates;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Validates a folder's review rules, and warns of the reviews that have passed with no composition. */
public final class ReviewCheck {
    /** How far from its date a composition still counts as a review's, since providers move them. */
    private static final int GRACE_DAYS = 7;

    private static final int DATES_LISTED = 12;

    private final IndexFolder folder;
    private final ProblemReport problems;
    private final Map<EquityDefinition, ReviewKeys.Plan> plans;

    /** Reads the rules, and reports their errors. */
    public ReviewCheck(IndexFolder folder, ProblemReport problems) {
        this.folder = folder;
        this.problems = problems;
        plans = read(folder.definitions(), problems);
    }

    /** Reports the errors in the rules alone, without the folder's other files. */
    public static void checkRules(IndicesFile definitions, ProblemReport problems) {
        read(definitions, problems);
    }

    private static Map<EquityDefinition, ReviewKeys.Plan> read(IndicesFile definitions, ProblemReport problems) {
        Map<EquityDefinition, ReviewKeys.Plan> plans = new LinkedHashMap<>();
        definitions.of(EquityDefinition.class).forEach(index -> {
            TomlKeys keys = definitions.keysOf(index);
            if (!keys.layers("review").isEmpty()) {
                problems.attempt(() -> plans.put(index, ReviewKeys.read(keys, problems)));
            }
        });
        return plans;
    }

    /** Warns once for each basket of the reviews between the base date and the last close. */
    public void warnOfSkipped(LocalDate lastClose) {
        Map<String, NavigableSet<LocalDate>> settled = folder.values(Composition.class)
                .collect(Collectors.groupingBy(
                        Composition::basket,
                        Collectors.mapping(Composition::date, Collectors.toCollection(TreeSet::new))));
        plans.forEach((index, plan) -> settled.computeIfAbsent(index.basket(), basket -> new TreeSet<>())
                .addAll(plan.skipped()));
        plans.forEach((index, plan) -> {
            boolean hasDates = plan.sizesFile().isEmpty()
                    || !folder.files(plan.sizesFile()).isEmpty();
            if (hasDates && index.terms().baseDate().plusDays(1).isBefore(lastClose)) {
                problems.attempt(() -> warn(index, plan, requireNonNull(settled.get(index.basket())), lastClose));
            }
        });
    }

    private void warn(
            EquityDefinition index, ReviewKeys.Plan plan, NavigableSet<LocalDate> settled, LocalDate lastClose) {
        LocalDate base = index.terms().baseDate();
        List<LocalDate> skipped = new ReviewCalendar(folder, index, plan, problems)
                .between(base.plusDays(1), lastClose.minusDays(1)).stream()
                        .map(ReviewDates::effective)
                        .filter(day ->
                                settled.subSet(day.minusDays(GRACE_DAYS), true, day.plusDays(GRACE_DAYS), true).stream()
                                        .noneMatch(base::isBefore))
                        .toList();
        if (!skipped.isEmpty()) {
            settled.addAll(skipped);
            problems.warning(folder.definitions().keysOf(index).location() + ": "
                    + SafeText.of(index.terms().id())
                    + " has no composition for the review" + (skipped.size() == 1 ? "" : "s") + " of "
                    + skipped.stream()
                            .limit(DATES_LISTED)
                            .map(LocalDate::toString)
                            .collect(Collectors.joining(", "))
                    + (skipped.size() > DATES_LISTED ? " and " + (skipped.size() - DATES_LISTED) + " more" : "")
                    + "; run review with --apply, or list a date that changed nothing under review.skipped");
        }
    }
}
