package io.levelwire.engine.twin;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.ActionRules;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.equity.series.ShareUpdateRules;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.ActionBuilder;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.EquityBuilder;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Generates equity scenarios with many actions and rebalances. All the actions are valid: their amounts are small
 * compared with the prices, and one constituent is never removed.
 */
final class ActionScenarios {
    private static final String STAYS = "A";
    private static final List<String> COMPANIES = List.of(STAYS, "B", "C", "D", "E", "F");
    private static final List<String> SUBSIDIARIES = List.of("S1", "S2", "S3", "S4");
    private static final List<String> CURRENCIES = List.of("USD", "EUR", "BRL");
    private static final List<ActionType> TYPES = Arrays.stream(ActionType.values())
            .filter(type -> type != ActionType.NULL_VAL && type != ActionType.SBE_UNKNOWN && type != ActionType.RENAME)
            .toList();

    /** A spun-off company's price may be zero, which is too low for anything else. */
    private static final List<ActionType> SUBSIDIARY_TYPES =
            List.of(ActionType.SPLIT, ActionType.SPIN_OFF, ActionType.DELETE);

    private final RandomChoices dice;
    private final SimulatedMarket market;
    private final List<Input> reference = new ArrayList<>();
    private final List<CorporateAction> dividends = new ArrayList<>();
    private int spunOff;

    private ActionScenarios(long seed) {
        dice = new RandomChoices(new Random(seed));
        market = new SimulatedMarket(dice, 16);
    }

    static Scenario draw(long seed) {
        return new ActionScenarios(seed).scenario();
    }

    private Scenario scenario() {
        List<String> symbols = new ArrayList<>(COMPANIES);
        symbols.addAll(SUBSIDIARIES);
        symbols.forEach(symbol -> reference.add(
                new Listing(symbol, dice.pick(CURRENCIES), dice.pick(List.of("US", "JP", "JP", "")), null)));
        symbols.addAll(List.of("EUR/USD", "USD/BRL"));
        reference.add(composition(market.baseDate.minusDays(dice.random().nextInt(3))));
        for (LocalDate day :
                market.baseDate.minusDays(1).datesUntil(market.lastDay).toList()) {
            if (day.isAfter(market.baseDate) && dice.oneIn(5)) {
                reference.add(composition(day));
            }
            while (dice.oneIn(2)) {
                addActions(day);
            }
        }
        Function<String, BigDecimal> price =
                symbol -> symbol.contains("/") ? dice.between(0.8, 1.25, 6) : dice.between(40, 60, 3);
        EquityBuilder index = index();
        // A few ticks are enough to exercise each day's shares and carried prices.
        List<Event> events = market.events(symbols, price, price).stream()
                .filter(event -> event instanceof Event.Delivery || dice.oneIn(10))
                .toList();
        return new Scenario(index.build(), market.days(), market.lastDay, reference, events);
    }

    private EquityBuilder index() {
        boolean combines = dice.oneIn(3);
        ShareUpdateRules deferred = new ShareUpdateRules(
                new BigDecimal("0.5"), Set.of(Month.FEBRUARY, Month.NOVEMBER), Set.of(Month.MARCH, Month.APRIL));
        EquityBuilder index = EquityBuilder.equity(market.terms.currency(dice.pick(CURRENCIES)))
                .returns(dice.pick(List.of(EquityReturn.PRICE, EquityReturn.NET, EquityReturn.GROSS)))
                .withholding("US=0.3 JP=0.15")
                .unknownDividendIsZero()
                .publishComposition()
                .actionRules(new ActionRules(combines, dice.pick(List.of(1, 2, 3)), dice.oneIn(2) ? deferred : null))
                .phasing(new RebalancePhasing(
                        dice.pick(List.of(1, 1, 3, 5)), dice.oneIn(3) ? phaseCalendar() : "", dice.oneIn(3)))
                .roundings(dice.oneIn(3) ? new RoundingRules(2, 4, 2, 2, 4) : RoundingRules.NONE);
        if (dice.oneIn(2)) {
            index.taxStockDividends();
        }
        return combines ? index : index.correctedCountries("JP");
    }

    private String phaseCalendar() {
        TreeSet<LocalDate> closed = new TreeSet<>();
        TreeMap<LocalDate, LocalTime> halfDays = new TreeMap<>();
        market.baseDate.datesUntil(market.lastDay).filter(market.days()::isOpen).forEach(day -> {
            if (dice.oneIn(6)) {
                closed.add(day);
            } else if (dice.oneIn(6)) {
                halfDays.put(day, LocalTime.NOON);
            }
        });
        reference.add(new TradingCalendar(
                "CONSTITUENTS", market.baseDate, market.lastDay, closed, halfDays, new TreeSet<>()));
        return "CONSTITUENTS";
    }

