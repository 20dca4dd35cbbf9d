package io.levelwire.benchmarks.workload;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.TradeEncoder;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.definition.Cadence;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.definition.LevelPrecision;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.ActionRules;
import io.levelwire.engine.equity.series.DividendPolicy;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.equity.series.MissingClose;
import io.levelwire.engine.equity.series.PriceSources;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.runtime.Startup;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A workload as the engine's inputs: equity indices at the 15 s cadence, open for the whole of one day. */
public final class WorkloadMessages {
    /** The length of a trade, header included. */
    public static final int TRADE_LENGTH = MessageHeaderEncoder.ENCODED_LENGTH + TradeEncoder.BLOCK_LENGTH;

    /** The simulated time between trades: 100,000 a second. */
    public static final long TICK_INTERVAL_NS = 10_000;

    static final LocalDate BASE_DATE = LocalDate.of(2025, 1, 6);

    /** The start of the day on which the trades fall, which is the day after the base date. */
    public static final long OPEN_NS = TimeUnit.DAYS.toNanos(BASE_DATE.toEpochDay() + 1);

    static final TradingHours HOURS = new TradingHours("WEEKDAYS", "UTC", 0, TradingHours.SECONDS_PER_DAY);
    private static final Cadence CADENCE =
            new Cadence(TimeUnit.SECONDS.toNanos(15), false, TimeUnit.MINUTES.toNanos(5));

    private static final Cadence EVERY_TICK = new Cadence(0, true, CADENCE.maxAgeNs());

    private static final List<EquityReturn> RETURNS = List.of(EquityReturn.PRICE, EquityReturn.NET, EquityReturn.GROSS);
    private static final List<String> CURRENCIES = List.of("USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD");

    private WorkloadMessages() {}

    /** Returns the control inputs that take a new engine to the base date's closes. */
    public static List<Input> setUp(Workload workload) {
        return setUp(workload, TimeSource.WALL, index -> false);
    }

    /** Returns the same on feed time, in which the indices with certain numbers publish every tick. */
    public static List<Input> setUp(Workload workload, IntPredicate everyTick) {
        return setUp(workload, TimeSource.FEED, everyTick);
    }

    /** Returns the same on either time. */
    public static List<Input> setUp(Workload workload, TimeSource time, IntPredicate everyTick) {
        Start start = new Start(1, time).inSlices(time == TimeSource.FEED ? Startup.SLICE_LEVELS : 0);
        return setUp(workload, start, everyTick, index -> HOURS);
    }

    static List<Input> setUp(Workload workload, Start start, IntPredicate everyTick, IntFunction<TradingHours> hours) {
        return setUp(workload, start, everyTick, hours, List.of(PriceRule.LAST));
    }

    private static List<Input> setUp(
            Workload workload,
            Start start,
            IntPredicate everyTick,
            IntFunction<TradingHours> hours,
            List<PriceRule> rules) {
        List<Input> inputs = new ArrayList<>(List.of(start));
        inputs.add(StandardCalendars.named(HOURS.calendar()).orElseThrow());
        inputs.add(ZoneOffsets.of(ZoneId.of(HOURS.timeZone())));
        for (int index = 0; index < workload.baskets().size(); index++) {
            int series = index % workload.seriesPerBasket();
            if (series == 0) {
                inputs.add(composition(indexId(index), workload.baskets().get(index)));
            }
            for (PriceRule rule : rules) {
                inputs.add(definition(index, series, rule, everyTick.test(index), hours.apply(index)));
            }
        }
        if (workload.seriesPerBasket() > 1) {
            IntStream.range(0, workload.closesCents().size())
                    .forEach(i -> inputs.add(new Listing(symbol(i), CURRENCIES.get(0), "US", null)));
            inputs.add(new ClosingPrices(
                    BASE_DATE,
                    IntStream.range(1, CURRENCIES.size())
                            .mapToObj(i -> new ClosingPrices.Entry(
                                    "USD/" + CURRENCIES.get(i), BigDecimal.valueOf(7_000 + 1_234L * i, 4)))
                            .toList()));
        }
        List<ClosingPrices.Entry> closes = IntStream.range(
                        0, workload.closesCents().size())
                .mapToObj(i -> new ClosingPrices.Entry(
                        symbol(i), dollars(workload.closesCents().get(i))))
                .toList();
        inputs.addAll(ClosingPrices.inMessages(BASE_DATE, closes));
        inputs.add(new Loaded());
        return inputs;
    }

