package io.levelwire.gateway.sequencer;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.definition.Cadence;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.definition.LevelPrecision;
import io.levelwire.engine.derived.Leveraged;
import io.levelwire.engine.equity.action.ActionTerms;
import io.levelwire.engine.equity.action.CorporateAction;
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
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Seeded simulated days of a family that closes at 17:00, is cut off 10 s later and starts its next day at 17:00:20.
 * Ticks, closing prices, commands and the appliance's slices all fall in that half minute, in any order.
 */
final class SimulatedBoundaries {
    private static final LocalDate BASE_DATE = LocalDate.of(2024, 1, 2);
    private static final List<String> SHARES = List.of("A", "B", "C", "D");
    private static final TradingHours FAMILY_HOURS = new TradingHours("WEEKDAYS", "UTC", 17 * 3600 + 20, 17 * 3600, 10);
    private static final TradingHours ALL_DAY = new TradingHours("WEEKDAYS", "UTC", 0, TradingHours.SECONDS_PER_DAY);
    private static final List<PriceRule> RULES =
            List.of(PriceRule.LAST, PriceRule.MID, PriceRule.LAST_OR_MID, PriceRule.BID, PriceRule.ASK);
    private static final List<CommandKind> COMMANDS = List.of(
            CommandKind.STATUS,
            CommandKind.HOLD,
            CommandKind.RELEASE,
            CommandKind.OVERRIDE,
            CommandKind.CLEAR,
            CommandKind.HALT,
            CommandKind.LOAD);
    private static final int FAMILY = 9;
    private static final long UNIT = 100_000_000;
    private static final long HOUR_NS = TimeUnit.HOURS.toNanos(1);

    private final Random random;
    private final List<SimulatedFeed.Arrival> arrivals = new ArrayList<>();
    private final TickWriter numbered = new TickWriter(1, 1);
    private long timeNs;

    private SimulatedBoundaries(Random random) {
        this.random = random;
    }

    /** Returns the inputs that follow the {@link Start}, for this many trading days after the base date. */
    static List<SimulatedFeed.Arrival> generate(Random random, int days) {
        SimulatedBoundaries feed = new SimulatedBoundaries(random);
        feed.define();
        Stream.iterate(BASE_DATE.plusDays(1), day -> day.plusDays(1))
                .filter(day -> day.getDayOfWeek().getValue() <= 5)
                .limit(days)
                .forEach(feed::cross);
        // Any input that is no tick, closes or command completes what is under way.
        feed.control(new Loaded());
        return feed.arrivals;
    }

    private void define() {
        control(StandardCalendars.named("WEEKDAYS").orElseThrow());
        control(new ZoneOffsets("UTC", 0, List.of()));
        control(new Listing("D", "EUR", "", null));
        for (int basket = 0; basket < 3; basket++) {
            control(new Composition(
                    "B" + basket,
                    BASE_DATE,
                    false,
                    SHARES.subList(basket, basket + 2).stream()
                            .map(symbol ->
                                    new Composition.Constituent(symbol, BigDecimal.TEN, BigDecimal.ONE, BigDecimal.ONE))
                            .toList()));
        }
        control(equity(terms("ALL-DAY", ALL_DAY, true), "B0", PriceRule.LAST));
        for (int i = 0; i < FAMILY; i++) {
            control(equity(terms("F" + i, FAMILY_HOURS, random.nextBoolean()), "B" + i % 3, RULES.get(i / 3)));
        }
        control(new Leveraged(terms("TWICE", FAMILY_HOURS, true), "F8", BigDecimal.valueOf(2), null));
        if (random.nextBoolean()) {
            control(new Leveraged(terms("ON-FAMILY", ALL_DAY, false), "F7", BigDecimal.valueOf(3), null));
            control(new Leveraged(terms("ON-ALL-DAY", FAMILY_HOURS, false), "ALL-DAY", BigDecimal.valueOf(3), null));
        }
        SHARES.forEach(symbol -> closingPrice(BASE_DATE, symbol));
        closingPrice(BASE_DATE, "EUR/USD");
        control(new Loaded());
    }

