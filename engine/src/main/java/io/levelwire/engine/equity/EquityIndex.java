package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.Arithmetic.over;
import static io.levelwire.engine.decimal.Arithmetic.times;
import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.Side;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.calendar.TradingCalendar;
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
import io.levelwire.engine.price.Conversion;
import io.levelwire.engine.price.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Level = M / D, where M = Σ price × index shares × FX.
 *
 * <p>After each close come the new composition, then the actions of the next day, then one change of divisor, so that
 * the next day opens at the closing level.
 */
final class EquityIndex extends Index {
    private static final BigDecimal FIRST_DIVISOR_BY_WEIGHT = BigDecimal.valueOf(1_000_000);

    private final EquityDefinition definition;
    private final Baskets baskets;
    private final TradingCalendar phaseCalendar;
    private final Disclosures disclosures;
    private final Estimates estimates = new Estimates();
    private Portfolio portfolio = new Portfolio(false, List.of());
    private BigDecimal divisor = BigDecimal.ONE;
    private long compositionInput;
    private @Nullable Rebalance rebalance;

    /** The day's ticks, kept until its close if that may fall back on them. */
    private @Nullable Board board;

    EquityIndex(EquityDefinition definition, Market market, Baskets baskets) {
        super(definition.terms(), market);
        this.definition = definition;
        this.baskets = baskets;
        String phasedOn = definition.phasing().calendar();
        phaseCalendar = phasedOn.isEmpty() ? calendar : market.calendars().calendar(phasedOn);
        disclosures = new Disclosures(market.outputs(), key(), definition);
    }

    @Override
    protected LiveLevel open(Board board, @Nullable Runnable watcher) {
        this.board = definition.prices().closesOnLastTrade() ? board : null;
        takeCloses(board.day().date().minusDays(1));
        List<Position> positions = new ArrayList<>();
        for (Holding holding : portfolio) {
            require(Close.fits(holding.price), "the adjusted price of " + holding.symbol() + " is beyond 10,000,000");
            Conversion conversion = definition.conversion(holding.instrument);
            LiveFx fx = conversion.from().equals(conversion.to())
                    ? null
                    : board.fx(conversion, terms.cadence().maxAgeNs());
            positions.add(new Position(holding.instrument.key(), holding.indexShares(), holding.price, fx));
        }
        return board.basket(definition.pricing(), positions, divisor, watcher);
    }

    @Override
    protected boolean hasClosingInputs(LocalDate day) {
        Filed<Composition> due = dueComposition(day);
        Stream<String> joiners = Stream.concat(
                due == null ? Stream.empty() : due.item().members().stream().map(Composition.Member::symbol),
                baskets.actions(definition.basket(), day, Objects.requireNonNullElse(calendar.next(day), day)).stream()
                        .map(Filed::item)
                        .filter(action -> action.event() instanceof Merger merger
                                && merger.eligible()
                                && portfolio.get(action.symbol()) != null)
                        .map(action -> action.terms().other()));
        List<Instrument> needed = Stream.concat(
                        portfolio.stream().map(holding -> holding.instrument), joiners.map(market.instruments()::get))
                .toList();
        return !needed.isEmpty()
                && needed.stream().allMatch(instrument -> instrument.hasClose(day))
                && needed.stream()
                        .map(definition::conversion)
                        .distinct()
                        .allMatch(conversion -> conversion.isFixed(day, market.instruments()));
    }

    @Override
    protected Settlement settle(LocalDate day) {
        Closing closing = Closing.of(definition, market, baskets, day);
        takeCloses(day);
        boolean onTrades = takeLastTrades(day);
        BigDecimal level =
                lastClose() == null ? launch(closing) : over(closing.valuation().value(portfolio), divisor);
        boolean carried = onTrades
                || closing.valuation().carriesFx()
                || portfolio.stream().anyMatch(holding -> !holding.priceDate.equals(day));
        return new Settlement(day, level, divisor, carried ? Flags.CARRIED : 0);
    }

    @Override
    protected Map<String, BigDecimal> closingValues(LocalDate day) {
        Valuation valuation = new Valuation(definition, market.instruments(), day);
        Map<String, BigDecimal> values = new TreeMap<>();
        portfolio.forEach(holding -> values.put(holding.symbol(), valuation.value(holding)));
        return values;
    }

    @Override
    protected void afterClose(Settlement close, LocalDate nextDay) {
        Closing closing = Closing.of(definition, market, baskets, close.date());
        disclosures.constituents(Side.CLOSING, close.date(), portfolio, divisor, closing.valuation());
        List<Filed<Action>> actions = baskets.actions(definition.basket(), close.date(), nextDay);
        Maintenance maintenance = new Maintenance(closing, portfolio, divisor, estimates, actions);
        Rebalance stepped = stepRebalance(maintenance, closing);
        maintenance.removeSpunOff().forEach(this::strike);
        maintenance.applyDeferred(nextDay);
        for (Filed<Action> filed : actions) {
            apply(filed, maintenance, close.date());
        }
        // A share count dated on a shut day at a month's end is due already.
        maintenance.applyDeferred(nextDay);
        if (stepped != null && stepped.setWeights() && definition.phasing().atExPrices()) {
            recompose(maintenance, (held, value) -> stepped.again(held, value, closing), stepped, close.date());
        }
        if (rebalance != null && rebalance.isDone()) {
            rebalance = null;
        }
        BigDecimal before = divisor;
        portfolio = maintenance.portfolio();
        divisor = maintenance.newDivisor();
        estimates.fix(divisor, nextDay);
        if (divisor.compareTo(before) != 0) {
            disclosures.divisorChange(nextDay, before, divisor, maintenance);
        }
        disclosures.constituents(Side.OPENING, nextDay, portfolio, divisor, closing.valuation());
    }

