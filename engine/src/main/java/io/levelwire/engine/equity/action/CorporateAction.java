package io.levelwire.engine.equity.action;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.ActionEncoder;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.basket.WeakInterner;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.agrona.MutableDirectBuffer;

/**
 * A corporate action.
 *
 * @param id names the event, so that a second delivery of it is dropped; empty if it has no name
 * @param basket the one basket that it applies to; empty for all
 */
public record CorporateAction(
        LocalDate exDate, String symbol, ActionType type, String id, String basket, ActionTerms terms)
        implements Input {
    public CorporateAction {
        InputFields.date(exDate);
        symbol = InputFields.symbol(symbol).intern();
        InputFields.text("the id", id, ActionEncoder.idLength());
        basket = basket.isEmpty() ? "" : InputFields.name("the basket", basket);
        require(!terms.other().equals(symbol), "other is the same as symbol");
        require(
                terms.corrects() == null || terms.corrects().isBefore(exDate),
                "a correction must be dated after the dividend that it corrects");
        effectOf(InputFields.known(type), terms);
    }

    /** Returns what it does. */
    public ActionEffect effect() {
        return effectOf(type, terms);
    }

    /** Returns how many shares one becomes by a split or a stock dividend; 1 for any other type. */
    public BigDecimal sharesPerShare() {
        return effect().sharesPerShare();
    }

    /** Tells whether it concerns an index with these holdings. Most do not, and are ruled out without arithmetic. */
    public boolean concerns(Portfolio portfolio) {
        return portfolio.get(symbol) != null || (terms.corrects() != null && effect().appliesAfterRemoval());
    }

    public boolean appliesTo(String indexBasket) {
        return basket.isEmpty() || basket.equals(indexBasket);
    }

    /** Returns the same event, of companies that go by other symbols. */
    public CorporateAction withSymbols(String newSymbol, String newOther) {
        return new CorporateAction(
                exDate, newSymbol, type, id, basket, terms.with(newOther, terms.currency(), terms.fromMerger()));
    }

    /** Returns an equal action that shares its terms with others. Actions stay on file, and the same amounts and ratios recur. */
    public CorporateAction interned(WeakInterner interner) {
        return new CorporateAction(exDate, symbol, type, id, basket, interner.intern(terms));
    }

    /** Returns it as the first release reads its row. */
    public CorporateAction withoutCurrencyAndReason() {
        return new CorporateAction(exDate, symbol, type, id, basket, terms.with(terms.other(), "", false));
    }

    /** Returns the effect of a type, or refuses terms that do not suit it. */
    private static ActionEffect effectOf(ActionType type, ActionTerms terms) {
        return switch (type) {
            case DIVIDEND -> new CashDividend(terms, false);
            case SPECIAL_DIVIDEND -> new CashDividend(terms, true);
            case SPLIT -> new Split(terms.ratio());
            case STOCK_DIVIDEND -> new StockDividend(terms.ratio(), terms);
            case TREASURY_DIVIDEND -> new TreasuryDividend(terms.ratio(), terms);
            case RIGHTS -> new RightsIssue(terms.ratio(), terms.price());
            case BUYBACK -> new Buyback(terms.ratio(), terms.price());
            case SPIN_OFF -> new SpinOff(terms.ratio(), terms);
            case MERGER -> Merger.of(terms);
            case DELETE, DELISTING, NATIONALISATION -> new Removal(terms.price());
            case INSOLVENCY -> new Removal(terms.price() == null ? BigDecimal.ZERO : terms.price());
            case SHARES -> new ShareCountChange(terms.positiveAmount(), terms.fromMerger());
            case FREE_FLOAT -> new FreeFloatChange(terms.positiveAmount());
            case DIVIDEND_CORRECTION -> DividendCorrection.of(terms);
            case RENAME -> new SymbolChange(InputFields.required("other", terms.other()));
            default -> throw new RefusalException(RefusalReason.UNKNOWN_MESSAGE, "unknown type of action");
        };
    }

    /** Decodes an action, or refuses one of a type that an engine's rules lack. */
    public static CorporateAction decode(InputMessage message, EngineVersion version) {
        CorporateAction action = decode(message);
        if (action.type == ActionType.RENAME && !version.has(RuleChange.SYMBOLS_CHANGE)) {
            InputFields.known(ActionType.SBE_UNKNOWN);
        }
        return action;
    }

    public static CorporateAction decode(InputMessage message) {
        return message.read(
                new ActionDecoder(),
                in -> new CorporateAction(
                        InputFields.date(in.exDate()),
                        in.symbol(),
                        in.kind(),
                        in.id(),
                        in.basket(),
                        new ActionTerms(
                                InputFields.optionalNumber(in.amount()),
                                InputFields.optionalNumber(in.held()),
                                InputFields.optionalNumber(in.received()),
                                InputFields.optionalNumber(in.price()),
                                in.other(),
                                InputFields.optionalNumber(in.tax()),
                                in.eligible() == Bool.NULL_VAL ? null : InputFields.flag(in.eligible()),
                                InputFields.optionalNumber(in.franked()),
                                InputFields.optionalDate(in.corrects()),
                                in.currency(),
                                InputFields.optionalFlag(in.fromMerger()))));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        ActionEncoder out = new ActionEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        out.exDate(InputFields.epochDay(exDate))
                .symbol(symbol)
                .kind(type)
                .id(id)
                .basket(basket);
        out.other(terms.other()).corrects(InputFields.epochDay(terms.corrects()));
        out.eligible(terms.eligible() == null ? Bool.NULL_VAL : InputFields.flag(terms.eligible()));
        out.currency(terms.currency()).fromMerger(InputFields.flag(terms.fromMerger()));
        Decimals.put(out.amount(), terms.amount());
        Decimals.put(out.held(), terms.held());
        Decimals.put(out.received(), terms.received());
        Decimals.put(out.price(), terms.price());
        Decimals.put(out.tax(), terms.tax());
        Decimals.put(out.franked(), terms.franked());
        return out.limit();
    }
}
