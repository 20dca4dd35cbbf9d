package io.levelwire.gateway.tool.review.history;

import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.SymbolChanges;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/**
 * The candidates' history in a folder, as one review sees it. Each file is read when a rule first needs it. A measure over
 * a span that the files do not cover has no value.
 */
public record TradingHistory(
        VolumeHistory volumes, DividendHistory dividends, WeightingBasis weighting, CloseHistory closes) {
    /** How far back any measure can reach. */
    public static final int MAX_DAYS = 800;

    /**
     * Opens the history of a review.
     *
     * @param exchanges each candidate's exchange, or that exchange's country; empty where the universe gives neither
     */
    public static TradingHistory of(
            IndexFolder folder,
            EquityDefinition index,
            LocalDate date,
            LocalDate weightingDay,
            List<Listing> candidates,
            Map<String, String> exchanges,
            ProblemReport problems) {
        SymbolChanges changes = SymbolChanges.of(folder, index.basket());

        CloseHistory closes = new CloseHistory(folder, index, candidates, changes, date, weightingDay, problems);
        ActionHistory actions = new ActionHistory(folder, index.basket(), changes, closes, date);
        return new TradingHistory(
                new VolumeHistory(
                        folder, new ExchangeDays(folder.definitions(), index, exchanges), changes, date, problems),
                new DividendHistory(actions, closes, folder.definitions().calendarOf(index), date),
                new WeightingBasis(actions, closes, index.roundings(), date, weightingDay),
                closes);
    }
}
