package io.levelwire.engine.futures;

import static io.levelwire.engine.decimal.Arithmetic.over;
import static io.levelwire.engine.decimal.Arithmetic.times;
import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.RollWeightsEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.index.Settlement;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.live.Board;
import io.levelwire.engine.live.LiveBasket;
import io.levelwire.engine.live.LiveLevel;
import io.levelwire.engine.live.Position;
import io.levelwire.engine.live.Pricing;
import io.levelwire.engine.price.Close;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** ER(t) = ER(t−1) × Σ w P(t) / Σ w P(t−1), where w are the weights held after the previous close. */
final class FuturesIndex extends Index {
    private final RollSchedule schedule;
    private final Pricing pricing;
    private List<Weight> held = List.of();

    /** Σ w P(t−1) / ER(t−1), so that the level is Σ w P over it. */
    private BigDecimal divisor = BigDecimal.ONE;

    FuturesIndex(FuturesDefinition definition, Market market) {
        super(definition.terms(), market);
        schedule = new RollSchedule(definition.chain(), definition.roll(), calendar, market.instruments());
        pricing = new Pricing(
                PriceRule.LAST, Arithmetic.UNROUNDED, 0, terms.cadence().maxAgeNs());
    }

    @Override
    protected LiveLevel open(Board board, @Nullable Runnable watcher) {
        LocalDate day = board.day().date();
        List<Position> positions = held.stream()
                .map(weight -> new Position(
                        weight.contract().key(), weight.weight(), price(weight.contract(), day.minusDays(1)), null))
                .toList();
        LiveBasket basket = board.basket(pricing, positions, divisor, watcher);
        for (Weight weight : held) {
            weight.contract()
                    .aliasesOn(day)
                    .forEach(alias ->
                            board.alias(pricing, alias, weight.contract().key()));
        }
        publishWeights(day);
        return basket;
    }

    @Override
    protected boolean hasClosingInputs(LocalDate day) {
        return allSettled(held, day) && allSettled(schedule.after(day), day);
    }

    @Override
    protected Settlement settle(LocalDate day) {
        if (lastClose() == null) {
            held = schedule.after(day);
            value(day);
        }
        BigDecimal level = lastClose() == null ? terms.requiredBaseLevel() : over(value(day), divisor);
        return new Settlement(day, level, null, allSettled(held, day) ? 0 : Flags.CARRIED);
    }

    @Override
    protected void afterClose(Settlement close, LocalDate nextDay) {
        if (hasClosingInputs(close.date())) {
            held = schedule.after(close.date());
        }
        divisor = over(value(close.date()), close.level());
    }

    private BigDecimal value(LocalDate day) {
        BigDecimal value = Arithmetic.sum(held, weight -> times(weight.weight(), price(weight.contract(), day)));
        require(
                value.signum() > 0,
                "the contracts are worth zero or less on " + day + ", and a return on that has no meaning");
        return value;
    }

    private static BigDecimal price(Contract contract, LocalDate day) {
        Close close = contract.settlement(day);
        if (close == null) {
            throw new Refused(
                    RefusalReason.NO_PRICE, contract.symbol() + " has no settlement price on or before " + day);
        }
        require(Close.fits(close.price()), "the settlement price of " + contract.symbol() + " is beyond 10,000,000");
        return close.price();
    }

    private static boolean allSettled(List<Weight> weights, LocalDate day) {
        return weights.stream().allMatch(weight -> weight.contract().settledOn(day));
    }

    private void publishWeights(LocalDate day) {
        RollWeightsEncoder out =
                market.outputs().begin(new RollWeightsEncoder()).index(key()).date(Fields.epochDay(day));
        RollWeightsEncoder.ContractsEncoder contracts = out.contractsCount(held.size());
        for (Weight weight : held) {
            contracts
                    .next()
                    .symbol(weight.contract().symbol())
                    .lastTrade(Fields.epochDay(weight.contract().lastTrade()));
            Decimals.put(contracts.weight(), weight.weight());
            Decimals.put(contracts.quantity(), over(weight.weight(), divisor));
        }
        market.outputs().send(out);
    }
}
