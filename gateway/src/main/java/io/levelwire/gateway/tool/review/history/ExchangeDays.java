package io.levelwire.gateway.tool.review.history;

import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.file.definition.IndicesFile;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/** The days on which each candidate's exchange traded: by its calendar, or else those on which any of its securities has a row. */
final class ExchangeDays {
    /** The countries of the built-in calendars, which serve where the index itself follows them. */
    private static final Map<String, String> COUNTRIES = Map.of("B3", "BR", "NYSE", "US");

    private static final String NO_EXCHANGE = "WEEKDAYS";

    /** Without a calendar, this many days at either end of a span may be a weekend and holidays. */
    private static final int LONG_WEEKEND_DAYS = 4;

    private final IndicesFile definitions;
    private final TradingCalendar indexCalendar;
    private final Map<String, String> exchanges;
    private final Map<String, Optional<TradingCalendar>> calendars = new HashMap<>();
    private final Map<String, NavigableSet<LocalDate>> rowDays = new HashMap<>();
    private final NavigableSet<LocalDate> fileDays = new TreeSet<>();

    ExchangeDays(IndicesFile definitions, EquityDefinition index, Map<String, String> exchanges) {
        this.definitions = definitions;
        this.exchanges = exchanges;
        indexCalendar = definitions.calendarOf(index);
    }

    void noteRow(String symbol, LocalDate day) {
        fileDays.add(day);
        String exchange = exchanges.get(symbol);
        if (exchange != null) {
            rowDays.computeIfAbsent(exchange, name -> new TreeSet<>()).add(day);
        }
    }

    /** Tells whether the files go on to a day. */
    boolean reaches(LocalDate day) {
        return fileDays.ceiling(day) != null;
    }

    /** Returns the trading days from one date up to but without another, if the files cover them. */
    Optional<List<LocalDate>> between(String symbol, LocalDate from, LocalDate end) {
        if (fileDays.isEmpty() || !from.isBefore(end)) {
            return Optional.empty();
        }
        String exchange = exchanges.getOrDefault(symbol, "");
        Optional<TradingCalendar> calendar = calendars.computeIfAbsent(exchange, this::calendarOf);
        if (calendar.isPresent()) {
            return Optional.of(from.datesUntil(end)
                            .filter(calendar.get()::isBusinessDay)
                            .toList())
                    .filter(days -> !days.isEmpty() && covers(days.get(0), days.get(days.size() - 1)));
        }
        NavigableSet<LocalDate> days = exchange.isEmpty() ? fileDays : rowDays.getOrDefault(exchange, fileDays);
        return covers(from.plusDays(LONG_WEEKEND_DAYS), end.minusDays(LONG_WEEKEND_DAYS + 1L))
                ? Optional.of(List.copyOf(days.subSet(from, end)))
                : Optional.empty();
    }

    private boolean covers(LocalDate first, LocalDate last) {
        return fileDays.floor(first) != null && reaches(last);
    }

    private Optional<TradingCalendar> calendarOf(String exchange) {
        boolean isIndexExchange = exchange.isEmpty() || exchange.equals(COUNTRIES.get(indexCalendar.name()));
        return (isIndexExchange ? Optional.of(indexCalendar) : named(exchange))
                .filter(calendar -> !calendar.name().equals(NO_EXCHANGE));
    }

    private Optional<TradingCalendar> named(String name) {
        return definitions.calendars().stream()
                .filter(calendar -> calendar.name().equals(name))
                .findFirst()
                .or(() -> StandardCalendars.named(name));
    }
}
