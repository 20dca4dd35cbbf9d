package io.levelwire.gateway.tool.review;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.RowIterator;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.folder.ActionDeduplicator;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The candidates' history in a folder: {@code volumes.csv}, closes and dividends. Each is read when a rule first needs
 * it. A measure over a span that the files do not cover has no value.
 */
final class TradingHistory {
    /** How far back any measure can reach. */
    static final int MAX_DAYS = 800;

    private record Volume(BigDecimal value, @Nullable BigDecimal quantity) {}

    private final IndexFolder folder;
    private final EquityDefinition index;
    private final TradingCalendar calendar;
    private final LocalDate date;
    private final LocalDate weightingDay;
    private final ProblemReport problems;
    private final Map<String, NavigableMap<LocalDate, Volume>> volumes = new HashMap<>();
    private final NavigableSet<LocalDate> volumeDays = new TreeSet<>();
    private final Map<String, ClosingPrice> weightingCloses = new HashMap<>();
    private final InstrumentRegistry fixings = new InstrumentRegistry();
    private final Map<String, List<CorporateAction>> actions;
    private final Map<String, Listing> listings;
    private LocalDate firstClose = LocalDate.MAX;
    private LocalDate lastClose = LocalDate.MIN;
    private boolean hasVolumes;
    private boolean hasCloses;

    TradingHistory(
            IndexFolder folder,
            EquityDefinition index,
            LocalDate date,
            LocalDate weightingDay,
            ProblemReport problems) {
        this.folder = folder;
        this.index = index;
        this.date = date;
        this.weightingDay = weightingDay;
        this.problems = problems;
        calendar = folder.definitions().calendarOf(index);
        actions = folder.values(CorporateAction.class).collect(Collectors.groupingBy(CorporateAction::symbol));
        listings = folder.values(Listing.class).collect(Collectors.toMap(Listing::symbol, listing -> listing));
    }

    Optional<BigDecimal> presence(String symbol, int days) {
        return span(days, 0)
                .map(span -> over(
                        traded(symbol, span)
                                .filter(volume -> volume.value().signum() > 0)
                                .count(),
                        span.size()));
    }

    Optional<BigDecimal> meanValue(String symbol, int days, int daysBack) {
        return span(days, daysBack)
                .map(span -> over(
                        DecimalMath.sum(traded(symbol, span).toList(), Volume::value),
                        BigDecimal.valueOf(span.size())));
    }

    Optional<BigDecimal> meanPrice(String symbol, int days) {
        return span(days, 0).flatMap(span -> {
            List<Volume> known = traded(symbol, span)
                    .filter(volume -> volume.quantity() != null)
                    .toList();
            BigDecimal quantity = DecimalMath.sum(known, volume -> requireNonNull(volume.quantity()));
            return quantity.signum() == 0
                    ? Optional.empty()
                    : Optional.of(over(DecimalMath.sum(known, Volume::value), quantity));
        });
    }

    /** The folder's closes must cover the span, because that is the only evidence that its actions do. */
    Optional<BigDecimal> dividends(String symbol, int days) {
        readCloses();
        LocalDate start = date.minusDays(days);
        if (firstClose.isAfter(calendar.onOrAfter(start.plusDays(1)))
                || lastClose.isBefore(calendar.onOrBefore(date.minusDays(1)))) {
            return Optional.empty();
        }
        BigDecimal sum = BigDecimal.ZERO;
        List<CorporateAction> span = actionsBetween(symbol, start, date);
        for (CorporateAction action : span) {
            BigDecimal amount = action.type() == ActionType.DIVIDEND ? confirmed(action, span) : BigDecimal.ZERO;
            if (amount == null) {
                return Optional.empty();
            }
            sum = plus(over(sum, action.sharesPerShare()), amount);
        }
        return Optional.of(sum);
    }

    /** The universe gives the share counts of the review date, so the close is adjusted for any split in between. */
    Optional<BigDecimal> weightingClose(String symbol) {
        readCloses();
        ClosingPrice close = weightingCloses.get(symbol);
        // A close from before the review date is older than the universe's own price.
        if (close == null
                || lastClose.isBefore(weightingDay)
                || (close.date().isBefore(date) && !date.isAfter(weightingDay))) {
            return Optional.empty();
        }
        BigDecimal price = close.price();
        for (CorporateAction action : actionsBetween(symbol, date, close.date())) {
            price = times(price, action.sharesPerShare());
        }
        for (CorporateAction action : actionsBetween(symbol, close.date(), date)) {
            price = over(price, action.sharesPerShare());
        }
        return Optional.of(price);
    }

