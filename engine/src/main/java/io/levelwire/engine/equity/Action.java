package io.levelwire.engine.equity;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.ActionEncoder;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Message;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.agrona.MutableDirectBuffer;

/**
 * A corporate action.
 *
 * @param id names the event, so that a second delivery of it is dropped; empty if it has no name
 * @param basket the one basket that it applies to; empty for all
 */
public record Action(LocalDate exDate, String symbol, ActionType type, String id, String basket, ActionTerms terms)
        implements Input {
    public Action {
        Fields.date(exDate);
        symbol = Fields.symbol(symbol);
        Fields.text("the id", id, ActionEncoder.idLength());
        basket = basket.isEmpty() ? "" : Fields.name("the basket", basket);
        require(!terms.other().equals(symbol), "other is the same as symbol");
        require(
                terms.corrects() == null || terms.corrects().isBefore(exDate),
                "a correction must be dated after the dividend that it corrects");
        Event.of(Fields.known(type), terms);
    }

    Event event() {
        return Event.of(type, terms);
    }

    /** Returns how many shares one becomes by a split or a stock dividend; 1 for any other type. */
    public BigDecimal sharesPerShare() {
        return switch (type) {
            case SPLIT -> terms.ratio();
            case STOCK_DIVIDEND -> Arithmetic.plus(BigDecimal.ONE, terms.ratio());
            default -> BigDecimal.ONE;
        };
    }

    public boolean appliesTo(String indexBasket) {
        return basket.isEmpty() || basket.equals(indexBasket);
    }

    public static Action decode(Message message) {
        return message.read(
                new ActionDecoder(),
                in -> new Action(
                        Fields.date(in.exDate()),
                        in.symbol(),
                        in.kind(),
                        in.id(),
                        in.basket(),
                        new ActionTerms(
                                Fields.optionalNumber(in.amount()),
                                Fields.optionalNumber(in.held()),
                                Fields.optionalNumber(in.received()),
                                Fields.optionalNumber(in.price()),
                                in.other(),
                                Fields.optionalNumber(in.tax()),
                                in.eligible() == Bool.NULL_VAL ? null : Fields.flag(in.eligible()),
                                Fields.optionalNumber(in.franked()),
                                Fields.optionalDate(in.corrects()))));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        ActionEncoder out = new ActionEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        out.exDate(Fields.epochDay(exDate)).symbol(symbol).kind(type).id(id).basket(basket);
        out.other(terms.other()).corrects(Fields.epochDay(terms.corrects()));
        out.eligible(terms.eligible() == null ? Bool.NULL_VAL : Fields.flag(terms.eligible()));
        Decimals.put(out.amount(), terms.amount());
        Decimals.put(out.held(), terms.held());
        Decimals.put(out.received(), terms.received());
        Decimals.put(out.price(), terms.price());
        Decimals.put(out.tax(), terms.tax());
        Decimals.put(out.franked(), terms.franked());
        return out.limit();
    }
}
