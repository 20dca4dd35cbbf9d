package io.levelwire.gateway.sequencer;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.StandardCalendars;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.control.OperatorCommand;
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
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.ClosingPrices;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Seeded simulated trading days, as they arrive over two faulty lines, with an operator at work. */
final class SimulatedFeed {
    /** One input. Noise is a duplicate or garbage, which must not change any level. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Arrival(boolean market, boolean noise, byte[] bytes) {
        void sendTo(Sequencer sequencer) {
            if (market) {
                sequencer.market(new UnsafeBuffer(bytes), 0, bytes.length);
            } else {
                sequencer.command(new UnsafeBuffer(bytes), 0, bytes.length);
            }
        }
    }

    private static final LocalDate BASE_DATE = LocalDate.of(2024, 1, 2);
    private static final List<String> SHARES = List.of("A", "B", "C");
    private static final List<CommandKind> COMMANDS = List.of(
            CommandKind.HOLD,
            CommandKind.RELEASE,
            CommandKind.OVERRIDE,
            CommandKind.CLEAR,
            CommandKind.HALT,
            CommandKind.RESUME);
    private static final long UNIT = 100_000_000;
    private static final int TICKS_PER_DAY = 24;

    private final Random random;
    private final List<Arrival> arrivals = new ArrayList<>();
    private final List<Arrival> lineB = new ArrayList<>();
    private final TickWriter writer = new TickWriter(1, 1);

    private SimulatedFeed(Random random) {
        this.random = random;
    }

    /** Returns the inputs of a run with this many trading days after the base date. */
    static List<Arrival> generate(Random random, int days) {
        SimulatedFeed feed = new SimulatedFeed(random);
        feed.define();
        Stream.iterate(BASE_DATE.plusDays(1), day -> day.plusDays(1))
                .filter(day -> day.getDayOfWeek().getValue() <= 5)
                .limit(days)
                .forEach(feed::trade);
        return feed.arrivals;
    }

    static byte[] bytes(DirectBuffer buffer, int offset, int length) {
        byte[] bytes = new byte[length];
        buffer.getBytes(offset, bytes);
        return bytes;
    }

    private void define() {
        control(new Start(1, TimeSource.FEED, TimeUnit.DAYS.toNanos(7), 0));
        control(StandardCalendars.named("WEEKDAYS").orElseThrow());
        control(new ZoneOffsets("UTC", 0, List.of()));
        control(new Composition(
                "BASKET",
                BASE_DATE,
                false,
                SHARES.stream()
                        .map(symbol ->
                                new Composition.Constituent(symbol, BigDecimal.TEN, BigDecimal.ONE, BigDecimal.ONE))
                        .toList()));
        control(equityIndex("X", PriceRule.LAST));
        control(equityIndex("Y", PriceRule.LAST_OR_MID));
        control(new Leveraged(indexTerms("TWICE"), "X", BigDecimal.valueOf(2), null));
        close(BASE_DATE, SHARES);
    }

    private void trade(LocalDate day) {
        long timeNs = TimeUnit.DAYS.toNanos(day.toEpochDay()) + TimeUnit.HOURS.toNanos(9);
        arrivals.add(new Arrival(true, false, written(writer.clock(timeNs, false))));
        for (int i = 0; i < TICKS_PER_DAY; i++) {
            timeNs += random.nextLong(random.nextBoolean() ? TimeUnit.MINUTES.toNanos(30) : 1_000_000);
            deliver(tick(timeNs));
            if (random.nextInt(8) == 0) {
                arrivals.add(new Arrival(true, true, garbage(timeNs)));
            }
            if (random.nextInt(12) == 0) {
                CommandKind kind = pick(COMMANDS);
                control(command(
                        kind, kind == CommandKind.HOLD || kind == CommandKind.RELEASE ? "X" : pick(SHARES), List.of()));
            }
        }
        if (random.nextInt(3) == 0) {
            ActionTerms amount = new ActionTerms(BigDecimal.ONE, null, null, null, "", null, null, null, null);
            control(command(
                    CommandKind.LOAD,
                    "",
                    List.of(encoded(new CorporateAction(
                            day.plusDays(random.nextInt(2)), pick(SHARES), ActionType.DIVIDEND, "", "", amount)))));
        }
        close(day, SHARES.subList(random.nextInt(4) / 3, SHARES.size()));
    }

