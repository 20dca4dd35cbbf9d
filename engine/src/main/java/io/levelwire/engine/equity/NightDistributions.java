package io.levelwire.engine.equity;

import io.levelwire.engine.equity.action.ActionEffect;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.action.ExDateAdjuster;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.series.DividendPolicy;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a night's dividends, splits and the like do to some holdings. That is the same in every index currency, so it is
 * worked out once for all of them.
 *
 * @param changes those that change a holding's price or index shares, in order
 */
record NightDistributions(List<Change> changes, BasketHoldings result) {
    /** One action, and its holding before and after. */
    record Change(
            Scheduled<CorporateAction> action,
            Instrument instrument,
            BigDecimal sharesBefore,
            BigDecimal priceBefore,
            BigDecimal sharesAfter,
            BigDecimal priceAfter) {}

    /** All that the result depends on. */
    record Key(
            BasketHoldings holdings,
            List<Long> serials,
            List<String> symbols,
            DividendPolicy dividends,
            boolean combinesSameDay,
            long listingsRevision) {}

    /** Returns null unless every action is such a one, none is refused, and no dividend is kept as an estimate. */
    static @Nullable NightDistributions of(
            CloseContext closing, BasketHoldings holdings, List<Scheduled<CorporateAction>> actions) {
        EquityDefinition index = closing.index();
        if (actions.isEmpty() || !index.dividends().correctedCountries().isEmpty()) {
            return null;
        }
        List<Long> serials = new ArrayList<>();
        actions.forEach(action -> serials.add(action.serial()));
        Key key = new Key(
                holdings,
                serials,
                actions.stream().map(action -> action.item().symbol()).toList(),
                index.dividends(),
                index.actions().combinesSameDay(),
                closing.context().instruments().listingsRevision());
        NightDistributions result = closing.baskets().shared().recent().get(key, NightDistributions.class);
        if (result == null) {
            result = workOut(closing, holdings, actions);
            if (result != null) {
                closing.baskets().shared().recent().put(key, result);
            }
        }
        return result;
    }

    private static @Nullable NightDistributions workOut(
            CloseContext closing, BasketHoldings holdings, List<Scheduled<CorporateAction>> actions) {
        Portfolio portfolio = new Portfolio(holdings);
        ExDateAdjuster adjuster = new ExDateAdjuster(closing.index().actions());
        List<Change> changes = new ArrayList<>();
        for (Scheduled<CorporateAction> action : actions) {
            ActionEffect effect = action.item().effect();
            if (!effect.isDistribution() || !action.item().terms().other().isEmpty()) {
                return null;
            }
            Holding holding = portfolio.get(action.item().symbol());
            if (holding == null) {
                continue;
            }
            String currency = action.item().terms().currency();
            if (!currency.isEmpty()
                    && !currency.equals(holding.instrument.listing().currency())) {
                // Each series converts it at its own fixing.
                return null;
            }
            BigDecimal shares = holding.indexShares();
            BigDecimal price = holding.price;
            try {
                effect.applyToPrice(closing.contextOf(action, portfolio, adjuster));
            } catch (RefusalException refused) {
                // Each series reports it.
                return null;
            }
            if (shares.compareTo(holding.indexShares()) != 0 || price.compareTo(holding.price) != 0) {
                changes.add(
                        new Change(action, holding.instrument, shares, price, holding.indexShares(), holding.price));
            }
        }
        return new NightDistributions(changes, closing.holdingsOf(portfolio));
    }
}
