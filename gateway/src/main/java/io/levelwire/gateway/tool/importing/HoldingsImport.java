package io.levelwire.gateway.tool.importing;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.file.folder.CompositionFiles;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.NewFile;
import io.levelwire.gateway.tool.importing.FundHoldings.Holding;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns {@link FundHoldings} into a basket's composition: by shares, or by weight where the file has none. */
final class HoldingsImport {
    private static final int MAX_NAMED = 8;
    private static final int WEIGHT_DECIMALS = 12;
    /** A fund seldom holds more than a few percent in cash, so less than this suggests a list of its largest holdings. */
    private static final double WHOLE_FUND = 0.9;

    private HoldingsImport() {}

    /** Stages the compositions of some files, and returns remarks for the user. */
    static List<String> stage(ImportRequest request, String basket, StagedFolder staging) throws IOException {
        IndexFolder folder = staging.folder();
        ProblemReport problems = staging.problems(true);
        List<String> remarks = new ArrayList<>();
        Map<LocalDate, Composition> compositions = new TreeMap<>();
        for (Path file : request.files()) {
            FundHoldings fund = FundHoldings.read(file, request.date(), staging.conventions(), problems);
            fund.byDate().forEach((date, holdings) -> {
                Composition composition = composition(basket, date, holdings, problems);
                Composition other = compositions.put(date, composition);
                if (other != null && !other.equals(composition)) {
                    throw new BadInputException(
                            file, "an earlier file has other holdings of " + date, "import one of them");
                }
                warnIfPartial(file, holdings, problems);
                warnOfCurrencies(composition.basket(), holdings, folder, problems);
                int count = composition.constituents().size();
                remarks.add(String.format(
                        Locale.ROOT,
                        "%s from the close of %s: %,d %s, by %s.",
                        SafeText.of(composition.basket()),
                        date,
                        count,
                        count == 1 ? "constituent" : "constituents",
                        composition.byWeight() ? "weight" : "shares"));
            });
            if (!fund.cash().isEmpty()) {
                remarks.add("Left out as cash, derivatives or totals: " + some(fund.cash()) + ".");
            }
        }
        for (Composition composition : compositions.values()) {
            List<NewFile> files = new ArrayList<>();
            problems.attempt(() -> files.addAll(CompositionFiles.of(folder, composition, List.of())));
            problems.stopOnErrors();
            for (NewFile file : files) {
                staging.write(String.valueOf(file.path().getFileName()), file.text());
            }
        }
        warnIfUnused(Symbols.canonical(basket), folder, problems);
        return remarks;
    }

    private static Composition composition(
            String basket, LocalDate date, List<Holding> holdings, ProblemReport problems) {
        boolean byWeight = holdings.stream().allMatch(holding -> holding.shares() == null);
        Map<String, Holding> first = new HashMap<>();
        Map<String, BigDecimal> amounts = new LinkedHashMap<>();
        WarningSummary unheld = new WarningSummary();
        for (Holding holding : holdings) {
            BigDecimal amount = byWeight ? holding.weight() : holding.shares();
            String what = byWeight ? "weight" : "shares";
            Holding same = first.putIfAbsent(holding.symbol(), holding);
            if (amount == null) {
                problems.error(holding.location() + ": " + holding.symbol() + " has no " + what
                        + "; fill that in, or remove the row");
            } else if (amount.signum() <= 0) {
                unheld.add(() -> new Warning(
                        holding.location(),
                        holding.symbol(),
                        holding.symbol() + " is left out, with " + what + " of " + amount.toPlainString(),
                        "a basket holds only amounts above zero"));
            } else if (same != null && (holding.name().isEmpty() || !same.name().equalsIgnoreCase(holding.name()))) {
                problems.error(holding.location() + ": " + holding.symbol() + " is also the ticker of line "
                        + same.location().line()
                        + "; give each company the symbol that its prices have, or remove one row");
            } else {
                amounts.merge(holding.symbol(), amount, BigDecimal::add);
            }
        }
        problems.stopOnErrors();
        unheld.reportTo(problems);
        BigDecimal total = amounts.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        List<Composition.Constituent> constituents = new ArrayList<>();
        amounts.forEach((symbol, amount) -> constituents.add(requireNonNull(first.get(symbol))
                .location()
                .validate(() -> new Composition.Constituent(
                        symbol,
                        byWeight ? amount.divide(total, WEIGHT_DECIMALS, RoundingMode.HALF_UP) : amount,
                        BigDecimal.ONE,
                        BigDecimal.ONE))));
        return FileLocation.of(holdings.get(0).location().file())
                .validate(() -> new Composition(basket, date, byWeight, constituents));
    }

    private static void warnIfPartial(Path file, List<Holding> holdings, ProblemReport problems) {
        double sum = holdings.stream()
                .flatMap(holding -> Stream.ofNullable(holding.weight()))
                .mapToDouble(BigDecimal::doubleValue)
                .sum();
        // Issuers write weights as fractions or as percentages.
        double share = sum > 2 ? sum / 100 : sum;
        if (share > 0 && share < WHOLE_FUND) {
            problems.warning(String.format(
                    Locale.ROOT,
                    "%s: these holdings are %.1f%% of the fund, and become the whole basket; check that the file lists them all",
                    file,
                    100 * share));
        }
    }

    private static void warnOfCurrencies(
            String basket, List<Holding> holdings, IndexFolder folder, ProblemReport problems) {
        Set<String> listed = folder.values(Listing.class)
                .filter(listing -> !listing.currency().isEmpty())
                .map(Listing::symbol)
                .collect(Collectors.toSet());
        folder.values(EquityDefinition.class)
                .filter(index -> index.basket().equals(basket))
                .findFirst()
                .ifPresent(index -> {
                    String currency = index.terms().currency();
                    WarningSummary foreign = new WarningSummary();
                    holdings.stream()
                            .filter(holding -> !holding.currency().isEmpty()
                                    && !holding.currency().equals(currency)
                                    && !listed.contains(holding.symbol()))
                            .forEach(holding -> foreign.add(() -> new Warning(
                                    holding.location(),
                                    holding.symbol(),
                                    holding.symbol() + " trades in " + holding.currency()
                                            + ", but its closes will be read as " + currency,
                                    "give its currency in instruments.csv, and import the exchange rate")));
                    foreign.reportTo(problems);
                });
    }

    private static void warnIfUnused(String basket, IndexFolder folder, ProblemReport problems) {
        List<String> used = folder.values(EquityDefinition.class)
                .map(EquityDefinition::basket)
                .distinct()
                .toList();
        if (!used.isEmpty() && !used.contains(basket)) {
            problems.warning("no index uses the basket " + SafeText.quoted(basket) + "; the baskets in "
                    + IndicesFile.FILE + " are " + some(used));
        }
    }

    private static String some(List<String> names) {
        return SafeText.of(String.join(", ", names.subList(0, Math.min(names.size(), MAX_NAMED))))
                + (names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more" : "");
    }
}
