package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import java.math.BigDecimal;
import java.time.LocalDate;

/**
 * The confirmed amount of a dividend that went ex on an estimate, as they do in Japan and Korea. The difference enters
 * as index points, by the index shares, FX and divisor of the ex-date. No past level is restated.
 */
record DividendCorrection(LocalDate exDate, BigDecimal confirmed) implements ActionEffect {
    static DividendCorrection of(ActionTerms terms) {
        if (terms.corrects() == null || terms.amount() == null) {
            throw new RefusalException(
                    RefusalReason.OUT_OF_RANGE,
                    "a correction needs the confirmed amount, and the dividend's ex-date in corrects");
        }
        return new DividendCorrection(InputFields.date(terms.corrects()), terms.amount());
    }

    @Override
    public void apply(ActionContext action, OvernightAdjustment overnight) {
        if (overnight.estimates().has(action.symbol(), exDate)) {
            // The estimate's worth holds the fixing of its own ex-date, which is no longer kept apart from it.
            String own = action.instrument(action.symbol())
                    .currencyOr(action.index().terms().currency());
            String paidIn = overnight.dividendCurrency(action.symbol(), exDate).orElse(own);
            require(
                    paidIn.equals(action.currency().isEmpty() ? own : action.currency()),
                    "the dividend of " + action.symbol() + " on " + exDate + " was in " + paidIn
                            + ", so its correction must be too");
        }
        BigDecimal value = times(overnight.estimates().points(action.symbol(), exDate, confirmed), overnight.divisor());
        require(plus(overnight.valueBefore(), value).signum() > 0, "the correction is worth more than the index");
        overnight.estimates().confirm(action.symbol(), exDate, confirmed);
        overnight.letLevelMoveBy(value);
    }

    /** The index earned the dividend, even if the company has left it since. */
    @Override
    public boolean appliesAfterRemoval() {
        return true;
    }
}
