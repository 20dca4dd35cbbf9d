package io.levelwire.engine.twin;

import static java.math.BigDecimal.ZERO;

import io.levelwire.engine.futures.CommodityLeg;
import io.levelwire.engine.futures.ContractChain;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.MarketDisruption;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** ER(t) = ER(t−1) × Σ w P(t) / Σ w P(t−1), and spot = Σ w P over its value on the base date. */
final class FuturesTwin implements Twin {
    private static final String MONTH_CODES = "FGHJKMNQUVXZ";

    private final Scenario scenario;
    private final FuturesDefinition index;
    private final Days days;
    private final LocalDate baseDate;

    /** Each leg's roll weights after each close. */
    private final Map<LocalDate, Map<CommodityLeg, Map<YearMonth, BigDecimal>>> held = new HashMap<>();

    private final Map<LocalDate, BigDecimal> closes = new HashMap<>();

    FuturesTwin(Scenario scenario) {
        this(scenario, (FuturesDefinition) scenario.definition());
    }

    FuturesTwin(Scenario scenario, FuturesDefinition index) {
        this.scenario = scenario;
        this.index = index;
        days = scenario.days();
        baseDate = index.terms().baseDate();
        held.put(baseDate, byLeg(leg -> roll(leg).after(baseDate)));
        closes.put(baseDate, index.terms().baseLevel());
        for (LocalDate day : baseDate.plusDays(1)
                .datesUntil(scenario.lastDay().plusDays(1))
                .filter(days::isOpen)
                .toList()) {
            held.put(day, rolled(day, true));
            closes.put(day, level(day, inClose(day), symbol -> price(symbol, day)));
        }
    }

    /** Returns the delivery months of a chain, from one of the calendar on. */
    static Stream<YearMonth> months(ContractChain chain, YearMonth from) {
        return Stream.iterate(from, month -> month.plusMonths(1))
                .filter(month -> chain.months().indexOf(code(month)) >= 0);
    }

    static String symbol(ContractChain chain, YearMonth month) {
        return chain.root() + code(month) + month.getYear();
    }

    @Override
    public BigDecimal close(LocalDate day) {
        return closes.get(day);
    }

    /** Intraday, a spot index rolls as if every settlement price will arrive. */
    @Override
    public BigDecimal live(LocalDate day, TickHistory seen) {
        return level(
                day,
                index.spot() ? quantities(rolled(day, false)) : inClose(day),
                symbol -> seen.price(index.priceRule(), symbol).orElseGet(() -> price(symbol, day.minusDays(1))));
    }

    /** Returns a close with each contract's price multiplied by a factor. */
    BigDecimal closeWith(LocalDate day, Function<String, BigDecimal> factor) {
        return Exact.divide(
                close(day)
                        .multiply(Exact.value(
                                inClose(day), symbol -> price(symbol, day).multiply(factor.apply(symbol)))),
                Exact.value(inClose(day), symbol -> price(symbol, day)));
    }

    private BigDecimal level(LocalDate day, Map<String, BigDecimal> quantities, Function<String, BigDecimal> price) {
        LocalDate from = index.spot() ? baseDate : days.shift(day, -1);
        return Exact.divide(
                close(from).multiply(Exact.value(quantities, price)),
                Exact.value(quantities(held.get(from)), symbol -> price(symbol, from)));
    }

    private Map<String, BigDecimal> inClose(LocalDate day) {
        return quantities(held.get(index.spot() || day.equals(baseDate) ? day : days.shift(day, -1)));
    }

    /** Each leg's step is deferred on a disrupted day, but not for a contract that has expired. */
    private Map<CommodityLeg, Map<YearMonth, BigDecimal>> rolled(LocalDate day, boolean needsPrices) {
        return byLeg(leg -> {
            Map<YearMonth, BigDecimal> before = held.get(days.shift(day, -1)).get(leg);
            Map<YearMonth, BigDecimal> due = roll(leg).after(day);
            boolean waits = Stream.concat(before.keySet().stream(), due.keySet().stream())
                    .filter(month -> !roll(leg).lastTrade(month).isBefore(day))
                    .map(month -> symbol(leg.chain(), month))
                    .anyMatch(symbol -> scenario.reference().contains(new MarketDisruption(day, symbol))
                            || scenario.reference()
                                    .contains(new MarketDisruption(
                                            day, leg.chain().root()))
                            || (needsPrices && priceOf(symbol, day).isEmpty()));
            return waits ? before : due;
        });
    }