    private void cross(LocalDate day) {
        long closeNs = TimeUnit.DAYS.toNanos(day.toEpochDay()) + 17 * HOUR_NS;
        timeNs = closeNs - TimeUnit.SECONDS.toNanos(3);
        market(false, numbered.clock(timeNs, false));
        int eagerness = random.nextInt(1, 8);
        while (timeNs < closeNs + TimeUnit.SECONDS.toNanos(30)) {
            timeNs += random.nextLong(TimeUnit.SECONDS.toNanos(1));
            tick();
            if (random.nextInt(5) == 0) {
                closingPrice(day, random.nextInt(5) == 0 ? "EUR/USD" : pick(SHARES));
            }
            if (random.nextInt(30) == 0) {
                command(day);
            }
            for (int slice = random.nextInt(eagerness); slice > 0; slice--) {
                arrivals.add(new SimulatedFeed.Arrival(
                        false, false, SimulatedFeed.bytes(numbered.buffer(), 0, numbered.clock(0, true))));
            }
        }
    }

    /** One tick in forty is lost, which leaves a gap open for a second. */
    private void tick() {
        long key = Symbols.key(pick(SHARES));
        long price = random.nextLong(47 * UNIT, 53 * UNIT);
        market(
                random.nextInt(40) == 0,
                switch (random.nextInt(10)) {
                    case 0 -> numbered.halt(timeNs, key, random.nextBoolean());
                    case 1 ->
                        numbered.fxRate(
                                timeNs,
                                Symbols.key("EUR/USD"),
                                BigDecimal.valueOf(random.nextInt(100, 120), 2)
                                        .movePointRight(Prices.RATE_DECIMALS)
                                        .longValueExact(),
                                Prices.NO_NEWS,
                                Prices.NO_NEWS);
                    case 2, 3, 4 -> numbered.quote(timeNs, key, price, price + UNIT);
                    default -> numbered.trade(timeNs, key, price);
                });
    }

    private void command(LocalDate day) {
        CommandKind kind = pick(COMMANDS);
        ActionTerms amount = new ActionTerms(BigDecimal.ONE, null, null, null, "", null, null, null, null);
        control(
                switch (kind) {
                    case HOLD, RELEASE -> SimulatedFeed.command(kind, pick(List.of("ALL-DAY", "F8")), List.of());
                    case LOAD ->
                        SimulatedFeed.command(
                                kind,
                                "",
                                List.of(MessageCopy.of(new CorporateAction(
                                                day.plusDays(random.nextInt(2)),
                                                pick(SHARES),
                                                ActionType.DIVIDEND,
                                                "",
                                                "",
                                                amount))
                                        .bytes()));
                    default -> SimulatedFeed.command(kind, pick(SHARES), List.of());
                });
    }

    private void closingPrice(LocalDate day, String symbol) {
        BigDecimal price =
                BigDecimal.valueOf(symbol.contains("/") ? random.nextInt(100, 120) : random.nextInt(4800, 5200), 2);
        arrivals.add(new SimulatedFeed.Arrival(
                true,
                false,
                MessageCopy.of(new ClosingPrices(day, List.of(new ClosingPrices.Entry(symbol, price))))
                        .bytes()));
    }

    private void market(boolean lost, int length) {
        if (!lost) {
            arrivals.add(new SimulatedFeed.Arrival(true, false, SimulatedFeed.bytes(numbered.buffer(), 0, length)));
        }
    }

    private void control(Input input) {
        arrivals.add(
                new SimulatedFeed.Arrival(false, false, MessageCopy.of(input).bytes()));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private EquityDefinition equity(IndexTerms terms, String basket, PriceRule rule) {
        return new EquityDefinition(
                terms,
                basket,
                null,
                new PriceSources(rule, "", pick(List.of(MissingClose.values()))),
                new DividendPolicy(EquityReturn.GROSS, new TreeMap<>(), false, false, List.of()),
                ActionRules.USUAL,
                RebalancePhasing.AT_ONCE,
                RoundingRules.NONE,
                false);
    }

    private static IndexTerms terms(String id, TradingHours hours, boolean publishesChanges) {
        return new IndexTerms(
                id,
                "",
                "USD",
                hours,
                new Cadence(5 * HOUR_NS, publishesChanges, 7 * HOUR_NS, 90_000),
                BASE_DATE,
                BigDecimal.valueOf(1000),
                new LevelPrecision(6, Rounding.HALF_UP));
    }
}
