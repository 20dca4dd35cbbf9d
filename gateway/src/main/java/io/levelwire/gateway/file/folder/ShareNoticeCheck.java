package io.levelwire.gateway.file.folder;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.equity.series.ShareUpdateRules;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Warns of a large change in shares that takes effect at a month's start with too little notice (MarketVector §5.1). */
final class ShareNoticeCheck {
    private static final int NOTICE_DAYS = 3;

    private final ShareUpdateRules rules;
    private final TradingCalendar calendar;
    private final SymbolChanges changes;
    private final NavigableMap<LocalDate, Composition> compositions = new TreeMap<>();
    private final Map<String, List<Located<CorporateAction>>> actions;

    private ShareNoticeCheck(IndexFolder folder, EquityDefinition index, ShareUpdateRules rules) {
        this.rules = rules;
        changes = SymbolChanges.of(folder, index.basket());
        calendar = folder.definitions().calendarOf(index);
        folder.values(Composition.class)
                .filter(composition -> composition.basket().equals(index.basket()))
                .forEach(composition -> compositions.put(composition.date(), composition));
        ActionDeduplicator once = new ActionDeduplicator();
        actions = folder.all(CorporateAction.class)
                .filter(row -> row.value().appliesTo(index.basket()) && once.test(row.value()))
                .sorted(Comparator.comparing(row -> row.value().exDate()))
                .collect(Collectors.groupingBy(
                        row -> changes.on(LocalDate.MAX, row.value()), TreeMap::new, Collectors.toList()));
    }

    static void run(IndexFolder folder, ProblemReport problems) {
        Set<String> baskets = new HashSet<>();
        folder.definitions().of(EquityDefinition.class).forEach(index -> {
            ShareUpdateRules rules = index.actions().shareUpdates();
            if (rules != null && baskets.add(index.basket())) {
                new ShareNoticeCheck(folder, index, rules).warn(problems);
            }
        });
    }

    private void warn(ProblemReport problems) {
        actions.values().stream()
                .flatMap(List::stream)
                .filter(row -> isDeferred(row.value()))
                .forEach(row -> {
                    CorporateAction change = row.value();
                    LocalDate nextMonth = change.exDate().plusMonths(1).withDayOfMonth(1);
                    try {
                        long notice = change.exDate()
                                .datesUntil(nextMonth)
                                .filter(calendar::isBusinessDay)
                                .count();
                        if (notice < NOTICE_DAYS && isLarge(change)) {
                            problems.warning(row.location() + ": the shares of " + change.symbol() + " change on "
                                    + calendar.onOrAfter(nextMonth) + ", with less than three business days' notice; "
                                    + "date the row in that month if the change is to wait for the one after");
                        }
                    } catch (RefusalException outsideCalendar) {
                        // The calculation reports such a date if it gets there.
                    }
                });
    }

    private boolean isLarge(CorporateAction change) {
        BigDecimal shares = sharesBefore(change);
        return shares != null
                && shares.signum() > 0
                && minus(over(amount(change), shares), BigDecimal.ONE).abs().compareTo(rules.threshold()) > 0;
    }

    /** Returns the count in force when a change is announced; null if the basket does not hold it by shares. */
    private @Nullable BigDecimal sharesBefore(CorporateAction change) {
        Map.Entry<LocalDate, Composition> latest = compositions.lowerEntry(change.exDate());
        if (latest == null || latest.getValue().byWeight()) {
            return null;
        }
        String company = changes.on(LocalDate.MAX, change);
        BigDecimal shares = latest.getValue().constituents().stream()
                .filter(constituent -> changes.on(
                                LocalDate.MAX,
                                constituent.symbol(),
                                latest.getValue().asOf())
                        .equals(company))
                .map(Composition.Constituent::amount)
                .findFirst()
                .orElse(BigDecimal.ZERO);
        if (shares.signum() == 0) {
            return null;
        }
        for (Located<CorporateAction> row : requireNonNull(actions.get(company))) {
            CorporateAction earlier = row.value();
            if (earlier.equals(change)) {
                break;
            }
            if (earlier.exDate().isAfter(latest.getValue().asOf())) {
                shares = after(earlier, shares, latest.getKey(), change.exDate());
            }
        }
        return shares;
    }

    /** An offer with a price counts as taken up. A composition takes in the changes up to its date at once. */
    private BigDecimal after(CorporateAction action, BigDecimal shares, LocalDate composed, LocalDate day) {
        if (action.type() == ActionType.SHARES) {
            boolean waits = isDeferred(action)
                    && action.exDate().isAfter(composed)
                    && rules.defer(over(amount(action), shares), action.exDate(), 0, calendar)
                            .from()
                            .isAfter(day);
            return waits ? shares : amount(action);
        }
        boolean isPriced = action.terms().price() != null;
        return times(
                shares,
                switch (action.type()) {
                    case RIGHTS ->
                        isPriced ? plus(BigDecimal.ONE, action.terms().ratio()) : BigDecimal.ONE;
                    case BUYBACK ->
                        isPriced ? minus(BigDecimal.ONE, action.terms().ratio()) : BigDecimal.ONE;
                    default -> action.sharesPerShare();
                });
    }

    private static boolean isDeferred(CorporateAction action) {
        return action.type() == ActionType.SHARES && !action.terms().fromMerger();
    }

    private static BigDecimal amount(CorporateAction change) {
        return requireNonNull(change.terms().amount());
    }
}
