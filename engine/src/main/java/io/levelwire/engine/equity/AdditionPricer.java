package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.equity.action.ActionEffect;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;

/** Prices an instrument that joins an index after a close: its latest close, adjusted for the actions since. */
final class AdditionPricer {
    private AdditionPricer() {}

    /** Returns one share at its price, or refuses the input that adds it for want of a price or a fixing. */
    static Holding price(CloseContext closing, String symbol, long input) {
        return price(closing, closing.instrument(symbol), input, closing.day());
    }

    /** The same, after those of the actions up to a later ex-date that were delivered before the input. */
    static Holding price(CloseContext closing, Instrument instrument, long input, LocalDate exDate) {
        LocalDate day = closing.day();
        ClosingPrice close = closing.baskets()
                .symbols()
                .closeOnOrBefore(day, instrument, exDate, closing.index().basket());
        if (close == null || !Instrument.isSharePrice(close.price())) {
            String text = instrument.symbol() + " has no closing price on or before " + day;
            throw new RefusalException(RefusalReason.NO_PRICE, text, input, instrument.symbol());
        }
        closing.valuation().fx(instrument);
        Holding holding = new Holding(instrument, BigDecimal.ONE);
        holding.setClose(closing.index().roundings().closeOf(close));
        if (!close.date().isBefore(exDate)) {
            return holding;
        }
        List<Scheduled<CorporateAction>> actions = closing.actionsByDate(close.date(), exDate).stream()
                .filter(action -> !action.item().exDate().isAfter(day) || action.input() < input)
                .toList();
        closing.rollForward(new Portfolio(false, List.of(holding)), actions, ActionEffect::applyToPrice);
        return holding;
    }
}
