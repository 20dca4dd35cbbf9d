package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.Refused;
import java.math.BigDecimal;

/** What a corporate action does to an index. Each rule is one type. */
sealed interface Event permits Distribution, SpinOff, Merger, Removal, ShareCount, FreeFloat, DividendCorrection {
    /** Applies the event to a member after a close, or throws {@link Refused} having changed nothing. */
    void apply(Maintenance maintenance, Holding holding, Filed<Action> source);

    /** Applies only what the event does to numbers of shares, to bring a composition of an earlier date up to date. */
    void applyToShares(ShareHistory history, Holding holding);

    /** Returns the rule for a type, or refuses terms that do not suit it. */
    static Event of(ActionType type, ActionTerms terms) {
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
            case SHARES -> new ShareCount(terms.positiveAmount());
            case FREE_FLOAT -> new FreeFloat(terms.positiveAmount());
            case DIVIDEND_CORRECTION -> DividendCorrection.of(terms);
            default -> throw new Refused(RefusalReason.UNKNOWN_MESSAGE, "unknown type of action");
        };
    }
}
