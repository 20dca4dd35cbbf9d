package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.Arithmetic.minus;
import static io.levelwire.engine.decimal.Arithmetic.times;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.price.Close;
import io.levelwire.engine.price.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;

/** Finds the price at which one index carries an instrument: its latest close, adjusted for the actions since. */
final class CarriedPrices {
    private final EquityDefinition definition;
    private final Baskets baskets;

    CarriedPrices(EquityDefinition definition, Baskets baskets) {
        this.definition = definition;
        this.baskets = baskets;
    }

    /** Takes a close up to one day if it is newer than the holding's, and adjusts it for ex-dates up to another. */
    void update(Holding holding, LocalDate closesThrough, LocalDate actionsThrough) {
        Close close = holding.instrument.closeOnOrBefore(closesThrough);
        if (close != null && close.date().isAfter(holding.priceDate) && Instrument.isSharePrice(close.price())) {
            holding.price = adjusted(holding.instrument, close, actionsThrough);
            holding.priceDate = close.date();
        }
    }

    /** Returns the price at which an instrument joins after a day's close, or refuses for want of one. */
    Close forJoiner(Instrument instrument, LocalDate day, long subject) {
        Close close = instrument.closeOnOrBefore(day);
        if (close == null || !Instrument.isSharePrice(close.price())) {
            String text = instrument.symbol() + " has no closing price on or before " + day;
            throw new Refused(RefusalReason.NO_PRICE, text, subject, instrument.symbol());
        }
        return new Close(close.date(), adjusted(instrument, close, day));
    }

    private BigDecimal adjusted(Instrument instrument, Close close, LocalDate through) {
        BigDecimal price =
                Arithmetic.round(close.price(), definition.roundings().price());
        for (Filed<Action> filed : baskets.actions(definition.basket(), close.date(), through)) {
            Action action = filed.item();
            if (action.symbol().equals(instrument.symbol()) && action.amount().compareTo(price) < 0) {
                price = minus(price, cash(action, instrument));
            }
        }
        return price;
    }

    /** Returns what a dividend takes off the price in this index. */
    BigDecimal cash(Action action, Instrument instrument) {
        boolean counts = action.type() == ActionType.SPECIAL_DIVIDEND
                || definition.dividends().reinvestsOrdinary();
        return counts ? times(action.amount(), definition.dividends().keptShare(action, instrument)) : BigDecimal.ZERO;
    }
}
