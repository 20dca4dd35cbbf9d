package io.levelwire.gateway.file.folder;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.refdata.Listing;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A folder's changes of symbol, for joining the rows that one company has under several symbols. */
public final class SymbolChanges {
    private final List<CorporateAction> byDate;
    private final Set<String> symbols = new HashSet<>();

    /** Takes the changes among some actions. */
    public SymbolChanges(Stream<CorporateAction> actions) {
        byDate = actions.filter(action -> action.type() == ActionType.RENAME)
                .sorted(Comparator.comparing(CorporateAction::exDate))
                .toList();
        byDate.forEach(change ->
                Collections.addAll(symbols, change.symbol(), change.terms().other()));
    }

    /** Returns the changes that apply to one of a folder's baskets. */
    public static SymbolChanges of(IndexFolder folder, String basket) {
        return new SymbolChanges(folder.values(CorporateAction.class).filter(action -> action.appliesTo(basket)));
    }

    /** Returns the symbol on a day of the company that has one on another date, earlier or later. */
    public String on(LocalDate day, String symbol, LocalDate named) {
        if (!symbols.contains(symbol)) {
            return symbol;
        }
        String current = symbol;
        for (CorporateAction change : byDate) {
            if (isBetween(change, named, day) && change.symbol().equals(current)) {
                current = change.terms().other();
            }
        }
        for (int i = byDate.size() - 1; i >= 0; i--) {
            CorporateAction change = byDate.get(i);
            if (isBetween(change, day, named) && change.terms().other().equals(current)) {
                current = change.symbol();
            }
        }
        return current;
    }

    /** Returns the symbol on a day of an action's company. On the date of a change an action may have either symbol. */
    public String on(LocalDate day, CorporateAction action) {
        LocalDate exDate = action.exDate();
        return on(day, action.symbol(), day.isBefore(exDate) ? exDate : exDate.minusDays(1));
    }

    /** Tells whether any change is from or to a symbol. */
    public boolean involves(String symbol) {
        return symbols.contains(symbol);
    }

    /** Returns the change by which an action's symbol was given up before its date, unless a later one took it again. */
    public Optional<CorporateAction> givenUpBefore(CorporateAction action) {
        String symbol = action.symbol();
        return !involves(symbol)
                ? Optional.empty()
                : byDate.stream()
                        .filter(change -> !change.exDate().isAfter(action.exDate()))
                        .filter(change -> change.symbol().equals(symbol)
                                || change.terms().other().equals(symbol))
                        .reduce((earlier, later) -> later)
                        .filter(latest -> latest.symbol().equals(symbol)
                                && latest.exDate().isBefore(action.exDate()));
    }

    /** Returns listings by symbol. As in the engine, a new symbol takes the currency and country that it lacks from the old. */
    public Map<String, Listing> completed(Stream<Listing> listings) {
        Map<String, Listing> bySymbol = new HashMap<>();
        listings.forEach(listing -> bySymbol.put(listing.symbol(), listing));
        for (CorporateAction change : byDate) {
            Listing former = bySymbol.get(change.symbol());
            if (former != null) {
                String symbol = change.terms().other();
                bySymbol.put(
                        symbol,
                        bySymbol.getOrDefault(symbol, new Listing(symbol, "", "", null))
                                .completedBy(former));
            }
        }
        return bySymbol;
    }

    private static boolean isBetween(CorporateAction change, LocalDate after, LocalDate upTo) {
        return change.exDate().isAfter(after) && !change.exDate().isAfter(upTo);
    }
}
