package io.levelwire.engine.futures;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.RollWeightsEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.PriceExposure;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.BasketPositions;
import io.levelwire.engine.pricing.CurrencyLeg;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.LevelChangeListener;
import io.levelwire.engine.pricing.LiveBasket;
import io.levelwire.engine.pricing.LiveLevel;
import io.levelwire.engine.pricing.OpeningBasket;
import io.levelwire.engine.pricing.PricingRule;
import io.levelwire.engine.pricing.TimeWeightedAverage;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Level = Σ w P / D, where w counts contracts.
 *
 * <p>An excess-return index holds the weights set at the previous close, and resets D when they change, which gives
 * ER(t) = ER(t−1) × Σ w P(t) / Σ w P(t−1). A spot index holds the weights set at the day's own close, and never resets
 * D.
 *
 * <p>A return from a value of zero or less has no meaning. On such a day the close is held and nothing rolls; when the
 * value is above zero again, the index continues from the last valid close.
 */
final class FuturesIndex extends Index {
    /** A contract in the level, with its roll weight, and that times its production weight. */
    private record HeldContract(FuturesContract contract, BigDecimal rollWeight, BigDecimal quantity) {}

    private final FuturesDefinition definition;
    private final List<RollSchedule> schedules;
    private final ContractPrices prices;
    private final ProductionWeights production;
    private PricingRule pricing;

    /** Each leg's weights after the latest close. */
    private List<List<RollWeight>> weights = List.of();

    private BigDecimal divisor = BigDecimal.ONE;

    // The day in progress: each leg's weights in the level, those planned for the close, and the carried prices of the
    // former.
    private List<List<RollWeight>> opening = List.of();
    private List<List<RollWeight>> planned = List.of();
    private Map<String, BigDecimal> carried = Map.of();

    /** The day's ticks, kept until its close if that may fall back on them. */
    private @Nullable IntradayState ticks;

    FuturesIndex(FuturesDefinition definition, EngineContext context) {
        super(definition, context);
        this.definition = definition;
        // Refuses a roll calendar that is not defined.
        context.calendars().calendar(definition.countingCalendar());
        schedules = definition.schedules(
                () -> context.calendars().scheduled(definition.countingCalendar()), context.instruments());
        prices = new ContractPrices(definition.twap(), definition.closesOnLastTrade());
        production = new ProductionWeights(definition, schedules, prices, context);
        pricing = terms.cadence().pricing(definition.priceRule(), DecimalMath.UNROUNDED);
    }

    @Override
    protected void onTermsChange() {
        pricing = terms.cadence().pricing(definition.priceRule(), DecimalMath.UNROUNDED);
    }

    /** Refuses a new index whose one contract has no last trading day from the base date on. */
    void requireUnexpired() {
        if (hasExpiredBy(terms.baseDate())) {
            throw new RefusalException(RefusalReason.INCONSISTENT, "the contract expires before base_date");
        }
    }

    @Override
    protected void prepare(TradingDay tradingDay) {
        LocalDate day = tradingDay.date();
        LocalDate dayBefore = day.minusDays(1);
        planned = scheduledWeights(day);
        if (lastClose() != null) {
            opening = definition.spot() ? rolled(day, contract -> prices.latest(contract, dayBefore) != null) : weights;
            carried = new TreeMap<>();
            contracts(opening).forEach(contract -> carried.put(contract.symbol(), prices.price(contract, dayBefore)));
            publishWeights(day, held(opening, dayBefore));
        }
    }

    @Override
    protected @Nullable LiveLevel build(IntradayState intraday, @Nullable LevelChangeListener listener) {
        LocalDate day = intraday.day().date();
        prices.startAveraging(intraday, Stream.concat(contracts(weights), contracts(planned)));
        if (lastClose() == null) {
            return null;
        }
        ticks = definition.closesOnLastTrade() ? intraday : null;
        List<HeldContract> holdings = held(opening, day.minusDays(1));
        BasketPositions positions = new BasketPositions(
                holdings.stream().mapToLong(holding -> holding.contract().key()).toArray(),
                holdings.stream().map(HeldContract::quantity).toArray(BigDecimal[]::new),
                new int[holdings.size()]);
        BigDecimal[] carriedPrices = holdings.stream()
                .map(holding -> requireNonNull(carried.get(holding.contract().symbol())))
                .toArray(BigDecimal[]::new);
        LiveBasket basket = intraday.basket(
                pricing, new OpeningBasket(positions, carriedPrices, List.of(CurrencyLeg.NONE)), divisor, listener);
        contracts(opening)
                .forEach(contract ->
                        contract.aliasesOn(day).forEach(alias -> intraday.alias(pricing, alias, contract.key())));
        LiveLevel traded = production.staleSupplies(contracts(opening)).isEmpty() ? basket : new StaleLevel(basket);
        if (definition.twap() != null) {
            intraday.whenTradingEnds(() -> {
                if (context.outputs().version().has(RuleChange.PRELIMINARY_CLOSE_ON_TWAP)) {
                    replaceLevel(intraday, () -> averaged(intraday, holdings, traded));
                }
            });
        }
        return traded;
    }

