package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.action.ActionEffect;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.BasketHoldings;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The phasing of a new composition into an index. After the k-th of n closes the weights are w₀ + (k / n)(target − w₀),
 * where w₀ are the weights at the first of them, before the change.
 *
 * <p>A constituent that leaves meanwhile is removed from both, and both are scaled back to 1. A spun-off company keeps
 * its ratio to its parent, and the two share the parent's weight. A buyer that enters by a merger keeps the weight it
 * has.
 */
final class Rebalance {
    /** All that a composition by shares depends on at a close, if no action and no carried price bears on it. */
    record SharesKey(long serial, BasketHoldings held, LocalDate day, RoundingRules roundings, long closesRevision) {}

    private final Scheduled<Composition> composition;
    private final int steps;
    private final Map<String, BigDecimal> start = new TreeMap<>();
    private final Map<String, BigDecimal> target = new TreeMap<>();
    private int step;

    Rebalance(Scheduled<Composition> composition, int steps) {
        this.composition = composition;
        this.steps = steps;
        if (composition.item().byWeight()) {
            composition
                    .item()
                    .constituents()
                    .forEach(constituent -> target.put(constituent.symbol(), constituent.amount()));
        }
    }

    long input() {
        return composition.input();
    }

    void reportStep(MaintenanceListener listener, LocalDate closeDay, LocalDate nextDay) {
        listener.onRebalance(closeDay, nextDay, composition.item().date(), step, steps);
    }

    boolean isDone() {
        return step == steps;
    }

    /** Tells whether the latest step set weights, rather than the composition's own shares. */
    boolean hasSetWeights() {
        return composition.item().byWeight() || !isDone();
    }

    /** Takes a company that has been delisted or taken over out of the plan. */
    void exclude(String symbol) {
        start.remove(symbol);
        target.remove(symbol);
    }

    /** Follows a change of symbol. Before the first step the plan has the composition's own symbols. */
    void rename(String symbol, String newSymbol) {
        if (step > 0) {
            for (Map<String, BigDecimal> weights : List.of(start, target)) {
                BigDecimal weight = weights.remove(symbol);
                if (weight != null) {
                    weights.merge(newSymbol, weight, DecimalMath::plus);
                }
            }
        }
    }

    /** Returns the basket after the next step, worth a given value if it is set by weight. The old one is unchanged. */
    Portfolio step(Portfolio held, BigDecimal value, CloseContext closing) {
        if (step == 0) {
            takePresentSymbols(closing);
            // A company that has been delisted or taken over since the weights were drawn up cannot be bought.
            actionsSinceDrawnUp(closing).stream()
                    .map(Scheduled::item)
                    .filter(action -> action.effect().removesConstituent() && held.get(action.symbol()) == null)
                    .forEach(action -> exclude(action.symbol()));
        }
        if (step++ == 0 && steps > 1) {
            held.forEach(
                    holding -> start.put(holding.symbol(), closing.valuation().value(holding)));
        }
        if (!composition.item().byWeight()) {
            Portfolio shares = new Portfolio(sharedHoldingsByShares(held, closing));
            require(closing.valuation().value(shares).signum() > 0, "the composition is worth nothing");
            if (isDone()) {
                return shares;
            }
            setTarget(shares, held, closing);
        }
        return step == 1 ? planned(held, value, closing, List.of()) : reweigh(held, value, closing);
    }

    /** Returns the weights of the latest step once more, at the prices that the constituents have now. */
    Portfolio reweigh(Portfolio held, BigDecimal value, CloseContext closing) {
        return planned(
                held,
                value,
                closing,
                held.stream().filter(holding -> !isPlanned(holding.symbol())).toList());
    }

    private void takePresentSymbols(CloseContext closing) {
        List<Composition.Constituent> given = composition.item().constituents();
        List<Composition.Constituent> present = closing.constituentsOf(composition.item());
        Map<String, BigDecimal> planned = new TreeMap<>(target);
        target.clear();
        for (int i = 0; i < given.size(); i++) {
            BigDecimal weight = planned.get(given.get(i).symbol());
            if (weight != null) {
                target.put(present.get(i).symbol(), weight);
            }
        }
    }

    private List<Scheduled<CorporateAction>> actionsSinceDrawnUp(CloseContext closing) {
        return closing.actionsByDate(composition.item().asOf(), closing.day());
    }

    /** Takes over the result of another series where that must be the same. */
    private BasketHoldings sharedHoldingsByShares(Portfolio held, CloseContext closing) {
        InstrumentRegistry instruments = closing.context().instruments();
        SharesKey key = new SharesKey(
                composition.serial(),
                closing.holdingsOf(held),
                closing.day(),
                closing.index().roundings(),
                instruments.closesRevision());
        boolean isCurrent = actionsSinceDrawnUp(closing).isEmpty()
                && closing.constituentsOf(composition.item())
                        .equals(composition.item().constituents());
        BasketHoldings holdings =
                isCurrent ? closing.baskets().shared().recent().get(key, BasketHoldings.class) : null;
        if (holdings == null || !closing.valuation().canConvert(holdings)) {
            holdings = closing.holdingsOf(holdingsByShares(held, closing));
            if (isCurrent && holdings.isPricedOn(closing.day())) {
                closing.baskets().shared().recent().put(key, holdings);
            }
        }
        return holdings;
    }

