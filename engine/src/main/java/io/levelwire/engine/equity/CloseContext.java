package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.action.ActionContext;
import io.levelwire.engine.equity.action.ActionEffect;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.action.ExDateAdjuster;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.BasketShares;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Instrument;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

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
        CorporateAction item = action.item();
        Instrument cumInstrument =
                instrument(baskets.symbols().formerly(item.exDate().minusDays(1), item.symbol(), day, index.basket()));
        return new ActionContext(
                item.symbol(),
                item.exDate(),
                item.terms().currency(),
                cumInstrument,
                action.input(),
                portfolio,
                valuation,
                adjuster);
    }

    /** Returns a composition's constituents under their symbols of this day, unless that would make two of them one. */
    List<Composition.Constituent> constituentsOf(Composition composition) {
        List<Composition.Constituent> given = composition.constituents();
        if (baskets.symbols().isEmpty()) {
            return given;
        }
        List<Composition.Constituent> current = new ArrayList<>(given.size());
        for (Composition.Constituent one : given) {
            String symbol = baskets.symbols().on(day, one.symbol(), composition.asOf(), index.basket());
            current.add(
                    symbol.equals(one.symbol())
                            ? one
                            : new Composition.Constituent(symbol, one.amount(), one.freeFloat(), one.capFactor()));
        }
        return current.equals(given)
                        || current.stream()
                                        .map(Composition.Constituent::symbol)
                                        .distinct()
                                        .count()
                                < given.size()
                ? given
                : current;
    }

    /** Returns the basket's actions that go ex after one day and up to another, by date and under that day's symbols. */
    List<Scheduled<CorporateAction>> actionsByDate(LocalDate after, LocalDate through) {
        return underSymbolsOf(through, baskets.actionsByDate(index.basket(), after, through), symbol -> false);
    }

    /** Returns the night's actions that may concern some shares, under the next day's symbols. */
    List<Scheduled<CorporateAction>> actionsOfNight(LocalDate nextDay, BasketShares held) {
        List<Scheduled<CorporateAction>> actions = baskets.actions(day, nextDay).concerning(index.basket(), held);
        // A spun-off company may have taken a symbol that was given up, and have no close yet.
        return underSymbolsOf(
                nextDay,
                actions,
                symbol -> held.holds(symbol)
                        && actions.stream()
                                .noneMatch(action -> action.item().type() == ActionType.RENAME
                                        && action.item().symbol().equals(symbol)));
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

    private List<Scheduled<CorporateAction>> underSymbolsOf(
            LocalDate date, List<Scheduled<CorporateAction>> actions, Predicate<String> stays) {
        if (baskets.symbols().isEmpty()) {
            return actions;
        }
        List<Scheduled<CorporateAction>> current = new ArrayList<>(actions.size());
        for (Scheduled<CorporateAction> scheduled : actions) {
            CorporateAction action = scheduled.item();
            UnaryOperator<String> present = symbol -> !baskets.symbols().involves(symbol) || stays.test(symbol)
                    ? symbol
                    : baskets.symbols().on(date, symbol, action.exDate(), index.basket());
            String symbol = present.apply(action.symbol());
            String other = present.apply(action.terms().other());
            // A parent may leave its old symbol to the company that it spins off.
            other = other.equals(symbol) ? action.terms().other() : other;
            boolean isSame = action.type() == ActionType.RENAME
                    || other.equals(symbol)
                    || (symbol.equals(action.symbol())
                            && other.equals(action.terms().other()));
            current.add(
                    isSame
                            ? scheduled
                            : new Scheduled<>(
                                    action.withSymbols(symbol, other), scheduled.input(), scheduled.serial()));
        }
        return current;
    }
}
