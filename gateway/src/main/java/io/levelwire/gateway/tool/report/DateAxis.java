package io.levelwire.gateway.tool.report;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A chart's horizontal axis, in calendar days. Its ticks are on days, Mondays, or the starts of months or years. */
record DateAxis(LocalDate first, LocalDate last) {
    private static final int MAX_TICKS = 8;

    /** A labelled date. */
    record Tick(LocalDate date, String label) {}

    private record Spacing(Predicate<LocalDate> isTick, String pattern) {}

    /** From the finest to the coarsest. */
    private static final List<Spacing> SPACINGS = Stream.of(
                    Stream.of(1, 2).map(days -> new Spacing(date -> date.toEpochDay() % days == 0, "d MMM")),
                    Stream.of(7, 14)
                            .map(days -> new Spacing(
                                    date -> ChronoUnit.DAYS.between(LocalDate.of(1970, 1, 5), date) % days == 0,
                                    "d MMM")),
                    Stream.of(1, 3, 6)
                            .map(months -> new Spacing(
                                    date -> date.getDayOfMonth() == 1 && (date.getMonthValue() - 1) % months == 0,
                                    "MMM yyyy")),
                    Stream.of(1, 2, 5, 10, 20, 50, 100)
                            .map(years -> new Spacing(
                                    date -> date.getDayOfYear() == 1 && date.getYear() % years == 0, "yyyy")))
            .flatMap(spacings -> spacings)
            .toList();

    List<Tick> ticks() {
        for (Spacing spacing : SPACINGS) {
            List<LocalDate> dates = first.datesUntil(last.plusDays(1))
                    .filter(spacing.isTick())
                    .limit(MAX_TICKS + 1)
                    .toList();
            if (dates.size() <= MAX_TICKS) {
                DateTimeFormatter format = DateTimeFormatter.ofPattern(spacing.pattern(), Locale.US);
                return dates.stream()
                        .map(date -> new Tick(date, format.format(date)))
                        .toList();
            }
        }
        return List.of();
    }

    /** Returns a day's place, from 0 at the left to 1 at the right. A single day is in the middle. */
    double place(long epochDay) {
        long days = ChronoUnit.DAYS.between(first, last);
        return days == 0 ? 0.5 : (double) (epochDay - first.toEpochDay()) / days;
    }
}