    /** Returns the inputs of {@link #setUp(Workload)} with each index once for each of some price rules. */
    public static List<Input> setUpUnder(Workload workload, List<PriceRule> rules) {
        return setUp(workload, new Start(1, TimeSource.WALL), index -> false, index -> HOURS, rules);
    }

    /** Returns the lap's trades, end to end, each of {@link #TRADE_LENGTH} bytes. */
    public static DirectBuffer lap(Workload workload) {
        return lap(workload, OPEN_NS);
    }

    /** Returns the same, stamped from another time. */
    public static DirectBuffer lap(Workload workload, long firstNs) {
        UnsafeBuffer bytes = new UnsafeBuffer(new byte[workload.lap().size() * TRADE_LENGTH]);
        TickWriter writer = new TickWriter();
        for (int tick = 0; tick < workload.lap().size(); tick++) {
            Workload.Trade trade = workload.lap().get(tick);
            int length = writer.trade(
                    firstNs + tick * TICK_INTERVAL_NS,
                    Symbols.key(symbol(trade.instrument())),
                    dollars(trade.priceCents()).movePointRight(Prices.DECIMALS).longValueExact());
            bytes.putBytes(tick * TRADE_LENGTH, writer.buffer(), 0, length);
        }
        return bytes;
    }

    /** Writes the trade with a number: in turn one in the probe of {@link Workload#withIndexOfItsOwn}, and one of the lap. */
    static int tradeOrProbe(Workload workload, TickWriter writer, long number, long timeNs) {
        Workload.Trade trade = number % 2 == 0
                ? new Workload.Trade(workload.closesCents().size() - 1, 10_001 + number / 2 % 2)
                : workload.lap().get((int) (number / 2 % Workload.LAP_TICKS));
        return writer.trade(
                timeNs,
                Symbols.key(symbol(trade.instrument())),
                dollars(trade.priceCents()).movePointRight(Prices.DECIMALS).longValueExact());
    }

    /** Returns the id of the index with this number. */
    public static String indexId(int index) {
        return "INDEX" + index;
    }

    /** Returns the id of its series under a price rule. */
    public static String indexId(int index, PriceRule rule) {
        return rule == PriceRule.LAST ? indexId(index) : indexId(index) + "-" + rule;
    }

    /** Returns the symbol of the instrument with this number. */
    public static String symbol(int instrument) {
        return "SHARE" + instrument;
    }

    static BigDecimal dollars(long cents) {
        return BigDecimal.valueOf(cents, 2);
    }

    static Composition composition(String id, List<Workload.Constituent> basket) {
        List<Composition.Constituent> constituents = basket.stream()
                .map(constituent -> new Composition.Constituent(
                        symbol(constituent.instrument()),
                        BigDecimal.valueOf(constituent.shares()),
                        BigDecimal.ONE,
                        BigDecimal.ONE))
                .toList();
        return new Composition(id, BASE_DATE, false, constituents);
    }

    private static EquityDefinition definition(
            int index, int series, PriceRule rule, boolean everyTick, TradingHours hours) {
        IndexTerms terms = new IndexTerms(
                indexId(index, rule),
                "",
                CURRENCIES.get(series / RETURNS.size()),
                hours,
                everyTick ? EVERY_TICK : CADENCE,
                BASE_DATE,
                BigDecimal.valueOf(Workload.BASE_LEVEL),
                // So fine that a cent on any constituent shows.
                new LevelPrecision(everyTick ? 8 : 2, Rounding.HALF_UP));
        EquityReturn returns = RETURNS.get(series % RETURNS.size());
        DividendPolicy dividends = new DividendPolicy(
                returns,
                new TreeMap<>(returns == EquityReturn.NET ? Map.of("US", new BigDecimal("0.3")) : Map.of()),
                false,
                false,
                List.of());
        return new EquityDefinition(
                terms,
                indexId(index - series),
                null,
                new PriceSources(rule, "", MissingClose.CARRIED),
                dividends,
                ActionRules.USUAL,
                RebalancePhasing.AT_ONCE,
                RoundingRules.NONE,
                false);
    }
}
