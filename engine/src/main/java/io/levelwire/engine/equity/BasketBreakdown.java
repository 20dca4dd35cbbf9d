package io.levelwire.engine.equity;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.PriceExposure;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.PriceObservation;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an equity index's basket for those who ask what its level is made of. It changes nothing. */
record BasketBreakdown(
        EquityDefinition definition, IndexTerms terms, BasketMaintenance maintenance, InstrumentRegistry instruments) {
    /** Returns the terms of the live level, or without an intraday state those at the prices of the last close. */
    LevelTerms levelTerms(@Nullable IntradayState live, LocalDate closeDay) {
        List<LevelTerms.Term> parts = new ArrayList<>();
        for (Holding holding : maintenance.holdings().toList()) {
            PriceObservation price = holding.observation();
            PriceObservation fx = fx(definition.conversion(holding.instrument), live, closeDay);
            parts.add(new LevelTerms.Term(
                    holding.indexShares(),
                    live == null ? price : live.observation(definition.pricing(), holding.instrument.key(), price),
                    fx,
                    null,
                    holding.instrument.currencyOr(terms.currency()),
                    price.value()));
        }
        return new LevelTerms(
                LevelTerms.Kind.EQUITY,
                parts,
                maintenance.divisor(),
                BigDecimal.ZERO,
                maintenance.divisorHistory().changes(),
                maintenance.divisorHistory().events());
    }

    /** Returns how the live level depends on a symbol's price, or null if that is no constituent. */
    @Nullable
    PriceExposure exposureTo(String symbol, IntradayState live) {
        int row = maintenance.holdings().shares().find(symbol);
        if (row < 0) {
            return null;
        }
        Holding holding = maintenance.holdings().holding(row);
        FxConversion conversion = definition.conversion(holding.instrument);
        double fx = conversion.from().equals(conversion.to())
                ? 1
                : live.fx(conversion, terms.cadence().maxAgeNs()).value();
        return new PriceExposure(
                holding.price,
                live.observation(definition.pricing(), holding.instrument.key(), holding.observation())
                        .value(),
                fx * DecimalMath.toDouble(DecimalMath.over(holding.indexShares(), maintenance.divisor())));
    }

    private @Nullable PriceObservation fx(FxConversion conversion, @Nullable IntradayState live, LocalDate closeDay) {
        if (conversion.from().equals(conversion.to())) {
            return null;
        }
        LocalDate day = live == null ? closeDay : live.day().date().minusDays(1);
        PriceObservation fixing = PriceObservation.of(conversion.pair(), conversion.required(day, instruments));
        return live == null
                ? fixing
                : live.fx(conversion, terms.cadence().maxAgeNs()).observation(fixing);
    }
}
