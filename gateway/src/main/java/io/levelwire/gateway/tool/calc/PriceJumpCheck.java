package io.levelwire.gateway.tool.calc;

import io.levelwire.engine.equity.action.ActionTerms;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.folder.ActionDeduplicator;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.SymbolChanges;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Warns of a constituent's close that has moved as a split would move it, when no action accounts for that. */
public final class PriceJumpCheck {
    /** The mildest common split is 3 for 2. A day's trading on top of it can hide a few percent. */
    private static final double SUSPECT_RATIO = 1.4;

    private final ProblemReport problems;
    private final SymbolChanges changes;
    private final Map<String, String> currencies = new HashMap<>();
    private final Set<String> constituents = new HashSet<>();
    private final Map<String, List<CorporateAction>> actions;
    private final Map<String, ClosingPrice> previous = new HashMap<>();

    public PriceJumpCheck(IndexFolder folder, ProblemReport problems) {
        this.problems = problems;
        folder.values(Composition.class)
                .forEach(composition ->
                        composition.constituents().forEach(constituent -> constituents.add(constituent.symbol())));
        changes = new SymbolChanges(folder.values(CorporateAction.class));
        actions = folder.values(CorporateAction.class)
                .filter(new ActionDeduplicator())
                .collect(Collectors.groupingBy(action -> changes.on(LocalDate.MAX, action)));
        changes.completed(folder.values(Listing.class))
                .values()
                .forEach(listing -> currencies.put(listing.symbol(), listing.currency()));
        folder.values(CorporateAction.class)
                .forEach(action -> constituents.add(action.terms().other()));
    }

    /** Looks at some of a date's closes. Dates must come in order. */
    public void onCloses(ClosingPrices closes, RowLocations rows) {
        for (ClosingPrices.Entry entry : closes.entries()) {
            String company = changes.on(LocalDate.MAX, entry.symbol(), closes.date());
            ClosingPrice before = constituents.contains(entry.symbol())
                    ? previous.put(company, new ClosingPrice(closes.date(), entry.price()))
                    : null;
            if (before == null || before.price().signum() <= 0 || entry.price().signum() <= 0) {
                continue;
            }
            double expected = expected(company, before, closes.date());
            double ratio = expected / entry.price().doubleValue();
            if (ratio >= SUSPECT_RATIO || (ratio > 0 && ratio <= 1 / SUSPECT_RATIO)) {
                problems.warning(rows.of(entry.symbol()) + ": " + entry.symbol() + " goes from "
                        + before.price().toPlainString() + " to "
                        + entry.price().toPlainString() + " on " + closes.date()
                        + ", which looks like a missing split of " + terms(ratio) + "; check actions.csv");
            }
        }
    }

    /** Returns the price that the actions since the previous close explain, or NaN if they could explain any. */
    private double expected(String symbol, ClosingPrice before, LocalDate date) {
        double price = before.price().doubleValue();
        for (CorporateAction action : actions.getOrDefault(symbol, List.of())) {
            if (action.exDate().isAfter(before.date()) && !action.exDate().isAfter(date)) {
                ActionTerms terms = action.terms();
                double ratio = terms.held() == null || terms.received() == null
                        ? 0
                        : terms.received().doubleValue() / terms.held().doubleValue();
                price = switch (action.type()) {
                    case SPLIT -> price / ratio;
                    case STOCK_DIVIDEND, TREASURY_DIVIDEND -> price / (1 + ratio);
                    case DIVIDEND, SPECIAL_DIVIDEND -> price - cash(action);
                    case SHARES, FREE_FLOAT, DIVIDEND_CORRECTION, RENAME -> price;
                    default -> Double.NaN;
                };
            }
        }
        return price;
    }

    /** Returns NaN for an amount that may be in another currency than the price. */
    private double cash(CorporateAction dividend) {
        ActionTerms terms = dividend.terms();
        if (!terms.currency().isEmpty() && !terms.currency().equals(currencies.get(dividend.symbol()))) {
            return Double.NaN;
        }
        return terms.amount() == null ? 0 : terms.amount().doubleValue();
    }

    private static String terms(double ratio) {
        double larger = Math.max(ratio, 1 / ratio);
        String many = larger < 1.75 ? "3" : Long.toString(Math.round(larger));
        String few = larger < 1.75 ? "2" : "1";
        return ratio > 1 ? many + " for " + few : few + " for " + many;
    }
}
