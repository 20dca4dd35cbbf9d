package io.levelwire.engine.equity;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.index.EngineContext;
import java.time.LocalDate;

/** One index at one close: its prices and fixings, and what it needs to take in new members. */
record CloseContext(
        EquityDefinition index,
        EngineContext context,
        BasketSchedule baskets,
        LocalDate day,
        BasketValuation valuation) {
    static CloseContext of(EquityDefinition index, EngineContext context, BasketSchedule baskets, LocalDate day) {
        return new CloseContext(index, context, baskets, day, new BasketValuation(index, context.instruments(), day));
    }

    AdditionPricer additions() {
        return new AdditionPricer(index, baskets, context.instruments(), valuation, day);
    }

    /** Returns one share of a newcomer at its price, or refuses the subject. */
    Holding addition(String symbol, long subject) {
        return additions().priced(context.instruments().get(symbol), subject);
    }

    /** Returns the holdings of a composition by shares. Those that are members already keep their adjusted prices. */
    Portfolio holdingsOf(Scheduled<Composition> composition, Portfolio held) {
        Portfolio holdings = CompositionRollForward.of(composition.item(), day, index, baskets, context.instruments());
        for (Holding holding : holdings) {
            Holding old = held.get(holding.symbol());
            holding.copyPrice(old != null ? old : addition(holding.symbol(), composition.input()));
        }
        require(valuation.value(holdings).signum() > 0, "the composition is worth nothing");
        return holdings;
    }
}