    BigDecimal daysSince(LocalDate day) {
        return BigDecimal.valueOf(ChronoUnit.DAYS.between(day, date));
    }

    Optional<BigDecimal> inDollars(Listing given, BigDecimal amount) {
        readCloses();
        String currency = given.currencyOr(listings.getOrDefault(given.symbol(), given)
                .currencyOr(index.terms().currency()));
        FxConversion conversion =
                new FxConversion(currency, FxConversion.DOLLAR, index.prices().fixing(), DecimalMath.UNROUNDED);
        return Optional.ofNullable(conversion.on(date, fixings)).map(rate -> times(amount, rate.price()));
    }

    private void onCloses(ClosingPrices closes, RowLocations rows) {
        firstClose = firstClose.isAfter(closes.date()) ? closes.date() : firstClose;
        lastClose = closes.date();
        if (!closes.date().isAfter(weightingDay)) {
            closes.entries()
                    .forEach(entry ->
                            weightingCloses.put(entry.symbol(), new ClosingPrice(closes.date(), entry.price())));
        }
        if (!closes.date().isAfter(date)) {
            List<ClosingPrices.Entry> rates = closes.entries().stream()
                    .filter(entry -> Symbols.isCurrencyPair(entry.symbol()))
                    .toList();
            fixings.add(new ClosingPrices(closes.date(), rates), 0, 0);
        }
    }

    /** Returns the actions that go ex after one date and up to another. */
    private List<CorporateAction> actionsBetween(String symbol, LocalDate after, LocalDate upTo) {
        return actions.getOrDefault(symbol, List.of()).stream()
                .filter(action -> action.appliesTo(index.basket()))
                .filter(new ActionDeduplicator())
                .filter(action ->
                        action.exDate().isAfter(after) && !action.exDate().isAfter(upTo))
                .sorted(Comparator.comparing(CorporateAction::exDate))
                .toList();
    }

    /** Returns a dividend's amount after its latest correction; null if it is not known yet. */
    private static @Nullable BigDecimal confirmed(CorporateAction dividend, List<CorporateAction> span) {
        return span.stream()
                .filter(action -> dividend.exDate().equals(action.terms().corrects()))
                .reduce(dividend, (earlier, later) -> later)
                .terms()
                .amount();
    }

    private Stream<Volume> traded(String symbol, List<LocalDate> span) {
        NavigableMap<LocalDate, Volume> days = volumes.getOrDefault(symbol, Collections.emptyNavigableMap());
        return span.stream().flatMap(day -> Stream.ofNullable(days.get(day)));
    }

    private Optional<List<LocalDate>> span(int days, int daysBack) {
        readVolumes();
        LocalDate end = date.minusDays(daysBack);
        List<LocalDate> span = volumeDays.isEmpty()
                ? List.of()
                : end.minusDays(days)
                        .datesUntil(end)
                        .filter(calendar::isBusinessDay)
                        .toList();
        boolean covered = !span.isEmpty()
                && !volumeDays.first().isAfter(span.get(0))
                && !volumeDays.last().isBefore(span.get(span.size() - 1));
        return covered ? Optional.of(span) : Optional.empty();
    }

    private void readCloses() {
        if (!hasCloses) {
            hasCloses = true;
            try (Timeline timeline = folder.timeline(false, problems)) {
                timeline.sendAll(this::onCloses);
            }
        }
    }

    private void readVolumes() {
        if (hasVolumes) {
            return;
        }
        hasVolumes = true;
        RowIterator.forEach(
                folder.files("volumes"),
                folder.definitions().conventions(),
                List.of("date", "symbol", "value"),
                List.of("quantity"),
                problems,
                table -> () -> readVolume(table));
        problems.stopOnErrors();
    }

    private void readVolume(CsvTable table) {
        LocalDate day = table.date(table.column("date"));
        volumeDays.add(day);
        if (day.isBefore(date) && !day.plusDays(MAX_DAYS).isBefore(date)) {
            BigDecimal value = table.decimal(table.column("value"));
            BigDecimal quantity = table.optionalDecimal(table.column("quantity"));
            if (value.signum() < 0 || (quantity != null && quantity.signum() < 0)) {
                throw table.problem("a traded value or quantity is below zero", "correct it");
            }
            Volume before = volumes.computeIfAbsent(
                            Symbols.canonical(table.requiredText(table.column("symbol"))), symbol -> new TreeMap<>())
                    .put(day, new Volume(value, quantity));
            if (before != null && before.value().compareTo(value) != 0) {
                throw table.problem(
                        "this symbol already has another value on " + day, "keep one row with the day's total");
            }
        }
    }
}
