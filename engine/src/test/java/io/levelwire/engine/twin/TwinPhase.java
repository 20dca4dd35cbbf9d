package io.levelwire.engine.twin;

import static java.math.BigDecimal.ZERO;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.equity.basket.Composition;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A composition that takes n closes: after the k-th, the weights are w₀ + (k / n)(target − w₀). */
final class TwinPhase {
    private final EquityFacts facts;
    private final Composition composition;
    private final int closes;
    private final Map<String, BigDecimal> start = new TreeMap<>();
    private final Map<String, BigDecimal> target = new TreeMap<>();
    private int taken;

    TwinPhase(EquityFacts facts, Composition composition, int closes) {
        this.facts = facts;
        this.composition = composition;
        this.closes = closes;
        composition.constituents().forEach(constituent -> target.put(constituent.symbol(), constituent.amount()));
    }

    boolean isOver() {
        return taken == closes;
    }

    boolean setsWeights() {
        return composition.byWeight() || !isOver();
    }

    void strike(String symbol) {
        start.remove(symbol);
        target.remove(symbol);
    }

    TwinBasket step(TwinBasket held, BigDecimal value, LocalDate day) {
        if (taken++ == 0) {
            held.constituents.forEach((symbol, constituent) -> start.put(symbol, constituent.value(day)));
            facts.actions(composition.asOf(), day).stream()
                    .filter(action ->
                            TwinBasket.DELETIONS.contains(action.type()) || action.type() == ActionType.MERGER)
                    .filter(action -> !held.constituents.containsKey(action.symbol()))
                    .forEach(action -> strike(action.symbol()));
        }
        if (!composition.byWeight()) {
            TwinBasket shares = held.sharesOf(composition, day);
            if (isOver()) {
                return shares;
            }
            aimAt(shares, held, day);
        }
        TwinBasket next = weigh(held, value, day);
        if (closes == 1) {
            start.clear();
        }
        return next;
    }

    /** Gives each constituent of the plan its weight, together with what has been spun off from it. */
    TwinBasket weigh(TwinBasket held, BigDecimal value, LocalDate day) {
        TwinBasket next = new TwinBasket(facts, true);
        held.constituents.values().stream()
                .filter(constituent -> head(constituent.symbol, held).isEmpty())
                .forEach(constituent -> next.add(constituent.scaledBy(BigDecimal.ONE)));
        BigDecimal rest = value.subtract(next.value(day));
        TreeSet<String> plan = new TreeSet<>(start.keySet());
        plan.addAll(target.keySet());
        for (String symbol : plan) {
            BigDecimal from = share(start, symbol);
            BigDecimal weight = isOver()
                    ? share(target, symbol)
                    : from.add(Exact.divide(
                            share(target, symbol).subtract(from).multiply(BigDecimal.valueOf(taken)),
                            BigDecimal.valueOf(closes)));
            if (weight.signum() > 0) {
                List<TwinConstituent> family = held.constituents.containsKey(symbol)
                        ? held.constituents.values().stream()
                                .filter(constituent ->
                                        head(constituent.symbol, held).equals(Optional.of(symbol)))
                                .toList()
                        : List.of(held.priced(symbol, day));
                BigDecimal worth = sum(family.stream()
                        .map(constituent -> constituent.value(day))
                        .toList());
                family.forEach(
                        constituent -> next.add(constituent.scaledBy(Exact.divide(rest.multiply(weight), worth))));
            }
        }
        return next;
    }

    private void aimAt(TwinBasket shares, TwinBasket held, LocalDate day) {
        Map<Boolean, List<TwinConstituent>> spunOff = shares.constituents.values().stream()
                .collect(Collectors.partitioningBy(constituent -> !start.containsKey(constituent.symbol)
                        && !held.priced(constituent.symbol, day).parent.isEmpty()));
        target.clear();
        spunOff.get(false).forEach(constituent -> target.put(constituent.symbol, constituent.value(day)));
        spunOff.get(true)
                .forEach(child -> head(child.symbol, held)
                        .ifPresent(parent -> target.merge(parent, child.value(day), BigDecimal::add)));
    }

    /** Returns the constituent itself if it is in the plan, else its nearest ancestor that is. */
    private Optional<String> head(String symbol, TwinBasket held) {
        if (!held.constituents.containsKey(symbol)) {
            return Optional.empty();
        }
        return start.containsKey(symbol) || target.containsKey(symbol)
                ? Optional.of(symbol)
                : head(held.constituents.get(symbol).parent, held);
    }

    private static BigDecimal share(Map<String, BigDecimal> amounts, String symbol) {
        return amounts.containsKey(symbol) ? Exact.divide(amounts.get(symbol), sum(amounts.values())) : ZERO;
    }

    private static BigDecimal sum(Collection<BigDecimal> values) {
        return values.stream().reduce(ZERO, BigDecimal::add);
    }
}
