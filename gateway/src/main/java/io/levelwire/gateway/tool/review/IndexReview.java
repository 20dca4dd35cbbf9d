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
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.folder.CompositionFiles;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.NewFile;
import io.levelwire.gateway.tool.review.expression.MissingValueException;
import io.levelwire.gateway.tool.review.step.Candidate;
import io.levelwire.gateway.tool.review.step.ReviewDates;
import io.levelwire.gateway.tool.review.step.SharesFromWeights;
import io.levelwire.gateway.tool.review.step.Universe;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** One review of one index of a folder, from its universe file to its weights. */
public final class IndexReview {
    private static final int WEIGHT_DECIMALS = 16;
    private static final int COMPOSITION_DECIMALS = 24;

    private final IndexFolder folder;
    private final EquityDefinition index;
    private final LocalDate date;
    private final ProblemReport problems;
    private final ReviewKeys.Plan plan;
    private final Optional<EquityDefinition> sibling;
    private final UniverseFile universeRows;
    private final ReviewDates dates;
    private final TradingHistory history;

    private final List<Candidate> candidates = new ArrayList<>();
    private final List<String> unlisted;
    private final Universe universe;

    /** Runs a review. A candidate that lacks a value stops it, unless {@code excludesBlanks} leaves it out. */
    public IndexReview(
            IndexFolder folder,
            EquityDefinition index,
            LocalDate date,
            Path universeFile,
            boolean excludesBlanks,
            ProblemReport problems) {
        this.folder = folder;
        this.index = index;
        this.date = date;
        this.problems = problems;
        plan = ReviewKeys.read(folder.definitions().keysOf(index), problems);
        sibling = folder.definitions()
                .of(EquityDefinition.class)
                .filter(other -> !other.basket().equals(index.basket()) && isNamed(other, plan.sibling(), folder))
                .findFirst();
        ReviewCalendar calendar = new ReviewCalendar(folder, index, plan, problems);
        universeRows = UniverseFile.read(universeFile, folder.definitions().conventions(), plan.used(), problems);
        CurrentConstituents constituents = new CurrentConstituents(folder, date, problems);
        Map<String, CurrentConstituents.Constituent> present = constituents.of(index);
        Set<String> inSibling =
                sibling.map(other -> constituents.of(other).keySet()).orElse(Set.of());
        if (sibling.isEmpty() && !plan.sibling().isEmpty() && !present.isEmpty()) {
            problems.warning("the folder has no index " + SafeText.quoted(plan.sibling())
                    + ", so its constituents are treated as newcomers");
        }

        dates = calendar.reviewOf(date, !present.isEmpty());
        history = new TradingHistory(folder, index, date, dates.weighting(), problems);
        for (UniverseFile.Row row : universeRows.rows()) {
            CurrentConstituents.Constituent constituent = present.get(row.symbol());
            Candidate.Membership membership = new Candidate.Membership(
                    constituent != null,
                    inSibling.contains(row.symbol()),
                    constituent == null ? null : constituent.weight(),
                    constituent == null ? null : constituent.indexShares());
            candidates.add(new Candidate(
                    row.symbol(),
                    new RowScope(row, membership, dates, plan.methodology().columns(), history),
                    membership));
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
                calendar.sizesOn(date, problems),
                unlistedWeight,
                column -> excludesBlanks
                        && (universeRows.columns().contains(column)
                                || plan.methodology().columns().containsKey(column)));
        explained(() -> {
            plan.methodology().run(universe, dates.cycle(), date);
            return universe;
        });
        universe.warnings().forEach(problems::warning);
        if (!unlisted.isEmpty()) {
            problems.warning(universeFile + ": these constituents are not in the universe, and leave: "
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
                throw new BadInputException(
                        universeRows.file(), "the column " + blank.column + " is missing", "add it" + history);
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