    private Map<String, BigDecimal> quantities(Map<CommodityLeg, Map<YearMonth, BigDecimal>> weights) {
        Map<String, BigDecimal> quantities = new HashMap<>();
        weights.forEach((leg, byMonth) -> byMonth.forEach((month, weight) -> quantities.put(
                symbol(leg.chain(), month),
                leg.supply().isEmpty()
                        ? weight
                        : weight.multiply(production(reweightingBefore(month)).get(leg)))));
        return quantities;
    }

    /** Returns the supplies at the end of the month before, over Σ new × P / Σ old × P on the eve of the roll. */
    private Map<CommodityLeg, BigDecimal> production(YearMonth month) {
        Map<CommodityLeg, BigDecimal> supplies =
                byLeg(leg -> scenario.closes(leg.supply(), month.minusMonths(1).atEndOfMonth())
                        .lastEntry()
                        .getValue());
        CommodityLeg first = index.legs().get(0);
        if (month.isBefore(Collections.min(held.get(baseDate).get(first).keySet()))) {
            return supplies;
        }
        Map<CommodityLeg, BigDecimal> old = production(reweightingBefore(month));
        BigDecimal oldValue = ZERO;
        BigDecimal newValue = ZERO;
        for (CommodityLeg leg : index.legs()) {
            LocalDate eve =
                    days.shift(roll(leg).steps(month.minusMonths(1), month).get(0), -1);
            BigDecimal price = price(symbol(leg.chain(), month), eve.isBefore(baseDate) ? baseDate : eve);
            oldValue = oldValue.add(old.get(leg).multiply(price));
            newValue = newValue.add(supplies.get(leg).multiply(price));
        }
        BigDecimal ratio = Exact.divide(newValue, oldValue);
        return byLeg(leg -> Exact.divide(supplies.get(leg), ratio));
    }

    private YearMonth reweightingBefore(YearMonth month) {
        YearMonth before = month.minusMonths(1);
        return index.reweightMonths().contains(before.getMonth()) ? before : reweightingBefore(before);
    }

    private BigDecimal price(String symbol, LocalDate through) {
        return priceOf(symbol, through).orElseGet(() -> price(symbol, through.minusDays(1)));
    }

    private Optional<BigDecimal> priceOf(String symbol, LocalDate day) {
        return average(symbol, day)
                .or(() -> Optional.ofNullable(scenario.closes(symbol, day).get(day)));
    }

    /** Weighs each of the day's trades by the time within the window for which it was the last. */
    private Optional<BigDecimal> average(String symbol, LocalDate day) {
        if (index.twap() == null || !days.isOpen(day)) {
            return Optional.empty();
        }
        long endNs = Math.min(days.localNs(day, index.twap().toSecond()), days.closeNs(day));
        long fromNs = endNs
                - Duration.ofSeconds(index.twap().toSecond() - index.twap().fromSecond())
                        .toNanos();
        long startNs = days.startNs(day);
        NavigableMap<Long, BigDecimal> trades = new TreeMap<>();
        long nowNs = 0;
        for (Event event : scenario.events()) {
            nowNs = Math.max(nowNs, event.timeNs());
            if (event instanceof Event.Tick tick
                    && nowNs >= startNs
                    && nowNs < endNs
                    && tick.symbol().equals(symbol)
                    && !tick.last().isEmpty()) {
                trades.put(Math.max(nowNs, fromNs), new BigDecimal(tick.last()));
            }
        }
        BigDecimal sum = ZERO;
        long untilNs = endNs;
        for (Map.Entry<Long, BigDecimal> trade : trades.descendingMap().entrySet()) {
            sum = sum.add(trade.getValue().multiply(BigDecimal.valueOf(untilNs - trade.getKey())));
            untilNs = trade.getKey();
        }
        return trades.isEmpty()
                ? Optional.empty()
                : Optional.of(Exact.divide(sum, BigDecimal.valueOf(endNs - untilNs)));
    }

    private RollTwin roll(CommodityLeg leg) {
        return new RollTwin(leg.chain(), index.roll(), days);
    }

    private <T> Map<CommodityLeg, T> byLeg(Function<CommodityLeg, T> value) {
        return index.legs().stream().collect(Collectors.toMap(leg -> leg, value));
    }

    private static char code(YearMonth month) {
        return MONTH_CODES.charAt(month.getMonthValue() - 1);
    }
}