    /** Returns a composition by shares, brought up to this close. Present constituents keep their adjusted prices. */
    private Portfolio holdingsByShares(Portfolio held, CloseContext closing) {
        List<Holding> holdings = new ArrayList<>();
        for (Composition.Constituent constituent : closing.constituentsOf(composition.item())) {
            Holding holding = new Holding(closing.instrument(constituent.symbol()), constituent.amount());
            holding.freeFloat = closing.index().roundings().freeFloatOf(constituent.freeFloat());
            holding.capFactor = closing.index().roundings().capFactorOf(constituent.capFactor());
            holdings.add(holding);
        }
        Portfolio portfolio = new Portfolio(false, holdings);
        closing.rollForward(portfolio, actionsSinceDrawnUp(closing), ActionEffect::applyToShares);
        for (Holding holding : portfolio) {
            Holding old = held.get(holding.symbol());
            holding.copyPrice(old != null ? old : AdditionPricer.price(closing, holding.symbol(), input()));
        }
        return composition.item().keepsIndexShares() ? ShareUpdate.of(portfolio, held) : portfolio;
    }

    /** Makes the weights of some shares the target. A company spun off during the phase counts with its parent. */
    private void setTarget(Portfolio shares, Portfolio held, CloseContext closing) {
        target.clear();
        List<Holding> children = new ArrayList<>();
        for (Holding holding : shares) {
            BigDecimal value = closing.valuation().value(holding);
            if (isSpunOffSinceStart(holding.symbol(), held, closing)) {
                children.add(holding);
            } else if (value.signum() > 0) {
                target.put(holding.symbol(), value);
            }
        }
        for (Holding child : children) {
            String ancestor = plannedAncestor(child.symbol(), held);
            if (ancestor != null) {
                target.merge(ancestor, closing.valuation().value(child), DecimalMath::plus);
            }
        }
    }

    private boolean isSpunOffSinceStart(String symbol, Portfolio held, CloseContext closing) {
        Holding holding = held.get(symbol);
        return holding != null
                && !holding.parent.isEmpty()
                && !start.containsKey(symbol)
                && closing.constituentsOf(composition.item()).stream()
                        .noneMatch(constituent -> constituent.symbol().equals(symbol));
    }

    /**
     * Returns the constituent of the plan from which a company descends by spin-offs, if its parents are still held.
     */
    private @Nullable String plannedAncestor(String symbol, Portfolio held) {
        Holding holding = held.get(symbol);
        // Bounded, because a parent that has left can come back as its own child's spin-off.
        for (int left = held.size(); holding != null && left > 0; left--) {
            if (isPlanned(holding.symbol())) {
                return holding.symbol();
            }
            holding = held.get(holding.parent);
        }
        return null;
    }

    private Portfolio planned(Portfolio held, BigDecimal value, CloseContext closing, List<Holding> additions) {
        List<Holding> next = new ArrayList<>();
        BigDecimal toSpread = value;
        Map<String, List<Holding>> children = new TreeMap<>();
        for (Holding addition : additions) {
            String ancestor = plannedAncestor(addition.symbol(), held);
            if (ancestor != null) {
                children.computeIfAbsent(ancestor, symbol -> new ArrayList<>()).add(addition);
            } else {
                next.add(resized(addition, addition.indexShares()));
                toSpread = minus(toSpread, closing.valuation().value(addition));
            }
        }
        for (Map.Entry<String, BigDecimal> entry : weights().entrySet()) {
            Holding old = held.get(entry.getKey());
            Holding constituent = old != null ? old : AdditionPricer.price(closing, entry.getKey(), input());
            List<Holding> family = Stream.concat(
                            Stream.of(constituent), children.getOrDefault(constituent.symbol(), List.of()).stream())
                    .toList();
            BigDecimal worth = DecimalMath.sum(family, closing.valuation()::value);
            if (worth.signum() == 0) {
                throw new RefusalException(
                        RefusalReason.NO_PRICE,
                        constituent.symbol() + " has a weight but a price of zero",
                        input(),
                        constituent.symbol());
            }
            BigDecimal scale = over(times(toSpread, entry.getValue()), worth);
            family.forEach(holding -> next.add(resized(holding, times(holding.indexShares(), scale))));
        }
        require(toSpread.signum() > 0, "no member of the composition is left");
        return new Portfolio(true, next);
    }

    /** Returns the present step's weights that are above zero. */
    private Map<String, BigDecimal> weights() {
        Map<String, BigDecimal> weights = new TreeMap<>();
        BigDecimal progress =
                DecimalMath.sum(start.values(), Function.identity()).signum() == 0 ? BigDecimal.ONE : over(step, steps);
        addScaled(weights, start, minus(BigDecimal.ONE, progress));
        addScaled(weights, target, progress);
        require(!target.isEmpty(), "no member of the composition is left");
        return weights;
    }

    private boolean isPlanned(String symbol) {
        return start.containsKey(symbol) || target.containsKey(symbol);
    }

    private static void addScaled(Map<String, BigDecimal> weights, Map<String, BigDecimal> amounts, BigDecimal part) {
        BigDecimal total = DecimalMath.sum(amounts.values(), Function.identity());
        amounts.forEach((symbol, amount) -> {
            if (amount.signum() > 0 && part.signum() > 0) {
                weights.merge(symbol, over(times(amount, part), total), DecimalMath::plus);
            }
        });
    }

    private static Holding resized(Holding from, BigDecimal indexShares) {
        Holding holding = new Holding(from.instrument, indexShares);
        holding.copyPrice(from);
        holding.parent = from.parent;
        holding.pendingRemoval = from.pendingRemoval;
        return holding;
    }

    void save(StateWriter out) {
        composition.save(out, out::input);
        out.integer(steps).integer(step).decimals(start).decimals(target);
    }

    static Rebalance restore(StateReader in) {
        Rebalance rebalance = new Rebalance(Scheduled.restore(in, () -> Composition.decode(in.message())), in.small());
        rebalance.step = in.small();
        rebalance.start.putAll(in.decimals());
        rebalance.target.clear();
        rebalance.target.putAll(in.decimals());
        return rebalance;
    }
}