    private byte[] tick(long timeNs) {
        long key = Symbols.key(pick(SHARES));
        long price = random.nextLong(47 * UNIT, 53 * UNIT);
        return written(
                switch (random.nextInt(10)) {
                    case 0 -> writer.halt(timeNs, key, random.nextBoolean());
                    case 1, 2, 3 -> writer.quote(timeNs, key, price, price + UNIT);
                    default -> writer.trade(timeNs, key, price);
                });
    }

    /** Each line loses some ticks, and B lags. */
    private void deliver(byte[] tick) {
        boolean onA = random.nextInt(8) != 0;
        if (onA) {
            arrivals.add(new Arrival(true, false, tick));
        }
        if (random.nextInt(4) != 0) {
            lineB.add(new Arrival(true, onA, tick));
        }
        if (random.nextBoolean()) {
            arrivals.addAll(lineB);
            lineB.clear();
        }
    }

    private byte[] garbage(long timeNs) {
        TickWriter unnumbered = new TickWriter();
        long wildNs = timeNs + TimeUnit.DAYS.toNanos(random.nextInt(1, 5000));
        byte[] wild = bytes(unnumbered.buffer(), 0, unnumbered.trade(wildNs, Symbols.key("A"), UNIT));
        byte[] noise = new byte[random.nextInt(1, 80)];
        random.nextBytes(noise);
        return pick(List.of(
                wild,
                noise,
                Arrays.copyOf(wild, random.nextInt(1, wild.length)),
                encoded(command(CommandKind.RETIRE, "X", List.of()))));
    }

    private void close(LocalDate day, List<String> symbols) {
        List<ClosingPrices.Entry> entries = symbols.stream()
                .map(symbol -> new ClosingPrices.Entry(symbol, BigDecimal.valueOf(random.nextInt(4800, 5200), 2)))
                .toList();
        arrivals.add(new Arrival(true, false, encoded(new ClosingPrices(day, entries))));
        arrivals.add(new Arrival(true, false, encoded(new EndOfDay(day))));
    }

    private void control(Input input) {
        arrivals.add(new Arrival(false, false, encoded(input)));
    }

    private byte[] written(int length) {
        return bytes(writer.buffer(), 0, length);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    static OperatorCommand command(CommandKind kind, String subject, List<byte[]> inputs) {
        return new OperatorCommand(1, kind, "ann", "simulated", subject, null, 50 * UNIT, false, false, inputs);
    }

    private static byte[] encoded(Input input) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        return bytes(buffer, 0, input.encode(buffer));
    }

    private static EquityDefinition equityIndex(String id, PriceRule rule) {
        return new EquityDefinition(
                indexTerms(id),
                "BASKET",
                null,
                new PriceSources(rule, "", MissingClose.CARRIED),
                new DividendPolicy(EquityReturn.GROSS, new TreeMap<>(), false, false, List.of()),
                ActionRules.USUAL,
                RebalancePhasing.AT_ONCE,
                RoundingRules.NONE,
                false);
    }

    private static IndexTerms indexTerms(String id) {
        long hourNs = TimeUnit.HOURS.toNanos(1);
        return new IndexTerms(
                id,
                "",
                "USD",
                new TradingHours("WEEKDAYS", "UTC", 9 * 3600, 17 * 3600),
                new Cadence(hourNs, true, hourNs, 90_000),
                BASE_DATE,
                BigDecimal.valueOf(1000),
                new LevelPrecision(2, Rounding.HALF_UP));
    }
}
