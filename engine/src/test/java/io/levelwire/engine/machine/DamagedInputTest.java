package io.levelwire.engine.machine;

import static io.levelwire.engine.rig.CommandBuilder.command;
import static io.levelwire.engine.rig.CommandBuilder.load;
import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Notices;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
import io.levelwire.engine.rig.Wire;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.agrona.concurrent.UnsafeBuffer;

class DamagedInputTest {
    private static final List<String> INDICES = List.of("X", "F", "NEW", "NEXT");

    /** The second rig gets only what the first one took, so any trace of a refused input sets them apart. */
    @Property(tries = 200, seed = "4", shrinking = ShrinkingMode.OFF)
    void aDamagedMessageIsTakenOrRefusedWithoutATrace(@ForAll long seed) {
        Random random = new Random(seed);
        Rig exposed = open();
        Rig sheltered = open();
        List<byte[]> samples = new ArrayList<>(Samples.marketData());
        samples.addAll(Samples.reference());
        for (int i = 0; i < 40; i++) {
            byte[] message = damage(samples.get(random.nextInt(samples.size())), random);
            // A damaged clock of the appliance's own would run the indices for decades.
            boolean market = random.nextBoolean() || isClock(message);
            long refusals = exposed.engine().refusalCount();
            send(exposed, market, message);
            if (exposed.engine().refusalCount() == refusals) {
                send(sheltered, market, message);
            }
        }

        exposed.until("2024-01-05T10:00");
        sheltered.until("2024-01-05T10:00");

        for (String id : INDICES) {
            assertThat(exposed.published().levels(id))
                    .isEqualTo(sheltered.published().levels(id));
            assertThat(exposed.published().closings(id))
                    .isEqualTo(sheltered.published().closings(id));
        }
    }

    /** In feed time, where a damaged message can also move the clock. */
    @Property(tries = 60, seed = "5", shrinking = ShrinkingMode.OFF)
    void aDamagedCommandOrNumberedTickIsTakenOrLeavesTheStateAlone(@ForAll long seed) {
        Random random = new Random(seed);
        Rig rig = open(new Start(1, TimeSource.FEED, Duration.ofDays(3).toNanos(), 0));
        for (int i = 0; i < 30; i++) {
            boolean market = random.nextBoolean();
            byte[] message = market ? damage(numbered(random), random) : damagedCommand(random);
            byte[] before = Notices.state(rig);
            long timeNs = rig.engine().timeNs();
            int refusals = rig.published().refusals().size();
            send(rig, market || isClock(message), message);
            // A refusal at another time, or about another input, came to light at a close.
            if (rig.engine().timeNs() == timeNs
                    && rig.published().refusals().stream()
                            .skip(refusals)
                            .anyMatch(
                                    refusal -> refusal.subject() == rig.engine().inputCount())) {
                assertThat(Arrays.mismatch(Notices.state(rig), before)).isNegative();
            }
        }
        Engine restored = Engine.restore(rig.engine().snapshot(), new Published());
        byte[] later = Wire.clock(rig.engine().timeNs() + Duration.ofDays(4).toNanos(), false);
        restored.onControl(new UnsafeBuffer(later), 0, later.length);

        assertThat(restored.snapshot()).isEqualTo(rig.control(later).engine().snapshot());
    }

    private static byte[] numbered(Random random) {
        TickWriter writer = new TickWriter(1, random.nextInt(1, 20));
        long key = Symbols.key(random.nextBoolean() ? "A" : "B");
        return switch (random.nextInt(12)) {
            case 0 -> Wire.bytes(new EndOfDay(LocalDate.of(2024, 1, 3)));
            case 1, 2, 3 -> Wire.bytes(writer.buffer(), 0, writer.halt(Samples.TIME_NS, key, true));
            case 4, 5, 6 -> Wire.bytes(writer.buffer(), 0, writer.quote(Samples.TIME_NS, key, 1, 2));
            default -> Wire.bytes(writer.buffer(), 0, writer.trade(Samples.TIME_NS, key, 1));
        };
    }

    private static byte[] damagedCommand(Random random) {
        if (random.nextBoolean()) {
            CommandKind kind = CommandKind.get((short) random.nextInt(CommandKind.SKIP.value() + 1));
            String subject = List.of("X", "A", "ES", "WEEKDAYS").get(random.nextInt(4));
            return damage(Wire.bytes(command(kind, subject).on("2024-01-04").number(1)), random);
        }
        // The last sample, Loaded, is no part of a load.
        List<byte[]> items = new ArrayList<>(Samples.reference());
        items.set(items.size() - 1, Wire.bytes(Notation.closes("2024-01-03", "A=52 B=26 C=1")));
        items.removeIf(item -> random.nextBoolean());
        items.replaceAll(item -> random.nextInt(3) == 0 ? damage(item, random) : item);
        byte[] whole = Wire.bytes(load(items));
        return random.nextInt(4) == 0 ? damage(whole, random) : whole;
    }

    private static Rig open() {
        return open(new Start(1, TimeSource.WALL));
    }

    private static Rig open(Start start) {
        return new Rig(start)
                .send(basket("A=10 B=20"), new Listing("B", "EUR", "", null), futures("F"))
                .send(equity(terms("X").publishChanges())
                        .returns(EquityReturn.NET)
                        .priceRule(PriceRule.LAST_OR_MID))
                .closes(TermsBuilder.BASE_DATE, "A=50 B=25 EUR/USD=1 ESH2024=100")
                .until("2024-01-03T09:00");
    }

    private static byte[] damage(byte[] sample, Random random) {
        byte[] message =
                Arrays.copyOf(sample, random.nextInt(8) == 0 ? 1 + random.nextInt(2 * sample.length) : sample.length);
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            // Most bytes are padding, so half of the changes look for one that is not.
            int at = random.nextInt(message.length);
            for (boolean seek = random.nextBoolean(); seek && at > 0 && message[at] == 0; ) {
                at--;
            }
            message[at] = (byte) (random.nextBoolean() ? random.nextInt() : message[at] ^ (1 << random.nextInt(8)));
        }
        return message;
    }

    private static boolean isClock(byte[] message) {
        return message.length >= MessageHeaderDecoder.ENCODED_LENGTH
                && new MessageHeaderDecoder().wrap(new UnsafeBuffer(message), 0).templateId()
                        == ClockDecoder.TEMPLATE_ID;
    }

    private static void send(Rig rig, boolean market, byte[] message) {
        if (market) {
            rig.market(message);
        } else {
            rig.control(message);
        }
    }
}
