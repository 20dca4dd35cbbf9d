package io.levelwire.engine.twin;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.equity.Action;
import io.levelwire.engine.equity.Composition;
import io.levelwire.engine.equity.EquityDefinition;
import io.levelwire.engine.price.Listing;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Level = Σ price × index shares × FX / divisor, with every price looked up afresh. */
final class EquityTwin implements Twin {
    private record State(Map<String, BigDecimal> shares, BigDecimal divisor) {}

    private static final BigDecimal FIRST_DIVISOR_BY_WEIGHT = BigDecimal.valueOf(1_000_000);
    private static final Seen NO_TICKS = new Seen(List.of(), 0);

    private final Scenario scenario;
    private final EquityDefinition index;
    private final LocalDate baseDate;

    /** What is in force during each day. */
    private final Map<LocalDate, State> states = new HashMap<>();

    EquityTwin(Scenario scenario) {
        this.scenario = scenario;
        index = (EquityDefinition) scenario.definition();
        baseDate = index.terms().baseDate();
        State state = first();
        for (LocalDate day = baseDate;
                !day.isAfter(scenario.lastDay());
                day = scenario.days().shift(day, 1)) {
            states.put(day, state);
            state = afterClose(state, day);
        }
    }

    @Override
    public BigDecimal close(LocalDate day) {
        return day.equals(baseDate) && index.divisor() == null
                ? index.terms().baseLevel()
                : Exact.divide(value(states.get(day).shares(), day, day), divisor(day));
    }

    @Override
    public BigDecimal live(LocalDate day, Seen seen) {
        LocalDate eve = day.minusDays(1);
        BigDecimal value = Exact.value(
                states.get(day).shares(),
                symbol -> seen.price(index.prices().rule(), symbol)
                        .map(price -> Exact.halfUp(price, index.roundings().price()))
                        .orElseGet(() -> carried(symbol, eve, day))
                        .multiply(fx(symbol, eve, seen)));
        return Exact.divide(value, divisor(day));
    }

    /** Returns the divisor that prices a day. */
    BigDecimal divisor(LocalDate day) {
        return states.get(day).divisor();
    }

    private State first() {
        Composition first = composition(baseDate);
        if (first.byWeight()) {
            BigDecimal value = index.terms().baseLevel().multiply(FIRST_DIVISOR_BY_WEIGHT);
            return new State(shares(first, baseDate, value), FIRST_DIVISOR_BY_WEIGHT);
        }
        Map<String, BigDecimal> shares = shares(first, baseDate, BigDecimal.ZERO);
        return index.divisor() != null
                ? new State(shares, index.divisor())
                : new State(
                        shares,
                        newDivisor(
                                value(shares, baseDate, baseDate), index.terms().baseLevel()));
    }

    /** The new composition, then the next day's actions, then D′ = D × M′ / M. */
    private State afterClose(State state, LocalDate day) {
        BigDecimal before = value(state.shares(), day, day);
        Composition latest = composition(day);
        Map<String, BigDecimal> shares =
                latest.date().equals(day) && !day.equals(baseDate) ? shares(latest, day, before) : state.shares();
        BigDecimal after = value(shares, day, scenario.days().shift(day, 1));
        return new State(shares, newDivisor(state.divisor().multiply(after), before));
    }

    private BigDecimal newDivisor(BigDecimal numerator, BigDecimal denominator) {
        return Exact.halfUp(
                Exact.divide(numerator, denominator), index.roundings().divisor());
    }

    private Composition composition(LocalDate day) {
        return scenario.all(Composition.class).stream()
                .filter(composition -> !composition.date().isAfter(day))
                .max(Comparator.comparing(Composition::date))
                .orElseThrow();
    }

    private Map<String, BigDecimal> shares(Composition composition, LocalDate day, BigDecimal value) {
        return composition.members().stream()
                .collect(Collectors.toMap(
                        Composition.Member::symbol,
                        member -> composition.byWeight()
                                ? Exact.divide(member.amount().multiply(value), closingValue(member.symbol(), day, day))
                                : member.amount().multiply(member.freeFloat()).multiply(member.capFactor())));
    }

    private BigDecimal value(Map<String, BigDecimal> shares, LocalDate day, LocalDate exThrough) {
        return Exact.value(shares, symbol -> closingValue(symbol, day, exThrough));
    }

    private BigDecimal closingValue(String symbol, LocalDate day, LocalDate exThrough) {
        return carried(symbol, day, exThrough).multiply(fx(symbol, day, NO_TICKS));
    }

    /** Returns the last close up to one date, less the dividends that have gone ex since, up to another. */
    private BigDecimal carried(String symbol, LocalDate closesThrough, LocalDate exThrough) {
        Map.Entry<LocalDate, BigDecimal> close =
                scenario.closes(symbol, closesThrough).lastEntry();
        return scenario.all(Action.class).stream()
                .filter(action -> action.symbol().equals(symbol))
                .filter(action -> action.basket().isEmpty() || action.basket().equals(index.basket()))
                .filter(action -> action.exDate().isAfter(close.getKey())
                        && !action.exDate().isAfter(exThrough))
                .filter(action -> action.type() == ActionType.SPECIAL_DIVIDEND
                        || index.dividends().returns() != EquityReturn.PRICE)
                .map(action -> action.terms().amount().multiply(BigDecimal.ONE.subtract(tax(action))))
                .reduce(Exact.halfUp(close.getValue(), index.roundings().price()), BigDecimal::subtract);
    }

    private BigDecimal tax(Action action) {
        if (index.dividends().returns() == EquityReturn.GROSS) {
            return BigDecimal.ZERO;
        }
        return action.terms().tax() != null
                ? action.terms().tax()
                : index.dividends()
                        .withholding()
                        .getOrDefault(listing(action.symbol()).country(), BigDecimal.ZERO);
    }

    /** The direct pair, else the inverse, else the cross through USD. */
    private BigDecimal fx(String symbol, LocalDate fixedThrough, Seen seen) {
        String from = listing(symbol).currency();
        String to = index.terms().currency();
        if (from.isEmpty() || from.equals(to)) {
            return BigDecimal.ONE;
        }
        BigDecimal factor = leg(from, to, fixedThrough, seen)
                .orElseGet(() -> leg(from, "USD", fixedThrough, seen)
                        .orElseThrow()
                        .multiply(leg("USD", to, fixedThrough, seen).orElseThrow()));
        return Exact.halfUp(factor, index.roundings().fx());
    }

    private Optional<BigDecimal> leg(String from, String to, LocalDate fixedThrough, Seen seen) {
        return rate(from + "/" + to, fixedThrough, seen)
                .or(() -> rate(to + "/" + from, fixedThrough, seen).map(rate -> Exact.divide(BigDecimal.ONE, rate)));
    }

    private Optional<BigDecimal> rate(String pair, LocalDate fixedThrough, Seen seen) {
        NavigableMap<LocalDate, BigDecimal> fixings = new TreeMap<>(scenario.closes(pair, fixedThrough));
        fixings.putAll(scenario.closes(pair + "@" + index.prices().fixing(), fixedThrough));
        return seen.rate(pair).or(() -> Optional.ofNullable(fixings.lastEntry()).map(Map.Entry::getValue));
    }

    private Listing listing(String symbol) {
        return scenario.all(Listing.class).stream()
                .filter(listing -> listing.symbol().equals(symbol))
                .findFirst()
                .orElseThrow();
    }
}
