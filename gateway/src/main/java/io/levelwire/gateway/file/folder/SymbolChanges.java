package io.levelwire.gateway.file.folder;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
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

    private static boolean isBetween(CorporateAction change, LocalDate after, LocalDate upTo) {
        return change.exDate().isAfter(after) && !change.exDate().isAfter(upTo);
    }
}
