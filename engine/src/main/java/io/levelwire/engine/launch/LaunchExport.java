package io.levelwire.engine.launch;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.derived.InterestRate;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.EquityIndex;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.futures.CommodityLeg;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexStates;
import io.levelwire.engine.refdata.ClosingPrice;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Takes indices out of an engine that has calculated their past, for an appliance to go on with. */
public final class LaunchExport {
    private final EngineContext context;
    private final BasketSchedule baskets;
    private final Map<String, List<CorporateAction>> actions;

    public LaunchExport(EngineContext context, BasketSchedule baskets) {
        this.context = context;
        this.baskets = baskets;
        actions = LaunchState.actionsBySymbol(baskets);
    }

    /**
     * Returns the launch of an index that has not ended.
     *
     * @param underlyingCloses the latest levels of the index that it is derived from, oldest first
     */
    public IndexLaunch of(Index index, List<ClosingPrice> underlyingCloses) {
        SortedMap<String, List<ClosingPrice>> prices = prices(index);
        List<LocalDate> closedDays = LaunchState.closedDays(
                context.calendars().calendar(index.terms().hours().calendar()),
                index.terms().baseDate(),
                requireNonNull(index.dueDay()));
        SortedMap<String, byte[]> averages = new TreeMap<>();
        index.averagesInProgress().forEach((symbol, average) -> averages.put(symbol, average.progress()));
        return new IndexLaunch(new LaunchState(
                        context.outputs().version().rules(),
                        index.definition(),
                        IndexStates.launchState(index),
                        closedDays,
                        LaunchState.events(index, prices.keySet(), baskets, actions),
                        prices,
                        underlyingCloses,
                        averages)
                .toBytes());
    }

    /** A load brings only recent closes, and a rate, a supply or a suspended share's price may be far older. */
    private SortedMap<String, List<ClosingPrice>> prices(Index index) {
        SortedMap<String, List<ClosingPrice>> prices = new TreeMap<>();
        LevelBreakdown breakdown = index.openingBreakdown();
        LocalDate last = breakdown == null
                ? index.terms().baseDate()
                : requireNonNull(index.lastClose()).date();
        if (index instanceof EquityIndex equity) {
            baskets.compositionsInForce(equity.basket(), index.terms().baseDate(), last)
                    .forEach(composition ->
                            composition.constituents().forEach(member -> prices.put(member.symbol(), List.of())));
        }
        if (breakdown != null) {
            breakdown.levelTerms().parts().stream()
                    .flatMap(part -> Stream.of(part.price(), part.fx()))
                    .filter(Objects::nonNull)
                    .flatMap(price -> Stream.ofNullable(context.instruments().find(price.symbol())))
                    .forEach(instrument -> prices.put(
                            instrument.symbol(),
                            Stream.ofNullable(instrument.closeOnOrBefore(last)).toList()));
        }
        ratesAndSupplies(index.definition())
                .filter(symbol -> !symbol.isEmpty())
                .map(context.instruments()::get)
                .forEach(instrument -> prices.put(
                        instrument.symbol(),
                        List.copyOf(instrument.closes().headMap(last, true).values())));
        return prices;
    }

    private static Stream<String> ratesAndSupplies(IndexDefinition definition) {
        if (definition instanceof DerivedDefinition derived) {
            return Stream.ofNullable(derived.rate()).map(InterestRate::symbol);
        }
        return definition instanceof FuturesDefinition futures
                ? futures.legs().stream().map(CommodityLeg::supply)
                : Stream.empty();
    }
}
