package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.RefusalException;
import java.math.BigDecimal;

/** What a corporate action does to an index. Each rule is one type. */
sealed interface ActionEffect
        permits Distribution, SpinOff, Merger, Removal, ShareCountChange, FreeFloatChange, DividendCorrection {
    /** Applies the event to a member after a close, or throws {@link RefusalException} having changed nothing. */
    void apply(DivisorAdjustment maintenance, Holding holding, Scheduled<CorporateAction> source);

    /** Applies only what the event does to numbers of shares, to bring a composition of an earlier date up to date. */
    void applyToShares(CompositionRollForward rollForward, Holding holding);

    /** Returns the rule for a type, or refuses terms that do not suit it. */
    static ActionEffect of(ActionType type, ActionTerms terms) {
        return switch (type) {
            case DIVIDEND -> new Distribution.Cash(terms, false);
            case SPECIAL_DIVIDEND -> new Distribution.Cash(terms, true);
            case SPLIT -> new Distribution.Split(terms.ratio());
            case STOCK_DIVIDEND -> new Distribution.Stock(terms.ratio(), terms);
            case TREASURY_DIVIDEND -> new Distribution.Treasury(terms.ratio(), terms);
            case RIGHTS -> new Distribution.Rights(terms.ratio(), terms.price());
            case BUYBACK -> new Distribution.Buyback(terms.ratio(), terms.price());
            case SPIN_OFF -> new SpinOff(terms.ratio(), terms);
            case MERGER -> Merger.of(terms);
            case DELETE, DELISTING, NATIONALISATION -> new Removal(terms.price());
            case INSOLVENCY -> new Removal(terms.price() == null ? BigDecimal.ZERO : terms.price());
            case SHARES -> new ShareCountChange(terms.positiveAmount());
            case FREE_FLOAT -> new FreeFloatChange(terms.positiveAmount());
            case DIVIDEND_CORRECTION -> DividendCorrection.of(terms);
            default -> throw new RefusalException(RefusalReason.UNKNOWN_MESSAGE, "unknown type of action");
        };
    }
}