    private Composition composition(LocalDate date) {
        CompositionBuilder builder = CompositionBuilder.basket().on(date.toString());
        List<String> others =
                COMPANIES.stream().skip(1).filter(symbol -> !dice.oneIn(4)).toList();
        if (dice.oneIn(2)) {
            Stream.concat(Stream.of(STAYS), others.stream())
                    .forEach(symbol -> builder.constituent(
                            symbol, dice.between(1e6, 3e6, 0), dice.between(0.5, 1, 3), dice.between(0.5, 1, 6)));
            return builder.build();
        }
        BigDecimal left = BigDecimal.ONE;
        for (String symbol : others) {
            BigDecimal weight = dice.between(0.02, 0.16, 4);
            builder.constituent(symbol, weight);
            left = left.subtract(weight);
        }
        return builder.constituent(STAYS, left).byWeight().build();
    }

    /** Adds one or more actions of one company. */
    private void addActions(LocalDate day) {
        boolean subsidiary = spunOff > 0 && dice.oneIn(5);
        String symbol = subsidiary ? SUBSIDIARIES.get(spunOff - 1) : dice.pick(COMPANIES);
        do {
            ActionType type = dice.oneIn(8) ? ActionType.SPIN_OFF : dice.pick(subsidiary ? SUBSIDIARY_TYPES : TYPES);
            boolean leaves = TwinBasket.DELETIONS.contains(type) || type == ActionType.MERGER;
            if (leaves && (symbol.equals(STAYS) || (type != ActionType.MERGER && dice.oneIn(2)))) {
                type = ActionType.DIVIDEND;
            }
            if (!subsidiary || SUBSIDIARY_TYPES.contains(type)) {
                draw(day, symbol, type).map(ActionBuilder::build).ifPresent(this::file);
            }
        } while (dice.oneIn(2));
    }

    private void file(CorporateAction action) {
        reference.add(action);
        if (action.type() == ActionType.DIVIDEND) {
            dividends.add(action);
        }
    }

    private Optional<ActionBuilder> draw(LocalDate day, String symbol, ActionType type) {
        ActionBuilder action = ActionBuilder.action(day.toString(), symbol, type);
        if (dice.oneIn(3)) {
            action.tax("0.225");
        }
        return Optional.ofNullable(
                switch (type) {
                    case DIVIDEND, SPECIAL_DIVIDEND ->
                        dice.oneIn(6)
                                ? action
                                : action.amount(number(0, 1)).franked(dice.pick(List.of("0", "0", "0.4")));
                    case SPLIT -> action.ratio(dice.pick(List.of(6, 9, 12)), 7);
                    case STOCK_DIVIDEND, TREASURY_DIVIDEND -> action.ratio(1, dice.pick(List.of(7, 10)));
                    case RIGHTS -> offer(action.ratio(2, 7));
                    case BUYBACK -> offer(action.ratio(1, 300));
                    case SHARES -> action.amount(number(1e6, 3e6));
                    case FREE_FLOAT -> action.amount(number(0.5, 1));
                    case SPIN_OFF -> spinOff(action.ratio(1, 30), symbol);
                    case MERGER -> merger(action, symbol);
                    case DIVIDEND_CORRECTION -> correction(day);
                    default -> dice.oneIn(2) ? action : action.price(number(0, 70));
                });
    }

    /** Far below or above any price, so that the offer is also in or out of the money for an earlier composition. */
    private ActionBuilder offer(ActionBuilder action) {
        return dice.oneIn(6) ? action : action.price(dice.pick(List.of("2.5", "300")));
    }

    private ActionBuilder spinOff(ActionBuilder action, String parent) {
        boolean hasPrice = COMPANIES.contains(parent);
        if (spunOff == SUBSIDIARIES.size() || dice.oneIn(5)) {
            return hasPrice && !parent.equals(STAYS) ? action.other(STAYS) : null;
        }
        action.other(SUBSIDIARIES.get(spunOff++));
        if (hasPrice && dice.oneIn(2)) {
            action.price(number(20, 60));
        }
        return dice.oneIn(3) ? action : action.eligible(dice.oneIn(2));
    }

    private ActionBuilder merger(ActionBuilder action, String target) {
        action.other(dice.pick(
                COMPANIES.stream().filter(buyer -> !buyer.equals(target)).toList()));
        return dice.oneIn(4) ? action : action.ratio(6, 7).eligible(!dice.oneIn(4));
    }

    private ActionBuilder correction(LocalDate day) {
        List<CorporateAction> earlier = dividends.stream()
                .filter(dividend -> dividend.exDate().isBefore(day))
                .toList();
        if (earlier.isEmpty()) {
            return null;
        }
        CorporateAction dividend = dice.pick(earlier);
        return ActionBuilder.action(day.toString(), dividend.symbol(), ActionType.DIVIDEND_CORRECTION)
                .corrects(dividend.exDate().toString())
                .amount(number(0, 1));
    }

    private String number(double low, double high) {
        return dice.between(low, high, 3).toPlainString();
    }
}
