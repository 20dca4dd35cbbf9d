package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An event that changes one member's price and shares and nothing else. Below, r is new shares per share held. */
sealed interface Distribution extends ActionEffect {
    /** Returns what one share at this price gets in this index, or throws {@link RefusalException}. */
    Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index);

    @Override
    default void apply(DivisorAdjustment maintenance, Holding holding, Scheduled<CorporateAction> source) {
        maintenance.distribute(this, holding, source.item());
    }

    @Override
    default void applyToShares(CompositionRollForward rollForward, Holding holding) {
        rollForward.distribute(this, holding);
    }

    /** p′ = p − amount × (1 − τ). A price index ignores an ordinary dividend, but not a special one. */
    record Cash(ActionTerms terms, boolean special) implements Distribution {
        @Override
        public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
            require(
                    terms.amount() != null || index.dividends().unknownIsZero(),
                    "the dividend of " + instrument.symbol() + " has no amount");
            require(
                    amount().signum() == 0 || amount().compareTo(price) < 0,
                    "the dividend of " + instrument.symbol() + " is not below its price of " + price.toPlainString());
            return Entitlement.ofCash(times(amount(), reinvested(instrument, index)));
        }

        BigDecimal amount() {
            return Objects.requireNonNullElse(terms.amount(), BigDecimal.ZERO);
        }

        /** Returns the part of the amount that the index reinvests. */
        BigDecimal reinvested(Instrument instrument, EquityDefinition index) {
            return special || index.dividends().reinvestsOrdinary()
                    ? index.dividends().afterTax(terms, instrument)
                    : BigDecimal.ZERO;
        }
    }

    /** p′ = p / r, q′ = q × r. */
    record Split(BigDecimal ratio) implements Distribution {
        @Override
        public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
            return Entitlement.ofShares(minus(ratio, BigDecimal.ONE), BigDecimal.ZERO);
        }
    }

    /** p′ = p / (1 + r), q′ = q × (1 + r). Where tax is withheld, it is withheld in shares. */
    record Stock(BigDecimal ratio, ActionTerms terms) implements Distribution {
        @Override
        public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
            return Entitlement.ofShares(
                    times(ratio, index.dividends().sharesAfterTax(terms, instrument)), BigDecimal.ZERO);
        }
    }

    /** Shares out of the treasury add none to the count, so they are an ordinary dividend of p × r / (1 + r). */
    record Treasury(BigDecimal ratio, ActionTerms terms) implements Distribution {
        @Override
        public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
            if (!index.dividends().reinvestsOrdinary()) {
                return Entitlement.NOTHING;
            }
            BigDecimal part = times(
                    over(ratio, plus(BigDecimal.ONE, ratio)), index.dividends().afterTax(terms, instrument));
            return new Entitlement(BigDecimal.ZERO, part, BigDecimal.ZERO);
        }
    }

    /** p′ = (p + r × subscription) / (1 + r), q′ = q × (1 + r), if the subscription price is known and below p. */
    record Rights(BigDecimal ratio, @Nullable BigDecimal subscription) implements Distribution {
        @Override
        public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
            return subscription != null && subscription.compareTo(price) < 0
                    ? Entitlement.ofShares(ratio, subscription)
                    : Entitlement.NOTHING;
        }
    }

    /** Rights in reverse: p′ = (p − r × offer) / (1 − r), q′ = q × (1 − r), if the offer is known and above p. */
    record Buyback(BigDecimal ratio, @Nullable BigDecimal offer) implements Distribution {
        public Buyback {
            require(ratio.compareTo(BigDecimal.ONE) < 0, "a buyback must take fewer shares (new) than are held");
        }

        @Override
        public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
            return offer != null && offer.compareTo(price) > 0
                    ? Entitlement.ofShares(ratio.negate(), offer)
                    : Entitlement.NOTHING;
        }
    }
}