    /** A contract without a mean keeps the price that it has in the live level. */
    private LiveLevel averaged(IntradayState intraday, List<HeldContract> holdings, LiveLevel traded) {
        BigDecimal value = DecimalMath.sum(
                holdings,
                holding -> times(
                        holding.quantity(),
                        prices.mean(holding.contract())
                                .orElseGet(() -> livePrice(holding.contract().symbol(), intraday))));
        boolean complete = holdings.stream()
                .allMatch(holding -> prices.mean(holding.contract()).isPresent());
        return new AveragedLevel(DecimalMath.toDouble(over(value, divisor)), complete, traded);
    }

    private BigDecimal livePrice(String symbol, IntradayState intraday) {
        PriceObservation before = PriceObservation.derived(
                symbol,
                requireNonNull(carried.get(symbol)),
                intraday.day().date().minusDays(1));
        return intraday.observation(pricing, Symbols.key(symbol), before).value();
    }

    @Override
    protected void afterTrading() {
        prices.finishDay();
    }

    @Override
    public Map<String, TimeWeightedAverage> averagesInProgress() {
        return prices.averaging();
    }

    @Override
    protected boolean hasClosingInputs(LocalDate day) {
        // Those that are held, and those that the day's close may roll into.
        return Stream.concat(contracts(weights), contracts(scheduledWeights(day)))
                .allMatch(contract -> contract.lastTrade().isBefore(day) || prices.isPriced(contract, day));
    }

    @Override
    protected void listAwaited(LocalDate day, AwaitedPrices awaited) {
        Stream.concat(contracts(weights), contracts(scheduledWeights(day)))
                .filter(contract -> !contract.lastTrade().isBefore(day) && !prices.isPriced(contract, day))
                .forEach(contract -> awaited.add(day, contract.symbol(), prices.latest(contract, day) != null));
    }

    @Override
    protected List<String> describeOldInputs(LocalDate day) {
        List<String> clauses = new ArrayList<>(
                prices.describeOld(closingValues(day), contracts(weights).toList(), day));
        List<String> stale = production.staleSupplies(contracts(weights));
        if (!stale.isEmpty()) {
            clauses.add("it is weighted by an earlier month's " + String.join(", ", stale));
        }
        return clauses;
    }

    @Override
    protected @Nullable PriceExposure exposureTo(String symbol, IntradayState intraday) {
        BigDecimal carriedPrice = carried.get(symbol);
        if (carriedPrice == null) {
            return null;
        }
        LocalDate dayBefore = intraday.day().date().minusDays(1);
        BigDecimal quantity = DecimalMath.sum(
                held(opening, dayBefore),
                holding -> holding.contract().symbol().equals(symbol) ? holding.quantity() : BigDecimal.ZERO);

        return new PriceExposure(
                carriedPrice, livePrice(symbol, intraday), DecimalMath.toDouble(over(quantity, divisor)));
    }

    @Override
    protected OfficialClose calculateClose(LocalDate day) {
        OfficialClose last = lastClose();
        if (last == null) {
            weights = scheduledWeights(day);
            BigDecimal value = value(weights, day);
            require(value.signum() > 0, "the contracts are worth zero or less on the base date");
            divisor = over(value, terms.requiredBaseLevel());
            return new OfficialClose(day, terms.requiredBaseLevel(), null, flags(day));
        }
        if (ticks != null) {
            prices.takeLastTrades(
                    ticks,
                    pricing,
                    Stream.concat(contracts(weights), contracts(opening)).toList());
            ticks = null;
        }
        List<List<RollWeight>> inLevel =
                definition.spot() ? rolled(day, contract -> prices.isPriced(contract, day)) : weights;
        BigDecimal value = value(inLevel, day);
        if (value.signum() <= 0) {
            String text = "the contracts are worth zero or less on " + day + ", so the close is held";
            report(new RefusalException(RefusalReason.OUT_OF_RANGE, text), day);
            return new OfficialClose(day, last.level(), null, Flags.OUT_OF_RANGE);
        }
        weights = inLevel;
        return new OfficialClose(day, over(value, divisor), null, flags(day));
    }

    @Override
    protected Map<String, BigDecimal> closingValues(LocalDate day) {
        Map<String, BigDecimal> values = new TreeMap<>();
        held(weights, day)
                .forEach(holding -> values.put(
                        holding.contract().symbol(), times(holding.quantity(), prices.price(holding.contract(), day))));
        return values;
    }

