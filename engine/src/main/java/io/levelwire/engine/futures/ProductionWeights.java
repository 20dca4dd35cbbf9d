package io.levelwire.engine.futures;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The contract production weights of an index on several commodities, such as S&amp;P's Cryptocurrency MegaCap.
 *
 * <p>A weight is the supply at the end of the month before a reweighting month. In that month's roll the outgoing
 * contracts keep the old weights. The incoming ones take the new, divided by Σ new × P / Σ old × P at the close before
 * the roll begins, so that the reweighting by itself moves no level.
 */
final class ProductionWeights {
    private final FuturesDefinition definition;
    private final List<RollSchedule> schedules;
    private final ContractPrices prices;
    private final InstrumentRegistry instruments;
    private final OutputWriter outputs;
    private final boolean weighted;

    /** Each leg's weight, by the reweighting month that set it. */
    private final NavigableMap<YearMonth, List<BigDecimal>> weights = new TreeMap<>();

    /** The supplies that were older than the month for which they were read, by the reweighting month. */
    private final NavigableMap<YearMonth, List<String>> staleSupplies = new TreeMap<>();

    ProductionWeights(
            FuturesDefinition definition, List<RollSchedule> schedules, ContractPrices prices, EngineContext context) {
        this.definition = definition;
        this.schedules = schedules;
        this.prices = prices;
        instruments = context.instruments();
        outputs = context.outputs();
        weighted = definition.legs().stream().anyMatch(leg -> !leg.supply().isEmpty());
        definition.legs().stream()
                .filter(leg -> !leg.supply().isEmpty())
                .forEach(leg -> instruments.get(leg.supply()).keepHistory());
    }

    /** Returns the weight of one leg's contract. It is calculated on the day when it is first needed. */
    BigDecimal of(int leg, FuturesContract contract, LocalDate day) {
        if (!weighted) {
            return BigDecimal.ONE;
        }
        YearMonth setIn = reweightingBefore(contract);
        if (!weights.containsKey(setIn)) {
            weights.put(setIn, reweighted(setIn, day));
            noteStaleSupplies(setIn);
        }
        return requireNonNull(weights.get(setIn)).get(leg);
    }

    /** Returns the supplies that were stale when the weights of some contracts were calculated. */
    List<String> staleSupplies(Stream<FuturesContract> contracts) {
        return staleSupplies.isEmpty()
                ? List.of()
                : contracts
                        .flatMap(
                                contract -> staleSupplies.getOrDefault(reweightingBefore(contract), List.of()).stream())
                        .distinct()
                        .toList();
    }

    private YearMonth reweightingBefore(FuturesContract contract) {
        YearMonth month = contract.month().minusMonths(1);
        while (!definition.reweightMonths().contains(month.getMonth())) {
            month = month.minusMonths(1);
        }
        return month;
    }

    private void noteStaleSupplies(YearMonth month) {
        YearMonth readFor = month.minusMonths(1);
        for (CommodityLeg leg : definition.legs()) {
            ClosingPrice close = leg.supply().isEmpty()
                    ? null
                    : instruments.get(leg.supply()).closeOnOrBefore(readFor.atEndOfMonth());
            if (flagsStaleSupplies() && close != null && close.date().isBefore(readFor.atDay(1))) {
                staleSupplies.computeIfAbsent(month, key -> new ArrayList<>()).add(leg.supply());
            }
        }
    }

    private boolean flagsStaleSupplies() {
        return weighted && outputs.version().has(RuleChange.OLD_SUPPLIES_ARE_STALE);
    }

    private List<BigDecimal> reweighted(YearMonth month, LocalDate day) {
        List<BigDecimal> supplies =
                definition.legs().stream().map(leg -> supply(leg, month, day)).toList();
        Map.Entry<YearMonth, List<BigDecimal>> old = weights.lowerEntry(month);
        if (old == null) {
            return supplies;
        }
        BigDecimal before = value(old.getValue(), month, day);
        BigDecimal after = value(supplies, month, day);
        require(
                before.signum() > 0 && after.signum() > 0,
                "the contracts are worth zero or less on the eve of the reweighting");
        return supplies.stream()
                .map(supply -> times(supply, over(before, after)))
                .toList();
    }

    /** An index that starts during a roll may have no price from before the roll; it then uses its first prices. */
    private BigDecimal value(List<BigDecimal> legWeights, YearMonth month, LocalDate day) {
        BigDecimal value = BigDecimal.ZERO;
        for (int leg = 0; leg < legWeights.size(); leg++) {
            FuturesContract outgoing = schedules.get(leg).contract(month);
            ClosingPrice prior = prices.latest(outgoing, schedules.get(leg).eveOfRoll(outgoing));
            value = plus(
                    value, times(legWeights.get(leg), prior != null ? prior.price() : prices.price(outgoing, day)));
        }
        return value;
    }

    /** An index whose supply figures begin on its base date uses those first figures. */
    private BigDecimal supply(CommodityLeg leg, YearMonth month, LocalDate day) {
        if (leg.supply().isEmpty()) {
            return BigDecimal.ONE;
        }
        Instrument instrument = instruments.get(leg.supply());
        ClosingPrice determined = instrument.closeOnOrBefore(month.atDay(1).minusDays(1));
        ClosingPrice close = determined != null ? determined : instrument.closeOnOrBefore(day);
        if (close == null || close.price().signum() <= 0) {
            throw new RefusalException(
                    RefusalReason.NO_PRICE, leg.supply() + " has no close above zero on or before " + day);
        }
        return close.price();
    }

    void save(StateWriter out) {
        out.each(weights.entrySet(), set -> out.date(set.getKey().atDay(1)).each(set.getValue(), out::decimal));
        if (flagsStaleSupplies()) {
            out.each(
                    staleSupplies.entrySet(),
                    set -> out.date(set.getKey().atDay(1)).each(set.getValue(), out::text));
        }
    }

    void restore(StateReader in) {
        weights.clear();
        in.each(() -> weights.put(YearMonth.from(in.date()), in.list(in::decimal)));
        staleSupplies.clear();
        if (flagsStaleSupplies()) {
            in.each(() -> staleSupplies.put(YearMonth.from(in.date()), in.list(in::text)));
        }
    }
}
