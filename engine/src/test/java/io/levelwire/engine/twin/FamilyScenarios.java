package io.levelwire.engine.twin;

import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static java.math.BigDecimal.ZERO;

import io.levelwire.codecs.sbe.ExpiryRule;
import io.levelwire.codecs.sbe.RateConvention;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.derived.CurrencyConverted;
import io.levelwire.engine.derived.CurrencyHedged;
import io.levelwire.engine.derived.CurrencyPair;
import io.levelwire.engine.derived.Decrement;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.derived.DynamicParticipation;
import io.levelwire.engine.derived.DynamicallyHedged;
import io.levelwire.engine.derived.FairValue;
import io.levelwire.engine.derived.InterestRate;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.derived.Quanto;
import io.levelwire.engine.derived.RiskControl;
import io.levelwire.engine.derived.TotalReturn;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.MarketDisruption;
import io.levelwire.engine.futures.RollRule;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.rig.FuturesBuilder;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** Generates a futures index, a chain of indices derived from it, and five weeks of simulated data for them. */
final class FamilyScenarios {
    static final String PAIR = "USD/BRL";

    private static final String FORWARD = PAIR + "@1M";
    private static final String RATE = "RATE";

    enum FuturesType {
        STEPS,
        DAILY,
        SPOT,
        DAILY_SPOT,
        FIXED,
        TWAP,
        LEGS,
        LEGS_SPOT
    }

    enum DerivedType {
        TBILL,
        ACT360,
        CDI,
        QUANTO,
        CURRENCY,
        HEDGED,
        DYNAMICALLY_HEDGED,
        DYNAMIC,
        LEVERAGED,
        PERCENT,
        POINTS,
        RISK_CONTROL,
        FAIR_VALUE
    }

    private final RandomChoices dice;
    private final SimulatedMarket market;
    private final FuturesDefinition root;
    private final List<IndexDefinition> chain = new ArrayList<>();
    private final List<String> contracts;

    FamilyScenarios(long seed, FuturesType type) {
        dice = new RandomChoices(new Random(seed));
        market = new SimulatedMarket(dice, 35);
        while (!market.days().isOpen(market.terms.build().baseDate())) {
            market.terms.baseDate(market.terms.build().baseDate().plusDays(1));
        }
        root = futuresOf(type).build();
        chain.add(root);
        contracts = root.legs().stream()
                .flatMap(leg -> FuturesTwin.months(leg.chain(), YearMonth.from(market.baseDate))
                        .limit(4)
                        .map(month -> FuturesTwin.symbol(leg.chain(), month)))
                .toList();
    }

    /** Adds an index on the last one. It may start a few days later, so that its windows reach back. */
    FamilyScenarios derive(DerivedType type) {
        IndexTerms under = last().terms();
        IndexTerms own = new IndexTerms(
                under.id() + "D",
                "",
                "USD",
                under.hours(),
                under.cadence(),
                market.days().shift(under.baseDate(), dice.random().nextInt(4)),
                dice.between(500, 5000, 3),
                under.precision());
        CurrencyPair pair = new CurrencyPair("USD", "BRL", "");
        InterestRate rate = new InterestRate(
                RATE, dice.random().nextInt(3), 0, dice.oneIn(4), dice.oneIn(2) ? ZERO : dice.between(-1, 1, 3));
        InterestRate funding = dice.oneIn(3) ? null : rate;
        String id = under.id();
        chain.add(
                switch (type) {
                    case TBILL, ACT360, CDI -> new TotalReturn(own, id, rate, RateConvention.valueOf(type.name()));
                    case QUANTO -> new Quanto(own, id, pair);
                    case CURRENCY -> new CurrencyConverted(own, id, pair);
                    case HEDGED -> new CurrencyHedged(own, id, pair, dice.oneIn(4) ? "" : FORWARD);
                    case DYNAMICALLY_HEDGED -> new DynamicallyHedged(own, id, pair, dice.oneIn(4) ? "" : FORWARD);
                    case DYNAMIC ->
                        new DynamicParticipation(
                                own, id, dice.pick(List.of(3, 10)), BigDecimal.valueOf(50), dice.between(0.3, 1, 1));
                    case LEVERAGED ->
                        new Leveraged(own, id, new BigDecimal(dice.pick(List.of("-2", "-1", "0.5", "2"))), funding);
                    case PERCENT -> new Decrement(own, id, dice.between(1, 9, 2), ZERO);
                    case POINTS -> new Decrement(own, id, ZERO, dice.between(10, 90, 2));
                    case RISK_CONTROL ->
                        new RiskControl(
                                own,
                                id,
                                dice.between(0.05, 0.5, 2),
                                dice.between(1, 1.5, 1),
                                dice.between(0.6, 0.9, 2),
                                dice.between(0.9, 0.99, 2),
                                dice.random().nextInt(3),
                                funding,
                                dice.oneIn(2));
                    case FAIR_VALUE -> new FairValue(own, id, "FV");
                });
        return this;
    }