    /** Sets up the first basket, at once, and returns the base date's level. */
    private BigDecimal launch(Closing closing) {
        BigDecimal given = definition.divisor();
        // A given divisor priced the basket that was in force before this close, if there was one.
        Filed<Composition> earlier =
                given == null ? null : dueComposition(closing.day().minusDays(1));
        Filed<Composition> first = earlier != null ? earlier : dueComposition(closing.day());
        if (first == null) {
            throw new Refused(
                    RefusalReason.INCONSISTENT,
                    "basket " + definition.basket() + " has no composition on or before " + closing.day());
        }
        boolean byWeight = first.item().byWeight();
        require(given == null || !byWeight, "a basket given by weight needs base_level, not divisor");
        compositionInput = first.input();
        BigDecimal level = given == null ? terms.requiredBaseLevel() : BigDecimal.ONE;
        rebalance = new Rebalance(first, 1);
        portfolio = rebalance.step(portfolio, times(level, FIRST_DIVISOR_BY_WEIGHT), closing);
        BigDecimal value = closing.valuation().value(portfolio);
        divisor = given != null
                ? given
                : byWeight ? FIRST_DIVISOR_BY_WEIGHT : definition.roundings().divisorOf(over(value, level));
        return given == null ? level : over(value, divisor);
    }

    /** Starts the composition that is due and takes the next step, if this close counts. Returns what it stepped. */
    private @Nullable Rebalance stepRebalance(Maintenance maintenance, Closing closing) {
        Filed<Composition> due = dueComposition(closing.day());
        if (due != null) {
            compositionInput = due.input();
            rebalance = new Rebalance(due, definition.phasing().days());
        }
        Rebalance current = rebalance;
        if (current != null && current.isDone()) {
            // The first composition, which took its one step to price this close.
            return current;
        }
        if (current == null || !countsForPhase(closing.day())) {
            return null;
        }
        return recompose(maintenance, (held, value) -> current.step(held, value, closing), current, closing.day())
                ? current
                : null;
    }

    private boolean countsForPhase(LocalDate day) {
        return definition.phasing().calendar().isEmpty()
                || (phaseCalendar.isBusinessDay(day)
                        && !phaseCalendar.halfDays().containsKey(day));
    }

    private boolean recompose(
            Maintenance maintenance,
            BiFunction<Portfolio, BigDecimal, Portfolio> change,
            Rebalance source,
            LocalDate day) {
        try {
            maintenance.recompose(source.input(), change);
            return true;
        } catch (Refused refused) {
            rebalance = null;
            report(refused.about(source.input()), day);
            return false;
        }
    }

    private void apply(Filed<Action> filed, Maintenance maintenance, LocalDate day) {
        try {
            maintenance.apply(filed);
        } catch (Refused refused) {
            report(
                    new Refused(
                            refused.reason(),
                            refused.text(),
                            filed.input(),
                            filed.item().symbol()),
                    day);
            return;
        }
        Event event = rebalance == null ? null : filed.item().event();
        if (event instanceof Removal || event instanceof Merger) {
            strike(filed.item().symbol());
        }
    }

    private void strike(String symbol) {
        if (rebalance != null) {
            rebalance.strike(symbol);
        }
    }

    private void takeCloses(LocalDate through) {
        for (Holding holding : portfolio) {
            Close close = holding.instrument.closeOnOrBefore(through);
            if (close != null && close.date().isAfter(holding.priceDate) && Instrument.isSharePrice(close.price())) {
                holding.setClose(rounded(close));
            }
        }
    }

    /** Closes the members that have no closing price on their last trade, and tells whether there were any. */
    private boolean takeLastTrades(LocalDate day) {
        Board ticks = board;
        board = null;
        boolean any = false;
        for (Holding holding : portfolio) {
            BigDecimal last = ticks == null || holding.priceDate.equals(day)
                    ? null
                    : ticks.lastTrade(definition.pricing(), holding.instrument.key());
            if (last != null) {
                holding.setClose(rounded(new Close(day, last)));
                any = true;
            }
        }
        return any;
    }

    private Close rounded(Close close) {
        return new Close(
                close.date(),
                Arithmetic.round(close.price(), definition.roundings().price()));
    }

    private @Nullable Filed<Composition> dueComposition(LocalDate day) {
        Filed<Composition> latest = baskets.composition(definition.basket(), day);
        return latest == null || latest.input() == compositionInput ? null : latest;
    }
}
