package io.levelwire.gateway.tool.review;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.csv.RowIterator;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.tool.review.history.TradingHistory;
import io.levelwire.gateway.tool.review.step.Methodology;
import io.levelwire.gateway.tool.review.step.ReviewDates;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An index's review dates: from its cycles, or from a file such as {@code gdp.csv}, which also gives its groups' sizes.
 */
public final class ReviewCalendar {
    private final Methodology methodology;
    private final TradingCalendar calendar;
    private final AdjustmentDays adjustmentDays;
    private final Map<LocalDate, List<ReviewDates>> pastReviews = new HashMap<>();
    private final FileLocation sizesFile;
    private final boolean hasGroups;
    private final NavigableMap<LocalDate, Map<String, BigDecimal>> releases = new TreeMap<>();

    ReviewCalendar(IndexFolder folder, EquityDefinition index, ReviewKeys.Plan plan, ProblemReport problems) {
        methodology = plan.methodology();
        hasGroups = !plan.groups().isEmpty();
        calendar = folder.definitions().calendarOf(index);
        adjustmentDays = AdjustmentDays.of(folder.definitions(), index);
        sizesFile = FileLocation.of(folder.directory().resolve(plan.sizesFile() + ".csv"));
        if (!plan.sizesFile().isEmpty()) {
            List<Path> files = folder.files(plan.sizesFile());
            RowIterator.forEach(
                    files.isEmpty() ? List.of(sizesFile.file()) : files,
                    folder.definitions().conventions(),
                    Stream.concat(Stream.of("date"), plan.groups().stream()).toList(),
                    List.of(),
                    problems,
                    table -> () -> {
                        Map<String, BigDecimal> sizes = new TreeMap<>();
                        // A release that is still to come has a date, and no figures.
                        if (!plan.groups().stream().map(table::column).allMatch(table::isEmpty)) {
                            plan.groups().forEach(group -> sizes.put(group, table.decimal(table.column(group))));
                        }
                        if (releases.put(table.date(table.column("date")), sizes) != null) {
                            throw table.problem("this date is given twice", "remove one row");
                        }
                    });
        }
        problems.stopOnErrors();
    }

    /** Writes CSV {@code review,selection,weighting,announcement,effective,previews} for the reviews that take effect in a span. */
    public static void write(
            Writer out,
            IndexFolder folder,
            EquityDefinition index,
            LocalDate from,
            LocalDate to,
            ProblemReport problems) {
        ReviewCalendar reviews = new ReviewCalendar(
                folder, index, ReviewKeys.read(folder.definitions().keysOf(index), problems), problems);
        Stream.of(from, to).forEach(reviews.calendar::isBusinessDay);
        CsvOutput csv = new CsvOutput(out, "review", "selection", "weighting", "announcement", "effective", "previews");
        for (ReviewDates dates : reviews.between(from, to)) {
            csv.text(dates.cycle());
            Stream.of(dates.selection(), dates.weighting(), dates.announcement(), dates.effective())
                    .forEach(date -> csv.plain(date.toString()));
            csv.plain(dates.previews().stream().map(LocalDate::toString).collect(Collectors.joining(" ")))
                    .endRow();
        }
    }

    /** Returns the review that a date belongs to: the next to take effect. An index without constituents gets the full one. */
    ReviewDates reviewOf(LocalDate date, boolean hasConstituents) {
        if (methodology.cycles().isEmpty()) {
            return ReviewDates.on(ReviewKeys.ON_RELEASE, date, calendar);
        }
        calendar.isBusinessDay(date);
        ReviewDates next = between(date, date.plusMonths(13)).stream()
                .findFirst()
                .orElseThrow(() -> new RefusalException(
                        RefusalReason.OUTSIDE_CALENDAR, "the calendar has no review after " + date));
        return hasConstituents ? next : next.as(methodology.cycles().get(0).name());
    }

    /** Returns the groups' sizes as last released on or before a date. */
    Map<String, BigDecimal> sizesOn(LocalDate date, ProblemReport problems) {
        Map.Entry<LocalDate, Map<String, BigDecimal>> latest = releases.floorEntry(date);
        if (latest == null && (!releases.isEmpty() || methodology.cycles().isEmpty())) {
            throw new BadInputException(sizesFile, "there is no release on or before " + date, "add its row");
        }
        if (latest != null && latest.getValue().isEmpty() && hasGroups) {
            throw new BadInputException(
                    sizesFile, "the release of " + latest.getKey() + " has no figures yet", "fill them in");
        }
        if (latest != null && methodology.cycles().isEmpty() && !latest.getKey().equals(date)) {
            problems.warning(
                    sizesFile + ": " + date + " is no release date; the figures of " + latest.getKey() + " are used");
        }
        return latest == null ? Map.of() : latest.getValue();
    }

    /** Returns the first day of the nth-last cycle, counting the one that a date is in. */
    Optional<LocalDate> cycleStart(LocalDate date, int nth) {
        List<ReviewDates> past = pastReviews.computeIfAbsent(
                date, day -> between(day.minusDays(TradingHistory.MAX_DAYS), day.minusDays(1)));
        return past.size() < nth
                ? Optional.empty()
                : Optional.ofNullable(calendar.next(past.get(past.size() - nth).effective()));
    }

    TradingCalendar businessDays() {
        return calendar;
    }

    /** Returns the reviews that take effect between two dates, both included. */
    List<ReviewDates> between(LocalDate from, LocalDate to) {
        Stream<ReviewDates> reviews = methodology.cycles().isEmpty()
                ? releases.subMap(from, true, to, true).keySet().stream()
                        .map(date -> ReviewDates.on(ReviewKeys.ON_RELEASE, date, calendar))
                : methodology.cycles().stream()
                        // A review can be postponed into the span, or out of it.
                        .flatMap(cycle -> cycle.between(from.minusMonths(1), to, calendar))
                        .map(adjustmentDays::postpone)
                        .filter(dates -> !dates.effective().isBefore(from)
                                && !dates.effective().isAfter(to));
        return reviews.sorted(Comparator.comparing(ReviewDates::effective)).toList();
    }
}
