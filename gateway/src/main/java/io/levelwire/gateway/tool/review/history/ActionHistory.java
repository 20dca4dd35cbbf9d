package io.levelwire.gateway.tool.review.history;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.gateway.file.folder.ActionDeduplicator;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.SymbolChanges;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The corporate actions that apply to a basket, by company.  */
final class ActionHistory {
    private final Map<String, List<CorporateAction>> byCompany;

    ActionHistory(IndexFolder folder, String basket, SymbolChanges changes, CloseHistory closes, LocalDate date) {
        byCompany = folder.values(CorporateAction.class)
                .filter(action -> action.appliesTo(basket))
                .filter(new ActionDeduplicator())
                .filter(action -> action.type() != ActionType.RENAME)
                .map(action -> under(companyOf(action, changes, closes, date), action))
                .sorted(Comparator.comparing(CorporateAction::exDate))
                .collect(Collectors.groupingBy(CorporateAction::symbol));
    }

    /** Returns the actions that go ex after one date and up to another. */
    List<CorporateAction> between(String symbol, LocalDate after, LocalDate upTo) {
        return byCompany.getOrDefault(symbol, List.of()).stream()
                .filter(action ->
                        action.exDate().isAfter(after) && !action.exDate().isAfter(upTo))
                .toList();
    }

    /** As in the engine, a row under a symbol that was given up is the renamed company's until another trades under it. */
    private static String companyOf(
            CorporateAction action, SymbolChanges changes, CloseHistory closes, LocalDate date) {
        return changes.givenUpBefore(action)
                .filter(change -> !closes.isTradedAgain(change, action.exDate()))
                .map(change -> changes.on(date, change.terms().other(), change.exDate()))
                .orElseGet(() -> changes.on(date, action));
    }

    /** A parent that leaves its old symbol to the company that it spins off cannot have it too. */
    private static CorporateAction under(String symbol, CorporateAction action) {
        return action.withSymbols(
                symbol,
                symbol.equals(action.terms().other())
                        ? action.symbol()
                        : action.terms().other());
    }
}
