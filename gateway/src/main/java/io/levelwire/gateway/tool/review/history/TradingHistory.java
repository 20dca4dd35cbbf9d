package io.levelwire.gateway.tool.review.history;

import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.folder.SymbolChanges;
import java.time.LocalDate;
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
            Map<String, String> exchanges,
            ProblemReport problems) {
        SymbolChanges changes = new SymbolChanges(
                folder.values(CorporateAction.class).filter(action -> action.appliesTo(index.basket())));
        ActionHistory actions = new ActionHistory(folder, index.basket(), changes, date);
        CloseHistory closes = new CloseHistory(folder, index, changes, date, weightingDay, problems);
        return new TradingHistory(
                new VolumeHistory(
                        folder, new ExchangeDays(folder.definitions(), index, exchanges), changes, date, problems),
                new DividendHistory(actions, closes, folder.definitions().calendarOf(index), date),
                new WeightingBasis(actions, closes, index.roundings(), date, weightingDay),
                closes);
    }
}
