package io.levelwire.engine.equity;

import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Brings a composition by shares from its own date to a later one, through the actions between them. */
final class CompositionRollForward {
    private final EquityDefinition index;
    private final InstrumentRegistry instruments;
    private final Portfolio portfolio;
    private final LocalDate day;
    private final ExDateAdjuster adjuster;
    private LocalDate exDate = LocalDate.MIN;

    private CompositionRollForward(
            EquityDefinition index, InstrumentRegistry instruments, Portfolio portfolio, LocalDate day) {
        this.index = index;
        this.instruments = instruments;
        this.portfolio = portfolio;
        this.day = day;
        adjuster = new ExDateAdjuster(index);
    }

    /** Returns the composition's holdings as of a day's close. Their prices are for the caller to set. */
    static Portfolio of(
            Composition composition,
            LocalDate day,
            EquityDefinition index,
            BasketSchedule baskets,
            InstrumentRegistry instruments) {
        List<Holding> holdings = new ArrayList<>();
        for (Composition.Constituent constituent : composition.constituents()) {
            Holding holding = new Holding(instruments.get(constituent.symbol()), constituent.amount());
            holding.freeFloat = index.roundings().freeFloatOf(constituent.freeFloat());
            holding.capFactor = index.roundings().capFactorOf(constituent.capFactor());
            holdings.add(holding);
        }
        CompositionRollForward rollForward =
                new CompositionRollForward(index, instruments, new Portfolio(false, holdings), day);
        for (Scheduled<CorporateAction> scheduled : baskets.actionsByDate(index.basket(), composition.asOf(), day)) {
            try {
                rollForward.apply(scheduled.item());
            } catch (RefusalException invalidAction) {
                // It changes nothing here, as it would have changed nothing for a member.
            }
        }
        return rollForward.portfolio;
    }

    EquityDefinition index() {
        return index;
    }

    Portfolio portfolio() {
        return portfolio;
    }

    Instrument instrument(String symbol) {
        return instruments.get(symbol);
    }

    /** Whether rights are taken up depends on the price before them; if that is unknown, the later one stands in. */
    void distribute(Distribution effect, Holding holding) {
        ClosingPrice before = holding.instrument.closeOnOrBefore(exDate.minusDays(1));
        ClosingPrice close = before != null ? before : holding.instrument.closeOnOrBefore(day);
        if (close != null && !close.date().equals(holding.priceDate)) {
            holding.adjustments = List.of();
            holding.setClose(close);
        }
        if (!(effect instanceof Distribution.Cash)) {
            adjuster.apply(effect, holding, exDate);
        }
    }

    private void apply(CorporateAction action) {
        Holding holding = portfolio.get(action.symbol());
        if (holding != null) {
            exDate = action.exDate();
            ActionEffect effect = action.effect();
            effect.applyToShares(this, holding);
            if (effect instanceof SpinOff) {
                adjuster.interrupt(action.symbol());
            }
        }
    }
}
