package io.levelwire.engine.equity;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.ActionEncoder;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Message;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A corporate action.
 *
 * @param id names the event, so that a second delivery of it is dropped; empty if it has no name
 * @param basket the one basket that it applies to; empty for all
 * @param amount cash per share, in the instrument's currency
 * @param tax overrides the index's withholding rate
 */
public record Action(
        LocalDate exDate,
        String symbol,
        ActionType type,
        String id,
        String basket,
        BigDecimal amount,
        @Nullable BigDecimal tax)
        implements Input {
    public Action {
        Fields.date(exDate);
        symbol = Fields.symbol(symbol);
        Fields.known(type);
        Fields.text("the id", id, ActionEncoder.idLength());
        basket = basket.isEmpty() ? "" : Fields.name("the basket", basket);
        require(Fields.number(amount).signum() >= 0, "a dividend cannot be negative");
        require(tax == null || Fields.isFraction(Fields.number(tax)), "tax must be from 0 to 1");
    }

    boolean appliesTo(String indexBasket) {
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
                        Fields.number(in.amount()),
                        Fields.optionalNumber(in.tax())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        ActionEncoder out = new ActionEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        out.exDate(Fields.epochDay(exDate)).symbol(symbol).kind(type).id(id).basket(basket);
        Decimals.put(out.amount(), amount);
        Decimals.put(out.tax(), tax);
        return out.limit();
    }
}
