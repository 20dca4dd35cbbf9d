package io.levelwire.engine.equity;

import io.levelwire.engine.equity.action.ActionContext;
import io.levelwire.engine.equity.action.ActionEffect;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.action.ExDateAdjuster;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Instrument;
import java.time.LocalDate;
import java.util.List;
import java.util.function.BiConsumer;

/** One index at one close: its prices and fixings, and the basket's compositions and actions. */
record CloseContext(
        EquityDefinition index,
        EngineContext context,
        BasketSchedule baskets,
        LocalDate day,
        BasketValuation valuation) {
    static CloseContext of(EquityDefinition index, EngineContext context, BasketSchedule baskets, LocalDate day) {
        return new CloseContext(
                index, context, baskets, day, new BasketValuation(index, context.instruments(), baskets.shared(), day));
    }

    BasketHoldings holdingsOf(Portfolio portfolio) {
        return portfolio.toHoldings(baskets.shared().interner());
    }

    Instrument instrument(String symbol) {
        return context.instruments().get(symbol);
    }

    ActionContext contextOf(Scheduled<CorporateAction> action, Portfolio portfolio, ExDateAdjuster adjuster) {
        return new ActionContext(
                action.item().symbol(), action.item().exDate(), action.input(), portfolio, valuation, adjuster);
    }

    /** Applies one part of each action's effect to holdings that are not yet in the index. */
    void rollForward(
            Portfolio portfolio,
            List<Scheduled<CorporateAction>> actions,
            BiConsumer<ActionEffect, ActionContext> part) {
        ExDateAdjuster adjuster = new ExDateAdjuster(index.actions());
        for (Scheduled<CorporateAction> action : actions) {
            try {
                if (portfolio.get(action.item().symbol()) != null) {
                    part.accept(action.item().effect(), contextOf(action, portfolio, adjuster));
                }
            } catch (RefusalException invalidAction) {
                // It changes nothing here, as it would have changed nothing for a constituent.
            }
        }
    }
}
