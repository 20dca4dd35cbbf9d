package io.levelwire.gateway.file.warning;

import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.csv.RowLocations;
import io.levelwire.gateway.file.folder.ActionDeduplicator;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.SymbolChanges;
import io.levelwire.gateway.file.timeline.Timeline;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The warnings that need more than one row to see. Those about a single cell or name come from the readers. */
public final class FolderWarnings {
    private final HeldSymbols held;
    private final List<Located<CorporateAction>> actions;
    private final ProblemReport problems;
    private final WarningSummary zeros = new WarningSummary();

    /** The symbols of actions that nothing holds or lists, and that have had no close so far. */
    private final Set<String> unknown;

    private FolderWarnings(IndexFolder folder, ProblemReport problems) {
        this.problems = problems;
        held = new HeldSymbols(folder);
        ActionDeduplicator once = new ActionDeduplicator();
        actions = folder.all(CorporateAction.class)
                .filter(row -> once.test(row.value()))
                .toList();
        unknown = actions.stream()
                .map(row -> row.value().symbol())
                .filter(symbol -> !held.all().contains(symbol))
                .collect(Collectors.toCollection(HashSet::new));
        folder.values(Listing.class).forEach(listing -> unknown.remove(listing.symbol()));
    }

    /** Warns of a folder that was read without an error, before and after a pass over its timeline. */
    public static void around(IndexFolder folder, Timeline timeline, ProblemReport problems, Runnable pass) {
        FolderWarnings warnings = new FolderWarnings(folder, problems);
        SymbolChanges changes = new SymbolChanges(folder.values(CorporateAction.class));
        Map<String, Listing> listings = changes.completed(folder.values(Listing.class));
        SameDayActions.check(warnings.actions, changes, warnings.held, problems);
        UntaxedDividends.check(folder, listings, warnings.actions, warnings.held, problems);
        UnlistedCurrencies.check(folder, listings, warnings.actions, warnings.held, problems);
        timeline.observeCloses(warnings::onCloses);
        pass.run();
        warnings.zeros.reportTo(problems);
        warnings.warnOfMistypedSymbols();
    }

    private void onCloses(ClosingPrices closes, RowLocations rows) {
        for (ClosingPrices.Entry entry : closes.entries()) {
            String symbol = entry.symbol();
            if (!unknown.isEmpty()) {
                unknown.remove(symbol);
            }
            if (entry.price().signum() == 0 && held.mayHold(symbol)) {
                zeros.add(() -> new Warning(
                        Objects.requireNonNull(rows.of(symbol)),
                        symbol,
                        "the close of " + symbol + " on " + closes.date() + " is 0, which is read as a price of zero",
                        "if it stands for no price, remove the row, and the price before it is carried"));
            }
        }
    }

    private void warnOfMistypedSymbols() {
        if (unknown.isEmpty()) {
            return;
        }
        NearSymbols near = new NearSymbols(held.all());
        WarningSummary mistyped = new WarningSummary();
        for (Located<CorporateAction> row : actions) {
            String symbol = row.value().symbol();
            if (unknown.remove(symbol)) {
                near.of(symbol)
                        .ifPresent(meant -> mistyped.add(() -> new Warning(
                                row.location(),
                                symbol,
                                "no index holds " + SafeText.quoted(symbol) + ", so its actions do nothing",
                                "did you mean " + meant + "? If not, list it in instruments.csv")));
            }
        }
        mistyped.reportTo(problems);
    }
}
