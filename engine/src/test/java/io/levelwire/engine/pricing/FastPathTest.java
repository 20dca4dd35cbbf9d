package io.levelwire.engine.pricing;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Outage;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.CompositionBuilder;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import io.levelwire.testing.Seeds;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.collections.IntArrayList;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Routes, steady rows, batches and cache warming change no output. A band that no price leaves sends every trade through the rules. */
class FastPathTest {
    private static final int SYMBOLS = 6;
    private static final long OPEN_NS = Notation.timeNs("2024-01-03T09:00");
    private static final long UNIT = 100_000_000;

    private final Random random = Seeds.random();
    private final List<String> fastOutputs = new ArrayList<>();
    private final List<String> ruledOutputs = new ArrayList<>();
    private Engine ruled;
    private Engine fast;

    private final ExpandableArrayBuffer batch = new ExpandableArrayBuffer();
    private final IntArrayList offsets = new IntArrayList();
    private final IntArrayList lengths = new IntArrayList();
    private final int[] lastPrices = new int[SYMBOLS];
    private List<PriceRule> quotedRules = List.of();
    private long sequence = 1;
    private long nowNs = OPEN_NS;

    @RepeatedTest(3)
    void changesAreThoseOfTheRulesTickByTick() {
        compare(true, 90);
    }

    @RepeatedTest(3)
    void cyclesAreThoseOfTheRulesTickByTick() {
        compare(false, 90);
    }

    @RepeatedTest(3)
    void batchesLeaveTheSameStateAsSingleTicks() {
        compare(false, 0);

        assertThat(fast.snapshot()).isEqualTo(ruled.snapshot());
    }

    @ParameterizedTest
    @ValueSource(strings = {"MID", "BID ASK", "ASK MID BID", "MID BID ASK LAST", "MID ASK LAST_OR_MID"})
    void quotesGiveTheChangesAndCyclesOfTheRules(String rules) {
        quotedRules = Stream.of(rules.split(" ", -1)).map(PriceRule::valueOf).toList();
        compare(!quotedRules.contains(PriceRule.LAST_OR_MID), 90);
        compare(false, 90);
    }

    private void compare(boolean everyTick, int bandPercent) {
        fastOutputs.clear();
        ruledOutputs.clear();
        nowNs = OPEN_NS;
        ruled = open(ruledOutputs, everyTick, bandPercent);
        fast = open(fastOutputs, everyTick, 0);
        for (int step = 0; step < 6_000; step++) {
            fast.warmCaches();
            // Now and then past the age limit, and once into the next day.
            nowNs += random.nextInt(3) * 1_000_000L
                    + (random.nextInt(300) == 0 ? 3_000_000_000L : 0)
                    + (step == 3_000 ? TimeUnit.DAYS.toNanos(1) : 0);
            if (random.nextInt(60) == 0) {
                operate();
            } else {
                tick();
            }
        }
        applyBatch();

        assertThat(ruledOutputs).hasSizeGreaterThan(300);
        assertThat(fastOutputs).isEqualTo(ruledOutputs);
    }

    private void tick() {
        int symbol = random.nextInt(SYMBOLS);
        long key = Symbols.key("S" + symbol);
        // Some ticks are lost, and some come late.
        sequence += random.nextInt(500) == 0 ? 2 : 1;
        TickWriter writer =
                new TickWriter(1, random.nextInt(20) == 0 ? Math.max(1, --sequence - random.nextInt(5)) : sequence);
        int length =
                switch (random.nextInt(40)) {
                    case 0 -> writer.halt(nowNs, key, random.nextBoolean());
                    case 1 -> writer.quote(nowNs, key, 99 * UNIT, 101 * UNIT);
                    case 2, 3 ->
                        writer.fxRate(
                                nowNs,
                                Symbols.key("EUR/USD"),
                                (100 + random.nextInt(9)) * 10_000_000_000L,
                                Prices.NO_NEWS,
                                Prices.NO_NEWS);
                    default -> {
                        if (!quotedRules.isEmpty() && random.nextInt(4) != 0) {
                            yield writer.quote(nowNs, key, side(98), side(100));
                        }
                        lastPrices[symbol] = 98 + random.nextInt(5);
                        yield writer.trade(nowNs, key, lastPrices[symbol] * UNIT);
                    }
                };
        ruled.onMarketData(writer.buffer(), 0, length);
        offsets.addInt(offsets.size() * 64);
        lengths.addInt(length);
        batch.putBytes(offsets.getInt(offsets.size() - 1), writer.buffer(), 0, length);
    }

    /** Now and then a side is absent, or the book crossed. */
    private long side(int lowest) {
        return switch (random.nextInt(40)) {
            case 0 -> Prices.NO_NEWS;
            case 1 -> Prices.WITHDRAWN;
            default -> (lowest + random.nextInt(4)) * UNIT;
        };
    }

    private void operate() {
        applyBatch();
        int symbol = random.nextInt(SYMBOLS);
        byte[] command = Wire.bytes(
                switch (random.nextInt(8)) {
                    case 7 -> new Outage();
                    case 0 -> command(CommandKind.HOLD, "PRICE");
                    case 1, 2 -> command(CommandKind.RELEASE, "PRICE");
                    case 3 -> command(CommandKind.OVERRIDE, "S0").price("103");
                    case 4, 5 -> command(CommandKind.CLEAR, "S0");
                    default -> command(CommandKind.BUST, "S" + symbol).price(Integer.toString(lastPrices[symbol]));
                });
        List.of(fast, ruled).forEach(engine -> engine.onControl(new UnsafeBuffer(command), 0, command.length));
        if (random.nextInt(5) == 0) {
            fast = Engine.restore(fast.snapshot(), sink(fastOutputs));
        }
    }

    private void applyBatch() {
        fast.onMarketDataBatch(batch, offsets.toIntArray(), lengths.toIntArray(), 0, offsets.size());
        offsets.clear();
        lengths.clear();
    }

    private Engine open(List<String> outputs, boolean everyTick, int bandPercent) {
        Rig rig = new Rig(sink(outputs));
        CompositionBuilder constituents = basket();
        for (int i = 0; i < SYMBOLS; i++) {
            constituents.constituent("S" + i, BigDecimal.valueOf(1_000 + 77 * i));
            rig.send(new Listing("S" + i, "USD", "", null)).closes(TermsBuilder.BASE_DATE, "S" + i + "=100");
        }
        Function<String, TermsBuilder> series =
                id -> (everyTick ? terms(id).everyTick() : terms(id).interval(Duration.ofSeconds(1)))
                        .maxAge(Duration.ofSeconds(2))
                        .bandPercent(bandPercent);
        rig.send(constituents);
        if (quotedRules.isEmpty()) {
            rig.send(equity(series.apply("PRICE")), equity(series.apply("EURO").currency("EUR")));
            rig.send(equity(series.apply("COARSE").precision(0, Rounding.DOWN)));
            // More levels than one message holds.
            IntStream.range(0, 30).forEach(i -> rig.send(equity(series.apply("X" + i))));
        }
        for (PriceRule rule : quotedRules) {
            rig.send(equity(series.apply(rule == PriceRule.MID ? "PRICE" : rule.name()))
                    .priceRule(rule));
        }
        return rig.closes(TermsBuilder.BASE_DATE, "EUR/USD=1.04")
                .until("2024-01-03T09:00")
                .engine();
    }

    private static OutputSink sink(List<String> outputs) {
        return (buffer, offset, length) -> {
            byte[] bytes = new byte[length];
            buffer.getBytes(offset, bytes);
            outputs.add(HexFormat.of().formatHex(bytes));
        };
    }
}