    /** Returns ticks at all hours, with missing closes, disrupted days and fair value factors. */
    Scenario untidy() {
        List<String> symbols = new ArrayList<>(contracts);
        if (chain.size() > 1) {
            symbols.addAll(List.of(PAIR, FORWARD));
            contracts.forEach(contract -> symbols.add(contract + "@FV"));
        }
        List<Event> events = new ArrayList<>(market.events(symbols, this::price, this::price));
        events.replaceAll(
                event -> event instanceof Event.Tick tick && tick.symbol().equals(PAIR) && dice.oneIn(3)
                        ? new Event.Tick(tick.timeNs(), FORWARD, tick.last(), tick.bid(), tick.ask())
                        : event);
        return scenario(events);
    }

    /** Returns days on which everything trades once, at the open, at the price that it will close at. */
    Scenario tradingAtTheCloses() {
        Days days = market.days();
        List<Event> events = new ArrayList<>();
        for (LocalDate day : market.baseDate
                .datesUntil(market.lastDay.plusDays(1))
                .filter(days::isOpen)
                .toList()) {
            List<ClosingPrices.Entry> entries = Stream.concat(contracts.stream(), Stream.of(PAIR, FORWARD))
                    .map(symbol -> new ClosingPrices.Entry(symbol, price(symbol)))
                    .toList();
            entries.forEach(entry -> events.add(new Event.Tick(
                    days.openNs(day), entry.symbol(), entry.price().toPlainString(), "", "")));
            events.add(new Event.Delivery(days.closeNs(day) - 1, new ClosingPrices(day, entries)));
        }
        return scenario(events);
    }

    /** Returns the twin of the last index. */
    Twin twin(Scenario scenario) {
        Twin twin = new FuturesTwin(scenario, root);
        for (int i = 1; i < chain.size(); i++) {
            twin = new DerivedTwin(
                    scenario,
                    (DerivedDefinition) chain.get(i),
                    twin,
                    chain.get(i - 1).terms().baseDate());
        }
        return twin;
    }

    private FuturesBuilder futuresOf(FuturesType type) {
        FuturesBuilder index = futures(market.terms)
                .months("FGHJKMNQUVXZ")
                .expiry(dice.pick(
                        List.of(ExpiryRule.THIRD_FRIDAY, ExpiryRule.BEFORE_THIRD_WEDNESDAY, ExpiryRule.LAST_FRIDAY)))
                .rollAfter(dice.pick(List.of(List.of(5), List.of(8, 7, 6), List.of(6, 5, 4, 3, 2), List.of(3, 1))));
        Set<Month> reweighted = Set.copyOf(Arrays.stream(Month.values())
                .filter(month -> month == Month.MARCH || !dice.oneIn(4))
                .toList());
        return switch (type) {
            case STEPS -> index;
            case DAILY -> index.roll(new RollRule.Daily(dice.pick(List.of(1, 2, 3))));
            case SPOT -> index.spot();
            case DAILY_SPOT -> index.roll(new RollRule.Daily()).spot();
            case FIXED ->
                index.roll(new RollRule.None(YearMonth.from(market.baseDate).plusMonths(3)));
            case TWAP -> index.twap("10:00", "14:00");
            case LEGS -> index.legs(List.of("BTC", "HTE"), reweighted);
            case LEGS_SPOT -> index.legs(List.of("BTC", "HTE"), reweighted).spot();
        };
    }

    /**
     * Rates and supplies are all sent first, because a twin's live level depends on the day's ticks but not on the
     * time.
     */
    private Scenario scenario(List<Event> trading) {
        List<Event> events = new ArrayList<>();
        LocalDate first = market.baseDate.minusMonths(5);
        for (LocalDate day : first.datesUntil(market.lastDay).toList()) {
            if (day.equals(first) || dice.oneIn(day.isBefore(market.baseDate) ? 15 : 2)) {
                events.add(new Event.Delivery(
                        market.days().startNs(market.baseDate),
                        new ClosingPrices(
                                day,
                                List.of(
                                        new ClosingPrices.Entry(RATE, dice.between(-1, 12, 3)),
                                        new ClosingPrices.Entry("BTC@SUPPLY", dice.between(1e7, 2e7, 0)),
                                        new ClosingPrices.Entry("HTE@SUPPLY", dice.between(1e7, 9e7, 0))))));
            }
        }
        events.addAll(trading);
        List<Input> reference = new ArrayList<>(chain.subList(0, chain.size() - 1));
        for (LocalDate day : market.baseDate.datesUntil(market.lastDay).toList()) {
            if (dice.oneIn(5)) {
                reference.add(new MarketDisruption(
                        day,
                        dice.oneIn(2)
                                ? dice.pick(contracts)
                                : dice.pick(root.legs()).chain().root()));
            }
        }
        return new Scenario(
                last(), new Days(last().terms(), market.days().calendar()), market.lastDay, reference, events);
    }

    private BigDecimal price(String symbol) {
        if (symbol.endsWith("@FV")) {
            return dice.between(0.98, 1.02, 4);
        }
        return symbol.startsWith(PAIR) ? dice.between(4.9, 5.1, 4) : dice.between(4900, 5100, 2);
    }

    private IndexDefinition last() {
        return chain.get(chain.size() - 1);
    }
}
