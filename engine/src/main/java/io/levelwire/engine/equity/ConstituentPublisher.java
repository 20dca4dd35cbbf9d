package io.levelwire.engine.equity;

import io.levelwire.codecs.sbe.ConstituentsEncoder;
import io.levelwire.codecs.sbe.DivisorChangeEncoder;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.decimal.MutableDecimal;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.BasketShares;
import io.levelwire.engine.equity.basket.ConstituentValues;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.explain.DivisorCause;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;

/** Publishes what those who hedge an equity index need: its baskets, and each change of its divisor with the causes. */
record ConstituentPublisher(OutputWriter outputs, long key, EquityDefinition index) {

    void divisorChange(LocalDate from, BigDecimal before, BigDecimal after, DivisorAdjustment adjustment) {
        List<DivisorCause> causes = adjustment.causes();
        BigDecimal valueAfter = adjustment.valueAfter();
        int sent = 0;
        do {
            List<DivisorCause> part = causes.subList(
                    sent,
                    Math.min(causes.size(), sent + outputs.layout().entriesThatFit(DivisorChangeEncoder.TEMPLATE_ID)));
            sent += part.size();
            DivisorChangeEncoder out = outputs.begin(new DivisorChangeEncoder())
                    .index(key)
                    .date(InputFields.epochDay(from))
                    .remaining(causes.size() - sent);
            Decimals.put(out.divisorBefore(), before);
            Decimals.put(out.divisorAfter(), after);
            Decimals.put(out.valueBefore(), adjustment.valueBefore());
            Decimals.put(out.valueAfter(), valueAfter);
            DivisorChangeEncoder.CausesEncoder entries = out.causesCount(part.size());
            part.forEach(cause -> Decimals.put(
                    entries.next()
                            .input(cause.input())
                            .symbol(cause.symbol())
                            .kind(cause.type())
                            .valueChange(),
                    cause.valueChange()));
            outputs.send(out);
        } while (sent < causes.size());
    }

    void constituents(
            Side side, LocalDate date, BasketHoldings holdings, BigDecimal divisor, BasketValuation valuation) {
        if (!index.publishesComposition()) {
            return;
        }
        ConstituentValues values = valuation.values(holdings);
        BasketShares shares = holdings.shares();
        MutableDecimal number = new MutableDecimal();
        int row = 0;
        for (int remaining = shares.size(); remaining > 0; ) {
            int count = Math.min(remaining, outputs.layout().entriesThatFit(ConstituentsEncoder.TEMPLATE_ID));
            remaining -= count;
            ConstituentsEncoder out = outputs.begin(new ConstituentsEncoder())
                    .index(key)
                    .date(InputFields.epochDay(date))
                    .side(side);
            Decimals.put(out.memberCount(shares.size()).remaining(remaining).divisor(), divisor);
            ConstituentsEncoder.MembersEncoder constituents = out.membersCount(count);
            for (int i = 0; i < count; i++, row++) {
                Instrument instrument = shares.instrument(row);
                constituents
                        .next()
                        .symbol(instrument.symbol())
                        .currency(instrument.currencyOr(index.terms().currency()));
                number.set(shares.indexShares(row)).encode(constituents.indexShares());
                number.set(holdings.prices()[row]).encode(constituents.price());
                number.set(values.fx(row)).encode(constituents.fx());
                values.weight(row, number).encode(constituents.weight());
            }
            outputs.send(out);
        }
    }
}
