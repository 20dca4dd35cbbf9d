package io.levelwire.gateway.file.warning;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.series.DividendPolicy;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.csv.CountryCodes;
import io.levelwire.gateway.file.folder.IndexFolder;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Warns where {@code withholding} misses a dividend for want of a country, or because of one that is misspelt. */
final class UntaxedDividends {
    private UntaxedDividends() {}

    static void check(
            IndexFolder folder,
            Map<String, Listing> listings,
            List<Located<CorporateAction>> actions,
            HeldSymbols held,
            ProblemReport problems) {
        Map<String, String> countries =
                listings.values().stream().collect(Collectors.toMap(Listing::symbol, Listing::country));
        Set<String> warned = new HashSet<>();
        WarningSummary untaxed = new WarningSummary();
        for (Located<CorporateAction> row : actions) {
            CorporateAction action = row.value();
            String country = countries.getOrDefault(action.symbol(), "");
            if (action.terms().tax() == null && !warned.contains(action.symbol()) && !CountryCodes.isCode(country)) {
                held.indicesOf(action)
                        .filter(index -> isMissed(action, country, index))
                        .findFirst()
                        .ifPresent(index -> {
                            warned.add(action.symbol());
                            untaxed.add(() -> new Warning(
                                    row.location(),
                                    action.symbol(),
                                    index.terms().id() + " takes no withholding tax from the dividends of "
                                            + action.symbol()
                                            + (country.isEmpty()
                                                    ? ", which has no country"
                                                    : ", whose country " + SafeText.quoted(country) + " is unknown"),
                                    "give its country in instruments.csv, or a tax in this row"));
                        });
            }
        }
        untaxed.reportTo(problems);
        checkKeys(folder, new HashSet<>(countries.values()), problems);
    }

    private static boolean isMissed(CorporateAction action, String country, EquityDefinition index) {
        DividendPolicy policy = index.dividends();
        boolean isTaxed =
                switch (action.type()) {
                    case DIVIDEND, TREASURY_DIVIDEND -> policy.returns() == EquityReturn.NET;
                    case SPECIAL_DIVIDEND -> policy.returns() != EquityReturn.GROSS;
                    default -> false;
                };
        Set<String> rated = ratedCountries(index);
        return isTaxed
                && action.exDate().isAfter(index.terms().baseDate())
                && !rated.isEmpty()
                && !rated.contains(DividendPolicy.ANY_COUNTRY)
                && !rated.contains(country);
    }

    private static void checkKeys(IndexFolder folder, Set<String> listed, ProblemReport problems) {
        WarningSummary unknown = new WarningSummary();
        folder.all(EquityDefinition.class)
                .forEach(index -> ratedCountries(index.value()).stream()
                        .filter(key -> !key.equals(DividendPolicy.ANY_COUNTRY)
                                && !CountryCodes.isCode(key)
                                && !listed.contains(key))
                        .forEach(key -> unknown.add(() -> new Warning(
                                index.location(),
                                key,
                                "withholding has a rate for " + SafeText.quoted(key)
                                        + ", which is no country and no instrument's code for one",
                                CountryCodes.remedy(key)))));
        unknown.reportTo(problems);
    }

    private static Set<String> ratedCountries(EquityDefinition index) {
        DividendPolicy policy = index.dividends();
        Set<String> countries = new TreeSet<>(policy.withholding().keySet());
        policy.datedRates().forEach(dated -> countries.add(dated.country()));
        return countries;
    }
}
