package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.equity.series.DividendPolicy;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a corporate action. Each type uses some of them.
 *
 * @param amount cash per share, or a new share count or free float
 * @param held with {@code received}: holders get that many new shares for this many held
 * @param other the spun-off company, the buyer or the new symbol; empty if there is none
 * @param tax overrides the index's withholding rate
 * @param eligible whether {@code other} qualifies for the index
 * @param franked the part of a dividend that bears no tax: franked, or declared conduit foreign income
 * @param corrects the ex-date of the dividend whose estimate this replaces
 * @param currency that of the cash amount and the price; empty for the instrument's
 * @param fromMerger whether a new share count results from a merger, and so is never deferred
 */
public record ActionTerms(
        @Nullable BigDecimal amount,
        @Nullable BigDecimal held,
        @Nullable BigDecimal received,
        @Nullable BigDecimal price,
        String other,
        @Nullable BigDecimal tax,
        @Nullable Boolean eligible,
        @Nullable BigDecimal franked,
        @Nullable LocalDate corrects,
        String currency,
        boolean fromMerger) {
    private static final BigDecimal MAX_RATIO = new BigDecimal("1e9");

    /** Creates terms in the instrument's currency that give no reason. */
    public ActionTerms(
            @Nullable BigDecimal amount,
            @Nullable BigDecimal held,
            @Nullable BigDecimal received,
            @Nullable BigDecimal price,
            String other,
            @Nullable BigDecimal tax,
            @Nullable Boolean eligible,
            @Nullable BigDecimal franked,
            @Nullable LocalDate corrects) {
        this(amount, held, received, price, other, tax, eligible, franked, corrects, "", false);
    }

    public ActionTerms {
        currency = currency.isEmpty() ? "" : InputFields.currency(currency);
        amount = plain(amount);
        held = plain(held);
        received = plain(received);
        price = plain(price);
        tax = plain(tax);
        franked = plain(franked);
        other = other.isEmpty() ? "" : InputFields.symbol(other);
        require(amount == null || amount.signum() >= 0, "amount cannot be negative");
        require(price == null || Instrument.isSharePrice(price), "price must be from 0 to 10,000,000");
        require(tax == null || InputFields.isFraction(tax), "tax must be from 0 to 1, as in 0.15 for 15%");
        require(franked == null || InputFields.isFraction(franked), "franked must be from 0 to 1");
    }

    /** Returns the new shares for each one held, or refuses if the terms give no such ratio. */
    public BigDecimal ratio() {
        if (held == null || received == null || held.signum() <= 0 || received.signum() <= 0) {
            throw new RefusalException(RefusalReason.OUT_OF_RANGE, "held and new must both be above zero");
        }
        require(
                held.max(received).compareTo(times(held.min(received), MAX_RATIO)) <= 0,
                "held and new are more than 1e9 times apart");
        return over(received, held);
    }

    /** Returns an amount above zero, or refuses. */
    BigDecimal positiveAmount() {
        if (amount == null || amount.signum() == 0) {
            throw new RefusalException(RefusalReason.OUT_OF_RANGE, "amount must be above zero");
        }
        return amount;
    }

    /** Returns 1 − τ. The franked part of a dividend bears no tax. */
    BigDecimal afterTax(ActionContext action) {
        DividendPolicy policy = action.index().dividends();
        if (policy.returns() == EquityReturn.GROSS) {
            return BigDecimal.ONE;
        }
        BigDecimal taxed = franked == null ? BigDecimal.ONE : minus(BigDecimal.ONE, franked);
        BigDecimal rate = tax != null ? tax : policy.withholdingRate(action.holding().instrument, action.exDate());
        return minus(BigDecimal.ONE, times(rate, taxed));
    }

    /** Returns the part of a distribution in shares that the index receives. Most such are not taxable. */
    BigDecimal sharesAfterTax(ActionContext action) {
        return action.index().dividends().taxesStock() && tax != null ? afterTax(action) : BigDecimal.ONE;
    }

    /** Returns the same terms but for the other company, the currency and the reason. */
    ActionTerms with(String newOther, String newCurrency, boolean newFromMerger) {
        return new ActionTerms(
                amount, held, received, price, newOther, tax, eligible, franked, corrects, newCurrency, newFromMerger);
    }

    /** So that 0.50 and 0.5 are the same terms. */
    private static @Nullable BigDecimal plain(@Nullable BigDecimal value) {
        return value == null ? null : InputFields.number(value).stripTrailingZeros();
    }
}
