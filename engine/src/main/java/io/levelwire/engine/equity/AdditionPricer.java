package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.math.BigDecimal;
import java.time.LocalDate;

/** Prices the instruments that join an index after one close: the latest close, adjusted for the actions since. */
final class AdditionPricer {
    private final EquityDefinition index;
    private final BasketSchedule baskets;
    private final InstrumentRegistry instruments;
    private final BasketValuation valuation;
    private final LocalDate day;

    AdditionPricer(
            EquityDefinition index,
            BasketSchedule baskets,
            InstrumentRegistry instruments,
            BasketValuation valuation,
            LocalDate day) {
        this.index = index;
        this.baskets = baskets;
        this.instruments = instruments;
        this.valuation = valuation;
        this.day = day;
    }

    /** Returns one share of an instrument at its price, or refuses the subject for want of a price or a fixing. */
    Holding priced(Instrument instrument, long subject) {
        return priced(instrument, subject, day, Long.MAX_VALUE);
    }

    /** The same, after those of the actions up to a later ex-date that came before an input. */
    Holding priced(Instrument instrument, long subject, LocalDate exDate, long beforeInput) {
        ClosingPrice close = instrument.closeOnOrBefore(day);
        if (close == null || !Instrument.isSharePrice(close.price())) {
            String text = instrument.symbol() + " has no closing price on or before " + day;
            throw new RefusalException(RefusalReason.NO_PRICE, text, subject, instrument.symbol());
        }
        valuation.fx(instrument);
        Holding holding = new Holding(instrument, BigDecimal.ONE);
        holding.setClose(new ClosingPrice(
                close.date(), DecimalMath.round(close.price(), index.roundings().price())));
        ExDateAdjuster adjuster = new ExDateAdjuster(index);
        for (Scheduled<CorporateAction> scheduled : baskets.actionsByDate(index.basket(), close.date(), exDate)) {
            CorporateAction action = scheduled.item();
            if (action.symbol().equals(instrument.symbol())
                    && (!action.exDate().isAfter(day) || scheduled.input() < beforeInput)) {
                adjust(holding, action, adjuster);
            }
        }
        return holding;
    }

    private void adjust(Holding holding, CorporateAction action, ExDateAdjuster adjuster) {
        try {
            if (action.effect() instanceof Distribution distribution) {
                adjuster.apply(distribution, holding, action.exDate());
            } else if (action.effect() instanceof SpinOff spinOff) {
                Instrument other = instruments.get(spinOff.terms().other());
                Entitlement value =
                        spinOff.value(spinOff.indicativePrice(index), holding.instrument, other, index, valuation);
                if (value.cash().compareTo(holding.price) < 0) {
                    holding.adjust(action.exDate(), value);
                    adjuster.interrupt(action.symbol());
                }
            }
        } catch (RefusalException invalidAction) {
            // It changes nothing here, as it would have changed nothing for a member.
        }
    }
}
