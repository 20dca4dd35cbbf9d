package io.levelwire.gateway.file.warning;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.ReferenceInput;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Warns of a basket that indices value in several currencies, each of which would take an unlisted price as its own. */
final class UnlistedCurrencies {
    private UnlistedCurrencies() {}

    static void check(
            IndexFolder folder,
            Map<String, Listing> listings,
            List<Located<CorporateAction>> actions,
            HeldSymbols held,
            ProblemReport problems) {
        Map<String, Set<String>> currencies = folder.values(EquityDefinition.class)
                .collect(Collectors.groupingBy(
                        EquityDefinition::basket,
                        Collectors.mapping(index -> index.terms().currency(), Collectors.toCollection(TreeSet::new))));
        currencies.values().removeIf(codes -> codes.size() == 1);
        Set<String> settled = listings.values().stream()
                .filter(listing -> !listing.currency().isEmpty())
                .map(Listing::symbol)
                .collect(Collectors.toCollection(HashSet::new));
        WarningSummary unlisted = new WarningSummary();
        for (ReferenceInput reference : folder.references()) {
            if (reference.input() instanceof Composition composition && currencies.containsKey(composition.basket())) {
                Set<String> codes = currencies.get(composition.basket());
                for (Composition.Constituent constituent : composition.constituents()) {
                    String symbol = constituent.symbol();
                    if (settled.add(symbol)) {
                        unlisted.add(() -> warning(reference.locationOf(symbol), symbol, composition.basket(), codes));
                    }
                }
            }
        }
        for (Located<CorporateAction> row : actions) {
            CorporateAction action = row.value();
            String added = action.terms().other();
            if (action.type() == ActionType.SPIN_OFF
                    || (action.type() == ActionType.MERGER
                            && Boolean.TRUE.equals(action.terms().eligible())
                            && !added.isEmpty())) {
                held.indicesOf(action).map(EquityDefinition::basket).forEach(basket -> {
                    Set<String> codes = currencies.get(basket);
                    if (codes != null && settled.add(added)) {
                        unlisted.add(() -> warning(row.location(), added, basket, codes));
                    }
                });
            }
        }
        unlisted.reportTo(problems);
    }

    private static Warning warning(FileLocation location, String symbol, String basket, Set<String> currencies) {
        return new Warning(
                location,
                symbol,
                symbol + " has no currency, so the indices on the basket " + basket + " read its one price as "
                        + String.join(" and as ", currencies),
                "give its currency in instruments.csv");
    }
}
