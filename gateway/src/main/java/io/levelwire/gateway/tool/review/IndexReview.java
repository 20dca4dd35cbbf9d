package io.levelwire.gateway.tool.review;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.folder.CompositionFiles;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.NewFile;
import io.levelwire.gateway.tool.review.expression.MissingValueException;
import io.levelwire.gateway.tool.review.history.TradingHistory;
import io.levelwire.gateway.tool.review.step.Candidate;
import io.levelwire.gateway.tool.review.step.ConstituentReplacement;
import io.levelwire.gateway.tool.review.step.ReviewDates;
import io.levelwire.gateway.tool.review.step.SharesFromWeights;
import io.levelwire.gateway.tool.review.step.Universe;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One review of one index of a folder, from its universe file to its weights. */
public final class IndexReview {
    private static final int WEIGHT_DECIMALS = 16;
    private static final int COMPOSITION_DECIMALS = 24;

    private final IndexFolder folder;
    private final EquityDefinition index;
    private final LocalDate date;

    private final ReviewKeys.Plan plan;
    private final Optional<EquityDefinition> sibling;
    private final UniverseFile universeRows;
    private final ReviewDates dates;
    private final ReviewFacts facts;
    private final List<RowScope> scopes = new ArrayList<>();

    private final List<Candidate> candidates = new ArrayList<>();
    private final List<String> unlisted;
    private final Universe universe;

    /** Runs a review. */
    public IndexReview(IndexFolder folder, EquityDefinition index, ReviewRequest request, ProblemReport problems) {
        this.folder = folder;
        this.index = index;
        date = request.date();
        plan = ReviewKeys.read(folder.definitions().keysOf(index), problems);
        sibling = folder.definitions()
                .of(EquityDefinition.class)
                .filter(other -> !other.basket().equals(index.basket()) && isNamed(other, plan.sibling(), folder))
                .findFirst();
        ReviewCalendar calendar = new ReviewCalendar(folder, index, plan, problems);
        universeRows =
                UniverseFile.read(request.universeFile(), folder.definitions().conventions(), plan, problems);
        CurrentConstituents constituents = new CurrentConstituents(folder, date, problems);
        Map<String, CurrentConstituents.Constituent> present = constituents.of(index);
        Set<String> inSibling =
                sibling.map(other -> constituents.of(other).keySet()).orElse(Set.of());
        if (sibling.isEmpty() && !plan.sibling().isEmpty() && !present.isEmpty()) {
            problems.warning("the folder has no index " + SafeText.quoted(plan.sibling())
                    + ", so its constituents are treated as newcomers");
        }

        boolean replaces = !request.replaced().isEmpty();
        if (replaces) {
            checkReplacement(request.replaced(), present.keySet());
        }
        dates = replaces
                ? ReviewDates.on(ReviewKeys.REPLACEMENT, date, calendar.businessDays())
                : calendar.reviewOf(date, !present.isEmpty());
        Map<String, String> exchanges = universeRows.rows().stream()
                .collect(Collectors.toMap(UniverseFile.Row::symbol, UniverseFile.Row::exchange));
        Set<Object> heldCompanies = universeRows.rows().stream()
                .filter(row -> present.containsKey(row.symbol()) || inSibling.contains(row.symbol()))
                .flatMap(row -> Stream.ofNullable(row.cells().get(ReviewKeys.COMPANY)))
                .collect(Collectors.toSet());
        facts = new ReviewFacts(
                date,
                dates,
                plan,
                calendar,
                TradingHistory.of(
                        folder,
                        index,
                        date,
                        dates.weighting(),
                        universeRows.rows().stream()
                                .map(UniverseFile.Row::listing)
                                .toList(),
                        exchanges,
                        problems),
                heldCompanies,
                request.replaced());
        for (UniverseFile.Row row : universeRows.rows()) {
            CurrentConstituents.Constituent constituent = present.get(row.symbol());
            Candidate.Membership membership = new Candidate.Membership(
                    constituent != null,
                    inSibling.contains(row.symbol()),
                    constituent == null ? null : constituent.weight(),
                    constituent == null ? null : constituent.indexShares());
            RowScope scope = new RowScope(row, membership, facts);
            scopes.add(scope);
            candidates.add(new Candidate(row.symbol(), scope, membership));
        }
        Set<String> listed =
                universeRows.rows().stream().map(UniverseFile.Row::symbol).collect(Collectors.toSet());
        unlisted = present.keySet().stream()
                .filter(symbol -> !listed.contains(symbol))
                .sorted()
                .toList();
        BigDecimal unlistedWeight = DecimalMath.sum(
                unlisted,
                symbol -> Objects.requireNonNullElse(
                        requireNonNull(present.get(symbol)).weight(), BigDecimal.ONE));
        universe = new Universe(
                candidates,
                replaces ? Map.of() : calendar.sizesOn(date, problems),
                unlistedWeight,
                column -> request.excludesBlanks()
                        && (universeRows.columns().contains(column)
                                || plan.methodology().columns().containsKey(column)));
        explained(() -> {
            plan.methodology().run(universe, dates.cycle(), date);
            return universe;
        });
        universe.warnings().forEach(problems::warning);
        if (!unlisted.isEmpty()) {
            problems.warning(request.universeFile() + ": these constituents are not in the universe, and leave: "
                    + String.join(" ", unlisted));
        }
    }

    /** Returns the index that is reviewed together with this one, if the folder has it. */
    public Optional<EquityDefinition> sibling() {
        return sibling;
    }

