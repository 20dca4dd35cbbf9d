package io.levelwire.engine.twin;

import static java.math.BigDecimal.ZERO;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Level = Σ price × index shares × FX / divisor, with every price looked up afresh. */
final class EquityTwin implements Twin {
    /** What is in force during a day, and the level that it closes on. */
    private record Day(
            Map<String, BigDecimal> shares, Map<String, BigDecimal> carried, BigDecimal divisor, BigDecimal close) {}

    /** A dividend that may be corrected, with the value of one unit of it to the basket, and its first day. */
    private record Estimate(BigDecimal amount, BigDecimal valuePerUnit, LocalDate day) {}

    private static final BigDecimal FIRST_DIVISOR_BY_WEIGHT = BigDecimal.valueOf(1_000_000);

    private final EquityFacts facts;
    private final EquityDefinition index;
    private final Map<LocalDate, Day> days = new HashMap<>();
    private final Map<String, Estimate> estimates = new HashMap<>();
    private TwinBasket basket;
    private BigDecimal divisor;
    private Composition composition;
    private TwinPhase phase;

    EquityTwin(Scenario scenario) {
        index = (EquityDefinition) scenario.definition();
        facts = new EquityFacts(scenario, index);
        launch(index.terms().baseDate());
        for (LocalDate day = index.terms().baseDate();
                !day.isAfter(scenario.lastDay());
                day = scenario.days().shift(day, 1)) {
            trade(day);
            afterClose(day, scenario.days().shift(day, 1));
        }
    }

    @Override
    public BigDecimal close(LocalDate day) {
        return day.equals(index.terms().baseDate()) && index.divisor() == null
                ? index.terms().baseLevel()
                : days.get(day).close();
    }

    @Override
    public BigDecimal live(LocalDate day, TickHistory seen) {
        BigDecimal value = Exact.value(
                days.get(day).shares(),
                symbol -> seen.ofShares()
                        .price(index.prices().rule(), symbol)
                        .map(facts::rounded)
                        .orElse(days.get(day).carried().get(symbol))
                        .multiply(facts.fx(symbol, day.minusDays(1), seen)));
        return Exact.divide(value, divisor(day));
    }

    /** Returns the divisor that prices a day. */
    BigDecimal divisor(LocalDate day) {
        return days.get(day).divisor();
    }

    private void launch(LocalDate day) {
        composition = latestComposition(day);
        phase = new TwinPhase(facts, composition, 1);
        BigDecimal level = index.terms().baseLevel();
        BigDecimal value = composition.byWeight() ? level.multiply(FIRST_DIVISOR_BY_WEIGHT) : ZERO;
        basket = phase.step(new TwinBasket(facts, false), value, day);
        divisor = index.divisor() != null ? index.divisor() : newDivisor(basket.value(day), level);
    }

    private void trade(LocalDate day) {
        Map<String, BigDecimal> shares = new HashMap<>();
        Map<String, BigDecimal> carried = new HashMap<>();
        basket.constituents.forEach((symbol, constituent) -> {
            constituent.takeClose(day.minusDays(1));
            shares.put(symbol, constituent.indexShares());
            carried.put(symbol, constituent.price());
            constituent.takeClose(day);
        });
        days.put(day, new Day(shares, carried, divisor, Exact.divide(basket.value(day), divisor)));
    }

    /** The new composition, then the next day's actions, then D′ = D × M′ / M. */
    private void afterClose(LocalDate day, LocalDate next) {
        BigDecimal before = basket.value(day);
        boolean stepped = day.equals(index.terms().baseDate()) || step(day);
        removeSpunOff(day);
        basket.applyWaitingShares(next);
        List<CorporateAction> tonight = facts.actions(day, next);
        for (int i = 0; i < tonight.size(); i++) {
            CorporateAction action = tonight.get(i);
            before = before.add(removalGain(action, day)).add(correctionGain(action, day));
            noteEstimate(action, day, next);
            basket.apply(action, day, tonight.subList(0, i));
            if (TwinBasket.DELETIONS.contains(action.type()) || action.type() == ActionType.MERGER) {
                phase.strike(action.symbol());
            }
        }
        basket.applyWaitingShares(next);
        if (stepped && phase.setsWeights() && index.phasing().atExPrices()) {
            basket = phase.weigh(basket, basket.value(day), day);
        }
        divisor = newDivisor(divisor.multiply(basket.value(day)), before);
    }

