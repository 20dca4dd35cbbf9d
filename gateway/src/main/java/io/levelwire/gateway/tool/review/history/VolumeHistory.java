package io.levelwire.gateway.tool.review.history;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.RowIterator;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.SymbolChanges;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The measures of {@code volumes.csv}, over the days on which a security's exchange traded. A span ends before the review's date. */
public final class VolumeHistory {
    private record Volume(
            LocalDate day, BigDecimal value, @Nullable BigDecimal quantity) {}

    /** A security's rows in a span, and the number of trading days in it. */
    private record Span(List<Volume> rows, int days) {
        Optional<BigDecimal> sum(Function<Volume, Optional<BigDecimal>> measure) {
            List<Optional<BigDecimal>> amounts = rows.stream()
                    .filter(row -> row.value().signum() > 0)
                    .map(measure)
                    .toList();
            return amounts.stream().allMatch(Optional::isPresent)
                    ? Optional.of(DecimalMath.sum(amounts, Optional::orElseThrow))
                    : Optional.empty();
        }

        Optional<BigDecimal> mean(Function<Volume, Optional<BigDecimal>> measure) {
            return sum(measure).map(total -> days == 0 ? BigDecimal.ZERO : over(total, BigDecimal.valueOf(days)));
        }
    }

    private final IndexFolder folder;
    private final ExchangeDays tradingDays;
    private final SymbolChanges changes;
    private final LocalDate date;
    private final ProblemReport problems;
    private final Map<String, Map<LocalDate, Volume>> volumes = new HashMap<>();
    private boolean isRead;

    VolumeHistory(
            IndexFolder folder,
            ExchangeDays tradingDays,
            SymbolChanges changes,
            LocalDate date,
            ProblemReport problems) {
        this.folder = folder;
        this.tradingDays = tradingDays;
        this.changes = changes;
        this.date = date;
        this.problems = problems;
    }

    public Optional<BigDecimal> presence(String symbol, int days) {
        return span(symbol, days, 0).flatMap(span -> span.mean(row -> Optional.of(BigDecimal.ONE)));
    }

    /** Returns the traded value per day, each day's as a function converts it. */
    public Optional<BigDecimal> meanValue(
            String symbol, int days, int daysBack, BiFunction<BigDecimal, LocalDate, Optional<BigDecimal>> conversion) {
        return span(symbol, days, daysBack).flatMap(span -> span.mean(row -> conversion.apply(row.value(), row.day())));
    }

    public Optional<BigDecimal> meanQuantity(String symbol, int days) {
        return span(symbol, days, 0).flatMap(span -> span.mean(VolumeHistory::quantity));
    }

    public Optional<BigDecimal> meanPrice(String symbol, int days) {
        return span(symbol, days, 0).flatMap(span -> {
            List<Volume> known = span.rows().stream()
                    .filter(volume -> volume.quantity() != null)
                    .toList();
            BigDecimal quantity = DecimalMath.sum(known, volume -> requireNonNull(volume.quantity()));
            return quantity.signum() == 0
                    ? Optional.empty()
                    : Optional.of(over(DecimalMath.sum(known, Volume::value), quantity));
        });
    }

    /**
     * Returns the quantity traded in the lowest of some months. If the review's date is the last trading day of a month
     * they are calendar months, with that day if the files have it. Otherwise they count back from the date.
     */
    public Optional<BigDecimal> lowestMonth(String symbol, int months, int monthsBack, TradingCalendar calendar) {
        read();
        LocalDate nextMonth = date.plusMonths(1).withDayOfMonth(1);
        LocalDate end = calendar.onOrBefore(nextMonth.minusDays(1)).isAfter(date) ? date : nextMonth;
        LocalDate known = tradingDays.reaches(date) ? date.plusDays(1) : date;
        List<Optional<BigDecimal>> totals = new ArrayList<>();
        for (int back = monthsBack; back < monthsBack + months; back++) {
            LocalDate monthEnd = end.minusMonths(back);
            totals.add(span(symbol, end.minusMonths(back + 1L), monthEnd.isAfter(known) ? known : monthEnd)
                    .flatMap(span -> span.sum(VolumeHistory::quantity)));
        }
        return totals.stream().allMatch(Optional::isPresent)
                ? totals.stream().map(Optional::orElseThrow).min(Comparator.naturalOrder())
                : Optional.empty();
    }

    private static Optional<BigDecimal> quantity(Volume row) {
        return Optional.ofNullable(row.quantity());
    }

    private Optional<Span> span(String symbol, int days, int daysBack) {
        LocalDate end = date.minusDays(daysBack);
        return span(symbol, end.minusDays(days), end);
    }

    private Optional<Span> span(String symbol, LocalDate from, LocalDate end) {
        read();
        Map<LocalDate, Volume> rows = volumes.getOrDefault(symbol, Map.of());
        return tradingDays
                .between(symbol, from, end)
                .map(days -> new Span(
                        days.stream()
                                .flatMap(day -> Stream.ofNullable(rows.get(day)))
                                .toList(),
                        days.size()));
    }

    private void read() {
        if (isRead) {
            return;
        }
        isRead = true;
        RowIterator.forEach(
                folder.files("volumes"),
                folder.definitions().conventions(),
                List.of("date", "symbol", "value"),
                List.of("quantity"),
                problems,
                table -> () -> readRow(table));
        problems.stopOnErrors();
    }

    private void readRow(CsvTable table) {
        LocalDate day = table.date(table.column("date"));
        String symbol = changes.on(date, Symbols.canonical(table.requiredText(table.column("symbol"))), day);
        tradingDays.noteRow(symbol, day);
        if (!day.isAfter(date) && !day.plusDays(TradingHistory.MAX_DAYS).isBefore(date)) {
            BigDecimal value = table.decimal(table.column("value"));
            BigDecimal quantity = table.optionalDecimal(table.column("quantity"));
            if (value.signum() < 0 || (quantity != null && quantity.signum() < 0)) {
                throw table.problem("a traded value or quantity is below zero", "correct it");
            }
            Volume before =
                    volumes.computeIfAbsent(symbol, key -> new HashMap<>()).put(day, new Volume(day, value, quantity));
            if (before != null && before.value().compareTo(value) != 0) {
                throw table.problem(
                        "this symbol already has another value on " + day, "keep one row with the day's total");
            }
        }
    }
}