    /** Writes CSV {@code symbol,weight,reason}, in the universe's order. */
    public void write(Writer out) {
        CsvOutput csv = new CsvOutput(out, "symbol", "weight", "reason");
        for (Candidate candidate : candidates) {
            csv.text(candidate.symbol())
                    .number(DecimalMath.round(candidate.weight(), WEIGHT_DECIMALS, RoundingMode.HALF_EVEN))
                    .text(change(candidate) + ": " + candidate.reason())
                    .endRow();
        }
    }

    /** Returns one sentence that compares the result with the present constituents. */
    public String summary() {
        Map<String, Long> counts =
                candidates.stream().collect(Collectors.groupingBy(IndexReview::change, Collectors.counting()));
        return String.format(
                Locale.ROOT,
                "%s, %s review, in force from the close of %s: %d kept, %d added, %d removed.",
                SafeText.of(index.terms().id()),
                dates.cycle(),
                dates.effective(),
                counts.getOrDefault("kept", 0L),
                counts.getOrDefault("added", 0L),
                counts.getOrDefault("removed", 0L) + unlisted.size());
    }

    /** Returns the files that put the result into the folder; none if nothing changes. Nothing is written yet. */
    public List<NewFile> files() {
        List<Listing> listings =
                universeRows.rows().stream().map(UniverseFile.Row::listing).toList();
        return universe.isUnchanged() ? List.of() : CompositionFiles.of(folder, explained(this::composition), listings);
    }

    private Composition composition() {
        SharesFromWeights holdings = plan.methodology().holdings().get(dates.cycle());
        // The first composition must be in force at the base date's close.
        boolean first = folder.values(Composition.class)
                .noneMatch(other ->
                        other.basket().equals(index.basket()) && other.date().isBefore(date));
        LocalDate base = index.terms().baseDate();
        LocalDate effective =
                first && !base.isBefore(date) && base.isBefore(dates.effective()) ? base : dates.effective();
        LocalDate asOf = date.isAfter(effective) ? effective : date;
        if (holdings == null) {
            List<Composition.Constituent> weights = new ArrayList<>();
            for (Candidate selected : universe.in()) {
                BigDecimal weight = DecimalMath.round(selected.weight(), COMPOSITION_DECIMALS);
                weights.add(new Composition.Constituent(selected.symbol(), weight, BigDecimal.ONE, BigDecimal.ONE));
            }
            return new Composition(index.basket(), effective, asOf, true, weights);
        }
        return new Composition(
                index.basket(),
                effective,
                asOf,
                false,
                holdings.keepsIndexShares(),
                holdings.of(universe.in(), index.roundings()));
    }

    /** Runs part of the review, and adds the universe's file and line to any error. */
    private <T> T explained(Supplier<T> part) {
        try {
            return part.get();
        } catch (MissingValueException blank) {
            String history = plan.methodology().columns().containsKey(blank.column)
                    ? ", or give the folder the history to work it out from"
                    : "";
            if (!universeRows.columns().contains(blank.column)) {
                throw missingColumns(blank.column);
            }
            throw new BadInputException(
                    universeRows.locationOf(blank.symbol),
                    blank.column + " is blank for " + blank.symbol,
                    "fill it in" + history + ", or leave such candidates out with --exclude-blanks");
        } catch (RefusalException refused) {
            String blanks =
                    universe.blankColumns().isEmpty() || !refused.symbol().isEmpty()
                            ? ""
                            : ", once those without " + String.join(" or ", universe.blankColumns()) + " are left out";
            throw new BadInputException(
                    universeRows.locationOf(refused.symbol()),
                    SafeText.of(refused.text() + blanks),
                    "correct the universe or the review's rules");
        }
    }

    private BadInputException missingColumns(String first) {
        Set<String> missing = new TreeSet<>(MissingColumns.of(scopes, universeRows.columns(), facts));
        missing.add(first);
        String computed = missing.stream()
                .filter(plan.methodology().columns()::containsKey)
                .collect(Collectors.joining(", "));
        return new BadInputException(
                universeRows.file(),
                missing.size() == 1
                        ? "the column " + first + " is missing"
                        : "the columns " + String.join(", ", missing) + " are missing",
                (missing.size() == 1 ? "add it" : "add them")
                        + (computed.isEmpty() ? "" : ", or give the folder the history to work out " + computed));
    }

    private void checkReplacement(Set<String> replaced, Set<String> present) {
        String id = SafeText.of(index.terms().id());
        if (plan.methodology().stagesOf(ReviewKeys.REPLACEMENT, date).stream()
                .noneMatch(stage -> stage.step() instanceof ConstituentReplacement)) {
            throw new BadInputException(
                    "the rules of " + id + " have no replacement between reviews",
                    "remove the constituent with a delete row in actions.csv, or add a succeed step");
        }
        for (String symbol : replaced) {
            if (!present.contains(symbol)) {
                throw new BadInputException(
                        SafeText.quoted(symbol) + " is no constituent of " + id + " on " + date,
                        SpellingSuggestion.remedy(symbol, present, "name one that is"));
            }
        }
    }

    private static boolean isNamed(EquityDefinition other, String name, IndexFolder folder) {
        return other.terms().id().equalsIgnoreCase(name)
                || folder.definitions()
                        .keysOf(other)
                        .text("methodology")
                        .filter(name::equalsIgnoreCase)
                        .isPresent();
    }

    private static String change(Candidate candidate) {
        return candidate.isConstituent()
                ? (candidate.isIn() ? "kept" : "removed")
                : (candidate.isIn() ? "added" : "out");
    }
}
