package io.levelwire.engine.equity.series;

import io.levelwire.engine.decimal.MutableDecimal;
import io.levelwire.engine.equity.basket.BasketCurrencies;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.ConstituentValues;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.basket.SharedWork;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Values holdings in an index's currency at one day's fixings. */
public final class BasketValuation {
    private final EquityDefinition index;
    private final InstrumentRegistry instruments;
    private final SharedWork shared;
    private final LocalDate day;
    private final Map<String, ClosingPrice> factors = new HashMap<>();

    public BasketValuation(EquityDefinition index, InstrumentRegistry instruments, SharedWork shared, LocalDate day) {
        this.shared = shared;
        this.index = index;
        this.instruments = instruments;
        this.day = day;
    }

    public EquityDefinition index() {
        return index;
    }

    public InstrumentRegistry instruments() {
        return instruments;
    }

    public LocalDate day() {
        return day;
    }

    /** Returns the index currency per unit of an instrument's, or refuses for want of a fixing. */
    public BigDecimal fx(Instrument instrument) {
        ClosingPrice factor = factors.get(instrument.listing().currency());
        if (factor == null) {
            factor = index.conversion(instrument).required(day, instruments);
            factors.put(instrument.listing().currency(), factor);
        }
        return factor.price();
    }

    public BigDecimal value(Holding holding) {
        return value(holding.instrument, holding.indexShares(), holding.price);
    }

    public BigDecimal value(Instrument instrument, BigDecimal indexShares, BigDecimal price) {
        return new MutableDecimal()
                .setProduct(price, fx(instrument))
                .multiply(indexShares)
                .toBigDecimal();
    }

    public BigDecimal value(Portfolio portfolio) {
        return value(portfolio.toHoldings(shared.interner()));
    }

    public BigDecimal value(BasketHoldings holdings) {
        BasketCurrencies currencies = holdings.shares().currencies(instruments);
        return shared.valuesIn(index.terms().currency()).total(holdings, currencies, fx(currencies));
    }

    /** Returns the value of each constituent. The result holds only until the next valuation of any index. */
    public ConstituentValues values(BasketHoldings holdings) {
        BasketCurrencies currencies = holdings.shares().currencies(instruments);
        return shared.valuesIn(index.terms().currency()).update(holdings, currencies, fx(currencies));
    }

    /** Tells whether each currency of some holdings has a usable fixing. */
    public boolean canConvert(BasketHoldings holdings) {
        return holdings.shares().currencies(instruments).firsts().stream()
                .map(first -> index.conversion(first).on(day, instruments))
                .allMatch(factor -> factor != null && factor.price().signum() != 0);
    }

    /** Tells whether any factor used so far is from an earlier day. */
    public boolean carriesFx() {
        return factors.values().stream().anyMatch(factor -> !factor.date().equals(day));
    }

    private BigDecimal[] fx(BasketCurrencies currencies) {
        List<Instrument> firsts = currencies.firsts();
        BigDecimal[] fx = new BigDecimal[firsts.size()];
        for (int i = 0; i < fx.length; i++) {
            fx[i] = fx(firsts.get(i));
        }
        return fx;
    }
}
