package io.levelwire.gateway.file.warning;

import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.file.folder.IndexFolder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which baskets of a folder ever hold a symbol: by a composition, or because an action brings it in. */
final class HeldSymbols {
    private final Set<String> all = new HashSet<>();

    /** Only for the symbols of actions, because a folder can have millions of rows of compositions. */
    private final Map<String, Set<String>> baskets = new HashMap<>();

    private final Map<String, List<EquityDefinition>> indices;
    private final boolean isPart;

    HeldSymbols(IndexFolder folder) {
        indices = folder.values(EquityDefinition.class).collect(Collectors.groupingBy(EquityDefinition::basket));
        isPart = folder.definitions().indices().isEmpty();
        List<CorporateAction> actions = folder.values(CorporateAction.class)
                .sorted(Comparator.comparing(CorporateAction::exDate))
                .toList();
        actions.forEach(action -> baskets.computeIfAbsent(action.symbol(), symbol -> new LinkedHashSet<>()));
        folder.values(Composition.class)
                .forEach(composition -> composition
                        .constituents()
                        .forEach(constituent -> add(constituent.symbol(), composition.basket())));
        for (CorporateAction action : actions) {
            if (!action.terms().other().isEmpty()) {
                basketsOf(action).toList().forEach(basket -> add(action.terms().other(), basket));
            }
        }
    }

    Set<String> all() {
        return all;
    }

    /** Tells whether a symbol may be held. A folder without definitions adds to baskets that it does not show. */
    boolean mayHold(String symbol) {
        return isPart || all.contains(symbol);
    }

    /** Returns the folder's indices that an action may apply to. */
    Stream<EquityDefinition> indicesOf(CorporateAction action) {
        return basketsOf(action).flatMap(basket -> indices.getOrDefault(basket, List.of()).stream());
    }

    private Stream<String> basketsOf(CorporateAction action) {
        return baskets.getOrDefault(action.symbol(), Set.of()).stream().filter(action::appliesTo);
    }

    private void add(String symbol, String basket) {
        all.add(symbol);
        Set<String> holders = baskets.get(symbol);
        if (holders != null) {
            holders.add(basket);
        }
    }
}
