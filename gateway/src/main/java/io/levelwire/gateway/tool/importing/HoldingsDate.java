package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.file.csv.DateOrder;
import io.levelwire.gateway.file.csv.TitleDates;
import io.levelwire.gateway.file.definition.IndicesFile;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the day that a fund's holdings are of, in the text around their table. */
record HoldingsDate(Path file, @Nullable DateOrder order) {
    private static final Pattern AS_OF = Pattern.compile("(?i)\\bas[-_ ]?(of|at)\\b|holdings\\W*(date|on|for)\\b");
    private static final Pattern OTHER_DATE =
            Pattern.compile("(?i)inception|launch|download|export|generated|created|printed");

    /** Returns the date that follows the first "as of". Lines that speak of holdings come before those of prices or yields. */
    Optional<LocalDate> stated(List<String> lines) {
        return lines.stream()
                .sorted(Comparator.comparing(
                        line -> !line.toLowerCase(Locale.ROOT).contains("holdings")))
                .flatMap(line -> {
                    Matcher words = AS_OF.matcher(line);
                    return words.find() ? in(line.substring(words.end())).stream() : Stream.empty();
                })
                .findFirst();
    }

    /** Returns the only date in the titles, or else one in a note below the table, or else the one in the file's name. */
    LocalDate implied(List<String> titles, List<String> notes) {
        List<LocalDate> dates = titles.stream()
                .filter(OTHER_DATE.asPredicate().negate())
                .flatMap(line -> in(line).stream())
                .distinct()
                .toList();
        return dates.size() == 1
                ? dates.get(0)
                : stated(notes)
                        .or(() -> in(String.valueOf(file.getFileName()).replace('_', '-')))
                        .orElseThrow(() -> new BadInputException(
                                file,
                                "it does not say which day the holdings are of",
                                "give --date, as in --date 2025-06-02"));
    }

    private Optional<LocalDate> in(String text) {
        Map<DateOrder, LocalDate> readings = TitleDates.readings(text);
        List<LocalDate> dates = readings.values().stream().distinct().toList();
        if (dates.size() <= 1) {
            return dates.stream().findFirst();
        }
        if (order == null || !readings.containsKey(order)) {
            throw new BadInputException(
                    file,
                    "its date can mean "
                            + dates.stream().map(LocalDate::toString).collect(Collectors.joining(" or ")),
                    "give --date, or set date_order = \"mdy\" or \"dmy\" at the top of " + IndicesFile.FILE);
        }
        return Optional.of(readings.get(order));
    }
}
