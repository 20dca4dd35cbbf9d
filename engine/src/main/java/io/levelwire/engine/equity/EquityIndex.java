package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.Arithmetic.minus;
import static io.levelwire.engine.decimal.Arithmetic.over;
import static io.levelwire.engine.decimal.Arithmetic.times;
import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.index.Settlement;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.live.Board;
import io.levelwire.engine.live.LiveFx;
import io.levelwire.engine.live.LiveLevel;
import io.levelwire.engine.live.Position;
import io.levelwire.engine.price.Close;
import io.levelwire.engine.price.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Level = M / D, where M = Σ price × index shares × FX.
 *
 * <p>After each close come the new composition, then the actions of the next day, then one change of divisor,
 * D′ = D × M′ / M, so that the next day opens at the closing level.
 */
final class EquityIndex extends Index {
    private static final BigDecimal FIRST_DIVISOR_BY_WEIGHT = BigDecimal.valueOf(1_000_000);

    private final EquityDefinition definition;
    private final Baskets baskets;
    private final CarriedPrices prices;
    private Portfolio portfolio = new Portfolio(false);
    private BigDecimal divisor = BigDecimal.ONE;
    private long compositionInput;

    EquityIndex(EquityDefinition definition, Market market, Baskets baskets) {
        super(definition.terms(), market);
        this.definition = definition;
        this.baskets = baskets;
        prices = new CarriedPrices(definition, baskets);
    }

    @Override
    protected LiveLevel open(Board board, @Nullable Runnable watcher) {
        LocalDate day = board.day().date();
        List<Position> positions = new ArrayList<>();
        for (Holding holding : portfolio) {
            prices.update(holding, day.minusDays(1), day);
            String currency = holding.instrument.currencyOr(terms.currency());
            LiveFx fx = currency.equals(terms.currency())
                    ? null
                    : board.fx(
                            definition.conversion(currency, terms.currency()),
                            terms.cadence().maxAgeNs());
            positions.add(new Position(holding.instrument.key(), holding.indexShares(), holding.price, fx));
        }
        return board.basket(definition.pricing(), positions, divisor, watcher);
    }

    @Override
    protected boolean hasClosingInputs(LocalDate day) {
        Filed<Composition> due = dueComposition(day);
        Stream<Instrument> joiners = due == null
                ? Stream.empty()
                : due.item().members().stream()
                        .map(member -> market.instruments().get(member.symbol()));
        return (lastClose() != null || due != null)
                && Stream.concat(portfolio.stream().map(holding -> holding.instrument), joiners)
                        .allMatch(instrument -> instrument.hasClose(day)
                                && definition
                                        .conversion(instrument.currencyOr(terms.currency()), terms.currency())
                                        .isFixed(day, market.instruments()));
    }

    @Override
    protected Settlement settle(LocalDate day) {
        Valuation valuation = new Valuation(definition, market.instruments(), day);
        BigDecimal level;
        if (lastClose() == null) {
            level = launch(day, valuation);
        } else {
            portfolio.forEach(holding -> prices.update(holding, day, day));
            level = over(valuation.value(portfolio), divisor);
        }
        boolean carried =
                valuation.carriesFx() || portfolio.stream().anyMatch(holding -> !holding.priceDate.equals(day));
        return new Settlement(day, level, divisor, carried ? Flags.CARRIED : 0);
    }

    @Override
    protected void afterClose(Settlement close, LocalDate nextDay) {
        LocalDate day = close.date();
        Valuation valuation = new Valuation(definition, market.instruments(), day);
        BigDecimal before = valuation.value(portfolio);
        require(before.signum() > 0, "the basket is worth nothing");
        Filed<Composition> due = dueComposition(day);
        if (due != null) {
            try {
                portfolio = compose(due, day, valuation, before);
            } catch (Refused refused) {
                report(refused, day);
            }
        }
        List<Filed<Action>> actions = baskets.actions(definition.basket(), day, nextDay);
        Map<String, Holding> members = actions.isEmpty() ? Map.of() : portfolio.bySymbol();
        for (Filed<Action> filed : actions) {
            Holding holding = members.get(filed.item().symbol());
            if (holding != null && filed.item().amount().compareTo(holding.price) >= 0) {
                String text = "the dividend of " + holding.symbol() + " is not below its price of "
                        + holding.price.toPlainString();
                report(new Refused(RefusalReason.OUT_OF_RANGE, text, filed.input(), holding.symbol()), day);
            } else if (holding != null) {
                holding.price = minus(holding.price, prices.cash(filed.item(), holding.instrument));
            }
        }
        BigDecimal after = valuation.value(portfolio);
        if (!Arithmetic.same(before, after)) {
            setDivisor(over(times(divisor, after), before));
        }
    }

    private BigDecimal launch(LocalDate day, Valuation valuation) {
        Filed<Composition> first = dueComposition(day);
        if (first == null) {
            throw new Refused(
                    RefusalReason.INCONSISTENT,
                    "basket " + definition.basket() + " has no composition on or before " + day);
        }
        if (definition.divisor() != null) {
            require(!first.item().byWeight(), "a basket given by weight needs base_level, not divisor");
            portfolio = compose(first, day, valuation, BigDecimal.ONE);
            divisor = definition.divisor();
            return over(valuation.value(portfolio), divisor);
        }
        BigDecimal level = terms.requiredBaseLevel();
        portfolio = compose(first, day, valuation, times(level, FIRST_DIVISOR_BY_WEIGHT));
        setDivisor(first.item().byWeight() ? FIRST_DIVISOR_BY_WEIGHT : over(valuation.value(portfolio), level));
        return level;
    }

    private Portfolio compose(Filed<Composition> filed, LocalDate day, Valuation valuation, BigDecimal value) {
        compositionInput = filed.input();
        Composition composition = filed.item();
        Map<String, Holding> held = portfolio.bySymbol();
        BigDecimal total = Arithmetic.sum(composition.members(), Composition.Member::amount);
        Portfolio next = new Portfolio(composition.byWeight());
        for (Composition.Member member : composition.members()) {
            Instrument instrument = market.instruments().get(member.symbol());
            Holding old = held.get(member.symbol());
            Close close = old == null
                    ? prices.forJoiner(instrument, day, filed.input())
                    : new Close(old.priceDate, old.price);
            Holding holding = new Holding(instrument, member.amount(), close);
            BigDecimal price = valuation.price(holding);
            if (next.byWeight) {
                require(price.signum() > 0, member.symbol() + " has a weight but a price of zero");
                holding.shares = over(times(value, over(member.amount(), total)), price);
            } else {
                holding.freeFloat = member.freeFloat();
                holding.capFactor = member.capFactor();
            }
            next.add(holding);
        }
        return next;
    }

    private @Nullable Filed<Composition> dueComposition(LocalDate day) {
        Filed<Composition> latest = baskets.composition(definition.basket(), day);
        return latest == null || latest.input() == compositionInput ? null : latest;
    }

    private void setDivisor(BigDecimal exact) {
        divisor = Arithmetic.round(exact, definition.roundings().divisor());
        require(divisor.signum() > 0, "the divisor would be zero");
    }
}
