package io.levelwire.engine.machine;

import static io.levelwire.engine.rig.EquityBuilder.equity;
import static io.levelwire.engine.rig.TermsBuilder.terms;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.TradeEncoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.rig.Notation;
import io.levelwire.engine.rig.Published;
import io.levelwire.engine.rig.Rig;
import io.levelwire.engine.rig.Wire;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class RefusalTest {
    private static final long TIME_NS = Samples.TIME_NS;

    private final Rig rig = Rig.opened(equity(terms("X").publishChanges())).trade("A", "55");

    @Test
    void everyTruncationOfMarketDataIsMalformed() {
        for (byte[] message : Samples.marketData()) {
            for (int length = 0; length < message.length; length++) {
                assertRefused(RefusalReason.MALFORMED, rig::market, Arrays.copyOf(message, length));
            }
        }
    }

    @Test
    void everyTruncationOfReferenceDataIsMalformed() {
        for (byte[] message : Samples.reference()) {
            for (int length = 0; length < message.length; length++) {
                assertRefused(RefusalReason.MALFORMED, rig::control, Arrays.copyOf(message, length));
            }
        }
    }

    @Test
    void trailingBytesAreMalformed() {
        Samples.marketData()
                .forEach(message -> assertRefused(
                        RefusalReason.MALFORMED, rig::market, Arrays.copyOf(message, message.length + 1)));
        Samples.reference()
                .forEach(message -> assertRefused(
                        RefusalReason.MALFORMED, rig::control, Arrays.copyOf(message, message.length + 1)));
    }

    @Test
    void marketDataLongerThanAFrameIsOversized() {
        Samples.marketData()
                .forEach(message -> assertRefused(
                        RefusalReason.OVERSIZED, rig::market, Arrays.copyOf(message, Streams.MAX_MESSAGE_LENGTH + 1)));
    }

    @Test
    void anotherTemplateOrSchemaIsUnknown() {
        List<Consumer<MessageHeaderEncoder>> changes =
                List.of(header -> header.templateId(19), header -> header.schemaId(1));
        for (Consumer<MessageHeaderEncoder> change : changes) {
            byte[] message = Wire.trade(TIME_NS, "A", "1");
            change.accept(new MessageHeaderEncoder().wrap(new UnsafeBuffer(message), 0));
            assertRefused(RefusalReason.UNKNOWN_MESSAGE, rig::market, message);
            assertRefused(RefusalReason.UNKNOWN_MESSAGE, rig::control, message);
        }
    }

    @Test
    void theMarketChannelCarriesNoReferenceData() {
        Samples.reference().forEach(message -> assertRefused(RefusalReason.UNKNOWN_MESSAGE, rig::market, message));
    }

    @Test
    void numbersThatCannotBeRightAreOutOfRange() {
        Stream.of(
                        Wire.trade(TIME_NS, "A", "10000000.00000001"),
                        Wire.trade(TIME_NS, "A", "-0.00000001"),
                        Wire.trade(TIME_NS, "A", ""),
                        Wire.trade(-1, "A", "1"),
                        Wire.trade(Long.MAX_VALUE, "A", "1"),
                        Wire.quote(TIME_NS, "A", "-1", "50"),
                        Wire.quote(TIME_NS, "A", "50", "10000001"),
                        Wire.fx(TIME_NS, "EUR/USD", "0", "", ""),
                        Wire.fx(TIME_NS, "EUR/USD", "", "1", "1000001"),
                        Wire.clock(Long.MAX_VALUE, false),
                        Wire.bytes(Notation.closes("2024-01-03", "B=30 A=-1")))
                .forEach(message -> assertRefused(RefusalReason.OUT_OF_RANGE, rig::market, message));

        assertThat(rig.until("2024-01-04T00:00").published().closes("X"))
                .extracting(Published.Closing::brief)
                .endsWith("2024-01-03 1000.00 CLOSE carried");
    }

    @Test
    void aShareBelowZeroIsRefusedEvenAsTheTickThatStartsItsDay() {
        rig.until("2024-01-03T18:00");

        assertRefused(
                RefusalReason.OUT_OF_RANGE, rig::market, Wire.trade(Notation.timeNs("2024-01-04T09:30"), "A", "-1"));
    }

    @Test
    void inputsAtOddsWithEarlierOnesAreRefused() {
        LocalDate today = LocalDate.of(2024, 1, 3);
        Stream.of(
                        new Start(2, TimeSource.WALL),
                        equity(terms("x").baseDate(today)),
                        equity(terms("Y").baseDate(today).calendar("NONE")),
                        new ZoneOffsets("UTC", 3600, List.of()))
                .forEach(input -> assertRefused(RefusalReason.INCONSISTENT, rig::control, Wire.bytes(input)));
        assertRefused(RefusalReason.TOO_LATE, rig::control, Wire.bytes(equity("Y")));
    }

    @Test
    void aLongerTickOfALaterSchemaVersionIsTaken() {
        byte[] known = Wire.trade(TIME_NS, "B", "30");
        byte[] longer = Arrays.copyOf(known, known.length + 8);
        new MessageHeaderEncoder()
                .wrap(new UnsafeBuffer(longer), 0)
                .version(MessageHeaderEncoder.SCHEMA_VERSION + 1)
                .blockLength(TradeEncoder.BLOCK_LENGTH + 8);

        assertThat(rig.market(longer).published().briefLevels("X")).endsWith("10:30 CHANGE 1150.00 LIVE");
    }

    /** Asserts that a message's only effect is one refusal that names it. */
    private void assertRefused(RefusalReason reason, Consumer<byte[]> channel, byte[] message) {
        double level = rig.level("X");
        long timeNs = rig.engine().timeNs();
        long outputs = rig.engine().outputCount();

        channel.accept(message);

        List<byte[]> messages = rig.published().messages();
        assertThat(rig.engine().outputCount()).isEqualTo(outputs + 1);
        RefusalDecoder refusal = new RefusalDecoder()
                .wrapAndApplyHeader(new UnsafeBuffer(messages.get(messages.size() - 1)), 0, new MessageHeaderDecoder());
        assertThat(refusal.reason()).isEqualTo(reason);
        assertThat(refusal.subject()).isEqualTo(rig.engine().inputCount());
        assertThat(rig.level("X")).isEqualTo(level);
        assertThat(rig.engine().timeNs()).isEqualTo(timeNs);
    }
}