    @Override
    protected void afterClose(OfficialClose close, LocalDate nextDay) {
        LocalDate day = close.date();
        if (hasExpiredBy(nextDay)) {
            end(day);
        } else if (!definition.spot() && !close.isHeld()) {
            List<List<RollWeight>> next = rolled(day, contract -> prices.isPriced(contract, day));
            BigDecimal value = value(next, day);
            if (value.signum() > 0) {
                weights = next;
                divisor = over(value, close.level());
            } else {
                String text = "the contracts to roll into are worth zero or less on " + day + ", so the roll waits";
                report(new RefusalException(RefusalReason.OUT_OF_RANGE, text), day);
            }
        }
    }

    @Override
    protected void afterCorrection(OfficialClose close, LocalDate nextDay) {
        if (hasPreparedDay()) {
            publishWeights(nextDay, held(opening, nextDay.minusDays(1)));
        }
    }

    @Override
    protected LevelTerms levelTerms(@Nullable IntradayState intraday, OfficialClose close) {
        LocalDate day = intraday == null ? close.date() : intraday.day().date().minusDays(1);
        List<LevelTerms.Term> parts = new ArrayList<>();
        for (HeldContract holding : held(intraday == null ? weights : opening, day)) {
            FuturesContract contract = holding.contract();
            PriceObservation price =
                    PriceObservation.of(contract.symbol(), requireNonNull(prices.latest(contract, day)));
            BigDecimal base = intraday == null ? price.value() : requireNonNull(carried.get(contract.symbol()));
            if (intraday != null) {
                price = intraday.observation(pricing, contract.key(), price.at(base));
            }
            parts.add(
                    new LevelTerms.Term(holding.quantity(), price, null, holding.rollWeight(), terms.currency(), base));
        }
        return new LevelTerms(LevelTerms.Kind.FUTURES, parts, divisor, BigDecimal.ZERO, List.of(), Map.of());
    }

    @Override
    protected void saveState(StateWriter out) {
        out.decimal(divisor).decimals(carried);
        Stream.of(weights, opening, planned)
                .forEach(legs -> out.each(legs, leg -> out.each(leg, weight -> weight.save(out))));
        prices.save(out);
        production.save(out);
    }

    @Override
    protected void restoreState(StateReader in) {
        divisor = in.decimal();
        carried = in.decimals();
        weights = restoreLegs(in);
        opening = restoreLegs(in);
        planned = restoreLegs(in);
        prices.restore(in);
        production.restore(in);
    }

    private List<List<RollWeight>> restoreLegs(StateReader in) {
        return schedules.stream()
                .limit(in.small())
                .map(schedule -> in.list(() -> schedule.restore(in)))
                .toList();
    }

    private static Stream<FuturesContract> contracts(List<List<RollWeight>> legs) {
        return legs.stream().flatMap(List::stream).map(RollWeight::contract);
    }

    private boolean hasExpiredBy(LocalDate day) {
        return definition.roll() instanceof RollRule.None
                && contracts(scheduledWeights(day))
                        .anyMatch(contract -> contract.lastTrade().isBefore(day));
    }

    private List<List<RollWeight>> scheduledWeights(LocalDate day) {
        return schedules.stream().map(schedule -> schedule.after(day)).toList();
    }

    private List<List<RollWeight>> rolled(LocalDate day, Predicate<FuturesContract> isPriced) {
        return IntStream.range(0, schedules.size())
                .mapToObj(leg -> schedules.get(leg).after(day, weights.get(leg), isPriced))
                .toList();
    }

    private List<HeldContract> held(List<List<RollWeight>> legs, LocalDate day) {
        List<HeldContract> held = new ArrayList<>();
        for (int leg = 0; leg < legs.size(); leg++) {
            for (RollWeight weight : legs.get(leg)) {
                BigDecimal quantity = times(weight.weight(), production.of(leg, weight.contract(), day));
                held.add(new HeldContract(weight.contract(), weight.weight(), quantity));
            }
        }
        return held;
    }

    private BigDecimal value(List<List<RollWeight>> legs, LocalDate day) {
        return DecimalMath.sum(
                held(legs, day), holding -> times(holding.quantity(), prices.price(holding.contract(), day)));
    }

    private int flags(LocalDate day) {
        return (contracts(weights).allMatch(contract -> prices.isFresh(contract, day)) ? 0 : Flags.CARRIED)
                | (production.staleSupplies(contracts(weights)).isEmpty() ? 0 : Flags.STALE);
    }

    private void publishWeights(LocalDate day, List<HeldContract> held) {
        RollWeightsEncoder out =
                context.outputs().begin(new RollWeightsEncoder()).index(key()).date(InputFields.epochDay(day));
        RollWeightsEncoder.ContractsEncoder contracts = out.contractsCount(held.size());
        for (HeldContract holding : held) {
            contracts
                    .next()
                    .symbol(holding.contract().symbol())
                    .lastTrade(InputFields.epochDay(holding.contract().lastTrade()));
            Decimals.put(contracts.weight(), holding.rollWeight());
            Decimals.put(contracts.quantity(), over(holding.quantity(), divisor));
        }
        context.outputs().send(out);
    }
}
