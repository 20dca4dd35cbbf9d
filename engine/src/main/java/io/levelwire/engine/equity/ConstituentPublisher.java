package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.codecs.sbe.ConstituentsEncoder;
import io.levelwire.codecs.sbe.DivisorChangeEncoder;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.explain.DivisorCause;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.output.OutputWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;

/** Publishes what those who hedge an equity index need: its baskets, and each change of its divisor with the causes. */
record ConstituentPublisher(OutputWriter outputs, long key, EquityDefinition index) {

    void divisorChange(LocalDate from, BigDecimal before, BigDecimal after, DivisorAdjustment adjustment) {
        List<DivisorCause> causes = adjustment.causes();
        BigDecimal valueAfter = adjustment.valuation().value(adjustment.portfolio());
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

    void constituents(Side side, LocalDate date, Portfolio portfolio, BigDecimal divisor, BasketValuation valuation) {
        if (!index.publishesComposition()) {
            return;
        }
        BigDecimal total = valuation.value(portfolio);
        Iterator<Holding> holdings = portfolio.iterator();
        for (int remaining = portfolio.size(); remaining > 0; ) {
            int count = Math.min(remaining, outputs.layout().entriesThatFit(ConstituentsEncoder.TEMPLATE_ID));
            remaining -= count;
            ConstituentsEncoder out = outputs.begin(new ConstituentsEncoder())
                    .index(key)
                    .date(InputFields.epochDay(date))
                    .side(side);
            Decimals.put(out.memberCount(portfolio.size()).remaining(remaining).divisor(), divisor);
            ConstituentsEncoder.MembersEncoder constituents = out.membersCount(count);
            for (int i = 0; i < count; i++) {
                Holding holding = holdings.next();
                constituents
                        .next()
                        .symbol(holding.symbol())
                        .currency(holding.instrument.currencyOr(index.terms().currency()));
                Decimals.put(constituents.indexShares(), holding.indexShares());
                Decimals.put(constituents.price(), holding.price);
                Decimals.put(constituents.fx(), valuation.fx(holding.instrument));
                Decimals.put(
                        constituents.weight(),
                        total.signum() == 0 ? BigDecimal.ZERO : over(valuation.value(holding), total));
            }
            outputs.send(out);
        }
    }
}
