package io.levelwire.gateway.tool.review.history;

import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.SymbolChanges;
import io.levelwire.gateway.file.timeline.Timeline;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What a review needs of a folder's closes: their span, the fixings, and the prices up to the weighting day. */
public final class CloseHistory {
    private final IndexFolder folder;
    private final EquityDefinition index;
    private final SymbolChanges changes;
    private final LocalDate date;
    private final LocalDate weightingDay;
    private final ProblemReport problems;
    private final Map<String, Listing> listings;
    private final Map<String, NavigableMap<LocalDate, BigDecimal>> recent = new HashMap<>();
    private final InstrumentRegistry fixings = new InstrumentRegistry();
    private final NavigableSet<LocalDate> days = new TreeSet<>();
    private final Map<FxConversion, Optional<ClosingPrice>> firstFixings = new HashMap<>();
    private final Map<String, NavigableSet<LocalDate>> daysOfChangedSymbols = new HashMap<>();
    private boolean isRead;

    CloseHistory(
            IndexFolder folder,
            EquityDefinition index,
            List<Listing> candidates,
            SymbolChanges changes,
            LocalDate date,
            LocalDate weightingDay,
            ProblemReport problems) {
        this.folder = folder;
        this.index = index;
        this.changes = changes;
        this.date = date;
        this.weightingDay = weightingDay;
        this.problems = problems;
        listings = changes.completed(folder.values(Listing.class));
        candidates.forEach(given -> listings.merge(given.symbol(), given, (listed, own) -> own.completedBy(listed)));
    }

    /** Returns an amount of a candidate's currency in dollars, at the fixing of a day or the latest before it. */
    public Optional<BigDecimal> inDollars(Listing candidate, BigDecimal amount, LocalDate day) {
        return convert(amount, currencyOf(candidate), FxConversion.DOLLAR, day);
    }

    /** The universe's currency outranks the folder's. */
    String currencyOf(Listing given) {
        return listings.getOrDefault(given.symbol(), given)
                .currencyOr(index.terms().currency());
    }

    /** Returns an amount of an action's in its company's currency, at the fixing before the ex-date. */
    Optional<BigDecimal> inOwnCurrency(Listing company, BigDecimal amount, String currency, LocalDate exDate) {
        return currency.isEmpty()
                ? Optional.of(amount)
                : convert(amount, currency, currencyOf(company), exDate.minusDays(1));
    }

    Optional<BigDecimal> convert(BigDecimal amount, String from, String to, LocalDate day) {
        read();
        FxConversion conversion = new FxConversion(from, to, index.prices().fixing(), DecimalMath.UNROUNDED);
        return Optional.ofNullable(conversion.on(day, fixings))
                .or(() -> firstFixings.computeIfAbsent(conversion, this::firstFixing))
                .map(rate -> times(amount, rate.price()));
    }

    /** Tells whether the symbol that a change gave up has had a close since, up to a day. */
    boolean isTradedAgain(CorporateAction change, LocalDate day) {
        read();
        LocalDate next = daysOfChangedSymbols
                .getOrDefault(change.symbol(), Collections.emptyNavigableSet())
                .higher(change.exDate());
        return next != null && !next.isAfter(day);
    }

    /** Tells whether there are closes on or before a day. */
    boolean beginsBy(LocalDate day) {
        read();
        return days.floor(day) != null;
    }

    /** Tells whether there are closes on or after a day. */
    boolean reaches(LocalDate day) {
        read();
        return days.ceiling(day) != null;
    }

    /** Returns a company's closes up to the weighting day, from its latest on or before the review's date. */
    NavigableMap<LocalDate, BigDecimal> upToWeightingDay(String symbol) {
        read();
        return recent.getOrDefault(symbol, Collections.emptyNavigableMap());
    }

    private Optional<ClosingPrice> firstFixing(FxConversion conversion) {
        Optional<ClosingPrice> first = days.headSet(date, true).stream()
                .flatMap(day -> Stream.ofNullable(conversion.on(day, fixings)))
                .findFirst();
        first.ifPresent(rate -> problems.warning("the fixings of " + conversion.pair() + " begin on " + rate.date()
                + ", and earlier amounts are converted at that one; add the earlier fixings to closes.csv"));
        return first;
    }

    private void read() {
        if (!isRead) {
            isRead = true;
            try (Timeline timeline = folder.timeline(false, problems)) {
                timeline.sendAll((closes, rows) -> add(closes));
            }
        }
    }

    private void add(ClosingPrices closes) {
        LocalDate day = closes.date();
        days.add(day);
        closes.entries().stream()
                .map(ClosingPrices.Entry::symbol)
                .filter(changes::involves)
                .forEach(symbol -> daysOfChangedSymbols
                        .computeIfAbsent(symbol, key -> new TreeSet<>())
                        .add(day));
        if (!day.isAfter(weightingDay)) {
            for (ClosingPrices.Entry entry : closes.entries()) {
                NavigableMap<LocalDate, BigDecimal> prices =
                        recent.computeIfAbsent(changes.on(date, entry.symbol(), day), symbol -> new TreeMap<>());
                if (!day.isAfter(date)) {
                    prices.clear();
                }
                prices.put(day, entry.price());
            }
        }
        if (!day.isAfter(date)) {
            List<ClosingPrices.Entry> rates = closes.entries().stream()
                    .filter(entry -> Symbols.isCurrencyPair(entry.symbol()))
                    .toList();
            rates.forEach(rate -> fixings.get(rate.symbol()).keepHistory());
            fixings.add(new ClosingPrices(day, rates), 0, 0);
        }
    }
}
