package io.levelwire.engine.machine;

import static io.levelwire.engine.rig.CompositionBuilder.basket;
import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.FuturesBuilder.futures;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.ClockDecoder;
import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.price.Listing;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.TermsBuilder;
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

    private static Rig open() {
        return new Rig(new Start(1, TimeSource.WALL))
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
