package io.levelwire.engine.twin;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.ActionBuilder;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.EquityBuilder;
import io.levelwire.engine.rig.FuturesBuilder;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;

/** Generates whole scenarios from a seed. */
final class Scenarios {
    private static final List<String> SHARES = List.of("A", "B", "C", "D", "E");
    private static final List<String> CURRENCIES = List.of("USD", "EUR", "BRL");
    private static final List<PriceRule> RULES =
            List.of(PriceRule.LAST, PriceRule.MID, PriceRule.LAST_OR_MID, PriceRule.BID, PriceRule.ASK);

    private final RandomChoices dice;

    Scenarios(long seed) {
        dice = new RandomChoices(new Random(seed));
    }

    /** An equity index in several currencies, with reviews and dividends. */
    Scenario equity() {
        SimulatedMarket market = new SimulatedMarket(dice, 9);
        market.terms.currency(dice.pick(CURRENCIES));
        List<Input> reference = listings();
        Composition first = composition(market.baseDate.minusDays(dice.random().nextInt(3)));
        reference.add(first);
        for (LocalDate day :
                market.baseDate.plusDays(1).datesUntil(market.lastDay).toList()) {
            if (market.days().isOpen(day) && dice.oneIn(4)) {
                reference.add(composition(day));
            }
            while (dice.oneIn(2)) {
                reference.add(action(day));
            }
        }
        EquityBuilder index = EquityBuilder.equity(market.terms)
                .priceRule(dice.pick(RULES))
                .returns(dice.pick(List.of(EquityReturn.PRICE, EquityReturn.NET, EquityReturn.GROSS)))
                .withholding("US=0.3 BR=0.15")
                .fixing(dice.pick(List.of("", "WM")))
                .roundings(new RoundingRules(
                        dice.pick(List.of(-1, 0, 2, 8)),
                        dice.pick(List.of(-1, 3, 12)),
                        dice.pick(List.of(-1, 1, 6)),
                        -1,
                        -1));
        if (!first.byWeight() && dice.oneIn(3)) {
            index.divisor(dice.between(1000, 90_000, 1).toPlainString());
        }
        Function<String, BigDecimal> price =
                symbol -> isPair(symbol) ? rate() : dice.between(40, 60, dice.pick(List.of(2, 3, 8)));
        return scenario(index.build(), market, reference, market.events(symbols(), price, price));
    }

    /** An equity index whose prices and share counts span the whole supported range. */
    Scenario extremeEquity() {
        SimulatedMarket market = new SimulatedMarket(dice, 5);
        List<Input> reference = listings();
        CompositionBuilder constituents = CompositionBuilder.basket().on(market.baseDate.toString());
        SHARES.forEach(symbol ->
                constituents.constituent(symbol, dice.anySize(0, 13), dice.anySize(-2, 0), dice.anySize(-6, 0)));
        reference.add(constituents.build());
        // The divisor keeps the largest level within the wire's digits, and A keeps each close above zero.
        EquityBuilder index = EquityBuilder.equity(market.terms.currency(dice.pick(CURRENCIES)))
                .priceRule(dice.pick(RULES))
                .divisor("3e15");
        Function<String, BigDecimal> tick =
                symbol -> isPair(symbol) ? rate() : dice.oneIn(4) ? BigDecimal.ZERO : dice.anySize(-8, 7);
        Function<String, BigDecimal> close = symbol -> symbol.equals("A") ? dice.anySize(-8, 7) : tick.apply(symbol);
        return scenario(index.build(), market, reference, market.events(symbols(), tick, close));
    }

    /** A futures index over five weeks, in which a monthly chain always rolls. */
    Scenario futures() {
        SimulatedMarket market = new SimulatedMarket(dice, 35);
        FuturesDefinition index = FuturesBuilder.futures(market.terms)
                .months(dice.pick(List.of("HMUZ", "FGHJKMNQUVXZ")))
                .expiry(dice.pick(
                        List.of(ExpiryRule.THIRD_FRIDAY, ExpiryRule.BEFORE_THIRD_WEDNESDAY, ExpiryRule.LAST_FRIDAY)))
                .rollAfter(dice.pick(List.of(List.of(5), List.of(8, 7, 6), List.of(6, 5, 4, 3, 2), List.of(3, 0))))
                .priceRule(dice.pick(RULES))
                .build();
        List<String> contracts = FuturesTwin.months(index.legs().get(0).chain(), YearMonth.from(market.baseDate))
                .limit(4)
                .map(month -> FuturesTwin.symbol(index.legs().get(0).chain(), month))
                .toList();
        Function<String, BigDecimal> price = symbol -> dice.between(4000, 5000, 2);
        return scenario(index, market, List.of(), market.events(contracts, price, price));
    }

    private static Scenario scenario(
            IndexDefinition index, SimulatedMarket market, List<Input> reference, List<Event> events) {
        return new Scenario(index, market.days(), market.lastDay, reference, events);
    }

    private List<Input> listings() {
        List<Input> listings = new ArrayList<>();
        for (String symbol : SHARES) {
            listings.add(new Listing(
                    symbol,
                    dice.oneIn(4) ? "" : dice.pick(CURRENCIES),
                    dice.pick(List.of("US", "BR", "DE", "")),
                    null));
        }
        return listings;
    }

    private List<String> symbols() {
        List<String> symbols = new ArrayList<>(SHARES);
        symbols.addAll(List.of("EUR/USD", "USD/BRL", "USD/BRL@WM"));
        Stream.of("EUR/BRL", "BRL/USD").filter(pair -> dice.oneIn(3)).forEach(symbols::add);
        return symbols;
    }

    private Composition composition(LocalDate date) {
        List<String> symbols = new ArrayList<>(SHARES);
        Collections.shuffle(symbols, dice.random());
        List<String> constituents = symbols.subList(0, 1 + dice.random().nextInt(symbols.size()));
        CompositionBuilder builder = CompositionBuilder.basket().on(date.toString());
        if (dice.oneIn(2)) {
            constituents.forEach(symbol -> builder.constituent(
                    symbol, dice.between(1e5, 1e7, 0), dice.between(0.1, 1, 2), dice.between(0.1, 1, 6)));
            return builder.build();
        }
        BigDecimal left = BigDecimal.ONE;
        for (String symbol : constituents.subList(1, constituents.size())) {
            BigDecimal weight = dice.between(0.01, 0.24, 4);
            builder.constituent(symbol, weight);
            left = left.subtract(weight);
        }
        return builder.constituent(constituents.get(0), left).byWeight().build();
    }

    private CorporateAction action(LocalDate exDate) {
        ActionBuilder action = ActionBuilder.dividend(
                        exDate.toString(),
                        dice.pick(SHARES),
                        dice.between(0, 3, 5).toPlainString())
                .type(dice.pick(List.of(ActionType.DIVIDEND, ActionType.SPECIAL_DIVIDEND)))
                .basket(dice.pick(List.of("", "", CompositionBuilder.DEFAULT_BASKET, "OTHER")));
        return (dice.oneIn(3) ? action.tax("0.225") : action).build();
    }

    private BigDecimal rate() {
        return dice.between(0.5, 6, dice.pick(List.of(4, 12)));
    }

    private static boolean isPair(String symbol) {
        return symbol.contains("/");
    }
}
