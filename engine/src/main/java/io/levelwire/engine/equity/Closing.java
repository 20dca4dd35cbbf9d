package io.levelwire.engine.equity;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.engine.index.Market;
import java.time.LocalDate;

/** One index at one close: its prices and fixings, and what it needs to take in new members. */
record Closing(EquityDefinition index, Market market, Baskets baskets, LocalDate day, Valuation valuation) {
    static Closing of(EquityDefinition index, Market market, Baskets baskets, LocalDate day) {
        return new Closing(index, market, baskets, day, new Valuation(index, market.instruments(), day));
    }

    Joiners joiners() {
        return new Joiners(index, baskets, market.instruments(), valuation, day);
    }

    /** Returns one share of a newcomer at its price, or refuses the subject. */
    Holding joiner(String symbol, long subject) {
        return joiners().priced(market.instruments().get(symbol), subject);
    }

    /** Returns the holdings of a composition by shares. Those that are members already keep their adjusted prices. */
    Portfolio holdingsOf(Filed<Composition> composition, Portfolio held) {
        Portfolio holdings = ShareHistory.of(composition.item(), day, index, baskets, market.instruments());
        for (Holding holding : holdings) {
            Holding old = held.get(holding.symbol());
            holding.copyPrice(old != null ? old : joiner(holding.symbol(), composition.input()));
        }
        require(valuation.value(holdings).signum() > 0, "the composition is worth nothing");
        return holdings;
    }
}
