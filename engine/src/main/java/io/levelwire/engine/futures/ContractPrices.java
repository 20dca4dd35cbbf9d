package io.levelwire.engine.futures;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.index.OldPrices;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.IntradayState;
import io.levelwire.engine.pricing.PricingRule;
import io.levelwire.engine.pricing.TimeWeightedAverage;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The prices at which one index closes its contracts: settlements, or for a TWAP index the averages of their trades. */
final class ContractPrices {
    private final @Nullable TwapWindow window;
    private final Map<String, TimeWeightedAverage> averaging = new TreeMap<>();
    private final Map<String, ClosingPrice> averages = new TreeMap<>();

    /** The last trades that have stood in for settlements. Null for an index that carries a missing one. */
    private final @Nullable Map<String, ClosingPrice> lastTrades;

    private LocalDate averagingDay = LocalDate.MIN;

    ContractPrices(@Nullable TwapWindow window, boolean closesOnLastTrade) {
        this.window = window;
        lastTrades = closesOnLastTrade ? new TreeMap<>() : null;
    }

    /** Starts averaging the day's trades in every contract that the close may need. */
    void startAveraging(IntradayState intraday, Stream<FuturesContract> contracts) {
        if (window == null) {
            return;
        }
        TradingDay day = intraday.day();
        long fromNs = day.zone().timeNs(day.date(), window.fromSecond());
        long toNs = day.zone().timeNs(day.date(), window.toSecond());
        // On a half day the window keeps its length and ends when the calendar's market closes.
        long earlyNs = Math.max(0, toNs - day.marketCloseNs());
        averagingDay = day.date();
        averaging.clear();
        contracts.forEach(contract -> averaging.computeIfAbsent(
                contract.symbol(),
                symbol -> intraday.average(
                        LongStream.concat(LongStream.of(contract.key()), contract.aliasesOn(day.date()))
                                .toArray(),
                        fromNs - earlyNs,
                        toNs - earlyNs)));
    }

    /** Returns a contract's mean over the window of the day in progress, once its trading has ended. */
    Optional<BigDecimal> mean(FuturesContract contract) {
        return Optional.ofNullable(averaging.get(contract.symbol())).flatMap(TimeWeightedAverage::mean);
    }

    /** Returns the means of the day in progress, by contract. */
    Map<String, TimeWeightedAverage> averaging() {
        return averaging;
    }

    /** Records the day's averages, once its trading has ended. */
    void finishDay() {
        if (window != null) {
            averages.keySet().retainAll(averaging.keySet());
            averaging.forEach((symbol, average) ->
                    average.mean().ifPresent(mean -> averages.put(symbol, new ClosingPrice(averagingDay, mean))));
            averaging.clear();
        }
    }

    /** Lets the day's last trade stand in for each contract that has no price of that day. It does not make a roll step. */
    void takeLastTrades(IntradayState ticks, PricingRule pricing, List<FuturesContract> contracts) {
        Map<String, ClosingPrice> taken = Objects.requireNonNull(lastTrades);
        LocalDate day = ticks.day().date();
        taken.keySet().retainAll(contracts.stream().map(FuturesContract::symbol).toList());
        for (FuturesContract contract : contracts) {
            BigDecimal last = isPriced(contract, day) ? null : ticks.lastTrade(pricing, contract.key());
            if (last != null) {
                taken.put(contract.symbol(), new ClosingPrice(day, last));
            }
        }
    }

    /** Returns a contract's latest price up to a day, which may be a last trade that has stood in. */
    @Nullable
    ClosingPrice latest(FuturesContract contract, LocalDate day) {
        ClosingPrice trade = lastTrades == null ? null : lastTrades.get(contract.symbol());
        return ClosingPrice.later(
                official(contract, day), trade == null || trade.date().isAfter(day) ? null : trade);
    }

    /** Returns a contract's latest average up to a day, or its settlement price if there was no trade to average. */
    private @Nullable ClosingPrice official(FuturesContract contract, LocalDate day) {
        ClosingPrice average = averages.get(contract.symbol());
        ClosingPrice close = ClosingPrice.later(
                average == null || average.date().isAfter(day) ? null : average, contract.settlement(day));
        require(
                close == null || ClosingPrice.fits(close.price()),
                "the settlement price of " + contract.symbol() + " is beyond 10,000,000");
        return close;
    }

    /** Returns the same price, or throws {@link RefusalException} if there is none. */
    BigDecimal price(FuturesContract contract, LocalDate day) {
        ClosingPrice close = latest(contract, day);
        if (close == null) {
            throw new RefusalException(
                    RefusalReason.NO_PRICE, contract.symbol() + " has no settlement price on or before " + day);
        }
        return close.price();
    }

    boolean isPriced(FuturesContract contract, LocalDate day) {
        ClosingPrice close = official(contract, day);
        return close != null && close.date().equals(day);
    }

    /** Tells whether a contract's price is the day's own, and of the kind that the index closes on. */
    boolean isFresh(FuturesContract contract, LocalDate day) {
        ClosingPrice average = averages.get(contract.symbol());
        return window == null
                ? isPriced(contract, day)
                : average != null && average.date().equals(day);
    }

    /** Returns a clause for each kind of price that is not fresh, given the value of each contract in a close. */
    List<String> describeOld(Map<String, BigDecimal> values, List<FuturesContract> contracts, LocalDate day) {
        OldPrices carried = OldPrices.carried();
        OldPrices traded = OldPrices.lastOfTheDay();
        OldPrices settled = OldPrices.settled();
        Map<OldPrices, BigDecimal> parts = new LinkedHashMap<>();
        for (FuturesContract contract : contracts) {
            if (!isFresh(contract, day)) {
                ClosingPrice used = latest(contract, day);
                OldPrices kind = isPriced(contract, day)
                        ? settled
                        : used != null && used.date().equals(day) ? traded : carried;
                kind.add(contract.symbol());
                parts.merge(
                        kind,
                        values.getOrDefault(contract.symbol(), BigDecimal.ZERO).abs(),
                        DecimalMath::plus);
            }
        }
        // Prices can be below zero, so each contract counts by its size.
        BigDecimal total = DecimalMath.sum(values.values(), BigDecimal::abs);
        List<String> clauses = new ArrayList<>();
        parts.forEach((kind, part) ->
                kind.describe(() -> total.signum() == 0 ? total : DecimalMath.over(part, total), clauses));
        return clauses;
    }

    void save(StateWriter out) {
        out.each(averages.entrySet(), average -> average.getValue().save(out.text(average.getKey())));
        if (lastTrades != null) {
            out.each(lastTrades.entrySet(), trade -> trade.getValue().save(out.text(trade.getKey())));
        }
    }

    void restore(StateReader in) {
        averages.clear();
        in.each(() -> averages.put(in.text(), ClosingPrice.restore(in)));
        Map<String, ClosingPrice> taken = lastTrades;
        if (taken != null) {
            taken.clear();
            in.each(() -> taken.put(in.text(), ClosingPrice.restore(in)));
        }
    }
}
