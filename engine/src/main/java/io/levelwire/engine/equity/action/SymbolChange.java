package io.levelwire.engine.equity.action;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.refdata.Instrument;

/**
 * A company trades under another symbol, with its price, shares, factors and pending changes. The divisor stays.
 * Whatever is not yet in an index is looked up under the symbols of the day, and so has nothing to apply.
 */
record SymbolChange(String newSymbol) implements ActionEffect {
    @Override
    public void apply(ActionContext action, OvernightAdjustment overnight) {
        require(
                action.portfolio().get(newSymbol) == null,
                action.symbol() + " cannot become " + newSymbol
                        + ", which is a member already: a merger joins two members");
        Instrument renamed = action.instrument(newSymbol);
        String indexCurrency = action.index().terms().currency();
        String currency = action.holding().instrument.currencyOr(indexCurrency);
        require(
                renamed.currencyOr(indexCurrency).equals(currency),
                action.symbol() + " is in " + currency + " and " + newSymbol + " in "
                        + renamed.currencyOr(indexCurrency) + ": list both in one currency");
        action.portfolio().rename(action.holding(), renamed);
    }
}
