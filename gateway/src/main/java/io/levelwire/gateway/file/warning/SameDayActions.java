package io.levelwire.gateway.file.warning;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.ActionTerms;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.folder.SymbolChanges;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Warns of one symbol's actions on one ex-date: rows that repeat each other, and cash beside a change of shares. */
final class SameDayActions {
    private record SymbolDay(String symbol, LocalDate exDate) {}

    private record Event(ActionType type, String basket, ActionTerms terms) {}

    private final HeldSymbols held;
    private final WarningSummary repeats = new WarningSummary();
    private final WarningSummary orders = new WarningSummary();

    private SameDayActions(HeldSymbols held) {
        this.held = held;
    }

    /** Checks actions in file order, of which no two have the same id. */
    static void check(
            List<Located<CorporateAction>> actions, SymbolChanges changes, HeldSymbols held, ProblemReport problems) {
        Map<SymbolDay, List<Located<CorporateAction>>> days = actions.stream()
                .filter(row -> held.mayHold(row.value().symbol()))
                .collect(Collectors.groupingBy(
                        row -> new SymbolDay(
                                changes.on(row.value().exDate(), row.value()),
                                row.value().exDate()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        SameDayActions check = new SameDayActions(held);
        for (List<Located<CorporateAction>> day : days.values()) {
            if (day.size() > 1) {
                check.findRepeats(day);
                check.findOrders(day);
            }
        }
        check.repeats.reportTo(problems);
        check.orders.reportTo(problems);
    }

    private void findRepeats(List<Located<CorporateAction>> day) {
        Map<Event, Located<CorporateAction>> seen = new HashMap<>();
        for (Located<CorporateAction> row : day) {
            CorporateAction action = row.value();
            Located<CorporateAction> first =
                    seen.putIfAbsent(new Event(action.type(), action.basket(), action.terms()), row);
            if (first != null && (action.id().isEmpty() || first.value().id().isEmpty())) {
                repeats.add(() -> new Warning(
                        row.location(),
                        action.symbol(),
                        "this " + word(action) + " of " + action.symbol() + " repeats the one at "
                                + first.location().brief() + ", and both are applied",
                        "remove one, or give each an id: the same id for one event, and different ones for two"));
            }
        }
    }

    private void findOrders(List<Located<CorporateAction>> day) {
        List<Located<CorporateAction>> splits = day.stream()
                .filter(row ->
                        row.value().type() == ActionType.SPLIT || row.value().type() == ActionType.STOCK_DIVIDEND)
                .toList();
        Set<Located<CorporateAction>> above = new HashSet<>();
        for (Located<CorporateAction> row : day) {
            CorporateAction action = row.value();
            above.add(row);
            if (action.type() == ActionType.DIVIDEND || action.type() == ActionType.SPECIAL_DIVIDEND) {
                splits.stream()
                        .filter(split ->
                                action.basket().isEmpty() || split.value().appliesTo(action.basket()))
                        .forEach(split -> warnOfOrder(row, split, above.contains(split)));
            }
        }
    }

    private void warnOfOrder(Located<CorporateAction> dividend, Located<CorporateAction> split, boolean isSplitFirst) {
        CorporateAction cash = dividend.value();
        Set<Boolean> combines = held.indicesOf(cash)
                .map(index -> index.actions().combinesSameDay())
                .collect(Collectors.toSet());
        boolean allCombine = combines.equals(Set.of(true));
        // A rulebook that combines a day's events says how cash and bonus shares are stated.
        if (allCombine && split.value().type() == ActionType.STOCK_DIVIDEND) {
            return;
        }
        String other = "the " + word(split.value()) + " at " + split.location().brief();
        String order =
                allCombine ? " is combined with " + other : " comes " + (isSplitFirst ? "after " : "before ") + other;
        String share = isSplitFirst && !allCombine
                ? "new share"
                        + (!combines.equals(Set.of(false)) ? " (per old share where same_day is \"combined\")" : "")
                : "old share";
        orders.add(() -> new Warning(
                dividend.location(),
                cash.symbol(),
                "this " + word(cash) + " of " + cash.symbol() + order + " on one ex-date, so its amount is per "
                        + share,
                allCombine ? "if it is not, restate the amount" : "if it is not, swap the two rows"));
    }

    private static String word(CorporateAction action) {
        return action.type().name().toLowerCase(Locale.ROOT);
    }
}