    private boolean step(LocalDate day) {
        if (!latestComposition(day).equals(composition)) {
            composition = latestComposition(day);
            phase = new TwinPhase(facts, composition, index.phasing().days());
        }
        boolean counts = facts.scenario().all(TradingCalendar.class).stream()
                .filter(calendar -> calendar.name().equals(index.phasing().calendar()))
                .noneMatch(calendar ->
                        calendar.closed().contains(day) || calendar.halfDays().containsKey(day));
        if (phase.isOver() || !counts) {
            return false;
        }
        basket = phase.step(basket, basket.value(day), day);
        return true;
    }

    private void removeSpunOff(LocalDate day) {
        for (TwinConstituent constituent : List.copyOf(basket.constituents.values())) {
            if (constituent.closesLeft > 0 && constituent.closeDate.equals(day) && --constituent.closesLeft == 0) {
                basket.constituents.remove(constituent.symbol);
                phase.strike(constituent.symbol);
            }
        }
    }

    /** Returns what M gains by valuing the closing shares of a constituent at the price at which it leaves. */
    private BigDecimal removalGain(CorporateAction action, LocalDate day) {
        TwinConstituent constituent = basket.constituents.get(action.symbol());
        boolean atPrice = action.terms().price() != null || action.type() == ActionType.INSOLVENCY;
        if (constituent == null || !TwinBasket.DELETIONS.contains(action.type()) || !atPrice) {
            return ZERO;
        }
        BigDecimal shares = constituent.effects.stream()
                .filter(effect -> effect.exDate().isAfter(day))
                .map(TwinConstituent.Effect::shareFactor)
                .reduce(days.get(day).shares().getOrDefault(constituent.symbol, ZERO), BigDecimal::multiply);
        return shares.multiply(TwinConstituent.cost(action).subtract(constituent.price()))
                .multiply(facts.fixing(constituent.symbol, day));
    }

    /** Returns a correction's index points, as a value at today's divisor. */
    private BigDecimal correctionGain(CorporateAction action, LocalDate day) {
        String key = action.symbol() + " " + action.terms().corrects();
        Estimate estimate = estimates.get(key);
        if (estimate == null || estimate.day().isAfter(day)) {
            return ZERO;
        }
        BigDecimal confirmed = action.terms().amount();
        estimates.put(key, new Estimate(confirmed, estimate.valuePerUnit(), estimate.day()));
        BigDecimal points = Exact.divide(
                confirmed.subtract(estimate.amount()).multiply(estimate.valuePerUnit()), divisor(estimate.day()));
        return points.multiply(divisor);
    }

    private void noteEstimate(CorporateAction action, LocalDate day, LocalDate next) {
        TwinConstituent constituent = basket.constituents.get(action.symbol());
        if (constituent != null
                && (action.type() == ActionType.DIVIDEND || action.type() == ActionType.SPECIAL_DIVIDEND)
                && index.dividends()
                        .correctedCountries()
                        .contains(facts.listing(constituent.symbol).country())) {
            BigDecimal perUnit = facts.reinvested(action)
                    .multiply(constituent.indexShares())
                    .multiply(facts.fixing(constituent.symbol, day));
            estimates.putIfAbsent(
                    constituent.symbol + " " + action.exDate(),
                    new Estimate(Objects.requireNonNullElse(action.terms().amount(), ZERO), perUnit, next));
        }
    }

    private BigDecimal newDivisor(BigDecimal numerator, BigDecimal denominator) {
        return Exact.halfUp(
                Exact.divide(numerator, denominator), index.roundings().divisor());
    }

    private Composition latestComposition(LocalDate day) {
        return facts.scenario().all(Composition.class).stream()
                .filter(candidate -> !candidate.date().isAfter(day))
                .max(Comparator.comparing(Composition::date))
                .orElseThrow();
    }
}
