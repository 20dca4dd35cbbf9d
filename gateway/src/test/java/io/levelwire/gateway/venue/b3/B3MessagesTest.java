package io.levelwire.gateway.venue.b3;

import static io.levelwire.gateway.venue.b3.B3Rig.END;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.RecordingListener;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueLimits;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.capture.CaptureFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import uk.co.real_logic.sbe.ir.Signal;
import uk.co.real_logic.sbe.ir.Token;

class B3MessagesTest {
    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.2", "2.3"})
    void theTableOfTemplatesAgreesWithTheSchema(String schema) {
        for (List<Token> tokens : SimulatedUmdf.of(schema).messages()) {
            UmdfTemplate template = UmdfTemplate.of(tokens.get(0).id());
            Map<String, Integer> offsets = new HashMap<>();
            tokens.stream()
                    .takeWhile(token -> token.signal() != Signal.BEGIN_GROUP)
                    .filter(token -> token.signal() == Signal.BEGIN_FIELD)
                    .forEach(token -> offsets.put(token.name(), token.offset()));
            assertThat(List.of(template.indicatorAt, template.timeAt, template.rptSeqAt))
                    .as(tokens.get(0).name())
                    .containsExactly(
                            offsets.getOrDefault("matchEventIndicator", -1),
                            offsets.getOrDefault("transactTime", offsets.getOrDefault("mDEntryTimestamp", -1)),
                            offsets.getOrDefault("rptSeq", -1));
            assertThat(template.shortestBlock).isLessThanOrEqualTo(tokens.get(0).encodedLength());
        }
    }

    @Test
    void theRealPacketsReadAsTheirDecodingSays() throws IOException {
        Path folder = Places.shared("data/feeds/b3/packets");
        List<String> rows = Files.readAllLines(folder.resolve("decoded.jsonl"));
        assertThat(rows).hasSize(7);
        RecordingListener listener = new RecordingListener();
        InstrumentNames names = new InstrumentNames(List.of(
                new InstrumentNames.Selection(100000180725L, "STATUS", null),
                new InstrumentNames.Selection(null, "AHEB3F", null)));
        for (String row : rows) {
            try (CaptureFile file = CaptureFile.open(folder.resolve(field(row, "file")))) {
                VenuePacket packet = new VenuePacket();
                assertThat(file.next(packet)).isTrue();
                UmdfPacket header = new UmdfPacket();
                header.check(packet);
                UmdfMessage message = new UmdfMessage();
                message.wrap(packet.buffer(), packet.offset(), packet.length());
                assertThat(message.next()).isTrue();
                assertThat(field(row, "template")).endsWith("_" + message.template().id);
                assertThat(LongStream.of(
                                        header.channel,
                                        header.version,
                                        header.sequence,
                                        header.sentNs,
                                        header.announced,
                                        message.version(),
                                        message.rptSeq(),
                                        message.timeNs())
                                .mapToObj(Long::toString))
                        .containsExactlyElementsOf(Stream.of(
                                        "channel",
                                        "sequenceVersion",
                                        "sequence",
                                        "sent",
                                        "nextSeqNo",
                                        "version",
                                        "rptSeq",
                                        "(?:transactTime|mDEntryTimestamp)")
                                .map(name -> field(row, name))
                                .toList());
                assertThat(message.next()).isFalse();
                new B3Venue().newHandler(VenueContext.of(names, listener)).onPacket(packet);
            }
        }
        assertThat(names.find(200000374255L).symbol()).isEqualTo("AHEB3F");
        assertThat(listener.events()).containsExactly("STATUS halted");
        assertThat(listener.timesNs()).containsExactly(1680639924336000000L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.2", "2.3"})
    void ordersMakeQuotesAtTheEndOfAnEvent(String schema) {
        B3Rig rig = new B3Rig(schema);
        rig.send(rig.of(1, 50, "mDUpdateAction=NEW " + B3Rig.entry("BID", 1, 1, 30)));
        assertThat(rig.events()).isEmpty();
        rig.send(rig.trade(99, 1, END));
        rig.send(rig.order(1, "NEW", "OFFER", 1, 2, 33), rig.order(1, "NEW", "OFFER", 1, 3, 32));
        rig.send(rig.order(1, "NEW", "BID", 1, 4, 0), rig.order(1, "CHANGE", "BID", 2, 1, 31));
        rig.send(rig.delete(1, "OFFER", 1, 3));
        rig.send(rig.of(1, 52, "mDUpdateAction=DELETE_THRU mDEntryType=BID mDEntryPositionNo=1" + END));
        rig.send(rig.emptyBook(1));
        rig.send(rig.order(1, "NEW", "BID", 1, 5, 29), rig.schema.message(11, END));
        assertThat(rig.events())
                .map(event -> event.replace("PETR4 quote ", ""))
                .containsExactly("30 -", "30 33", "30 32", "31 32", "31 33", "- 33", "- -", "29 -", "- -");
        assertThat(rig.context.names().unnamedCount()).isOne();
    }

    @Test
    void beforeSchema2AnOrderIsKnownByItsPosition() {
        B3Rig rig = new B3Rig("1.8");
        IntStream.rangeClosed(1, 4).forEach(i -> rig.send(rig.order(1, "NEW", "BID", i, i, 40 - i)));
        rig.send(rig.order(1, "CHANGE", "BID", 1, 9, 39), rig.delete(1, "BID", 1, 9));
        rig.send(rig.of(1, 52, "mDUpdateAction=DELETE_FROM mDEntryType=BID mDEntryPositionNo=2" + END));
        assertThat(rig.events()).containsExactly("PETR4 quote 39 -", "PETR4 quote 38 -", "PETR4 quote 36 -");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.2", "2.3"})
    void tradesOutOfSequenceAndLegsAreLeftOut(String schema) {
        B3Rig rig = new B3Rig(schema);
        long eventNs = rig.nowNs;
        rig.send(
                rig.trade(1, 30, "tradeCondition=RegularTrade"),
                rig.trade(1, 31, "tradeCondition=OutOfSequence"),
                rig.trade(1, 32, "trdSubType=LEG_TRADE"),
                rig.trade(1, 33, "trdSubType=RLP_TRADE"),
                rig.of(1, 54, "mDEntryPx=1"),
                rig.of(1, 57, ""));
        assertThat(rig.events()).containsExactly("PETR4 trade 30 x 3", "PETR4 trade 33 x 3", "PETR4 bust");
        assertThat(rig.listener.timesNs()).containsOnly(eventNs);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.2", "2.3"})
    void onlyABustOfTheLatestTradeIdHasAPrice(String schema) {
        B3Rig rig = new B3Rig(schema);
        rig.send(
                rig.trade(1, 30, "tradeID=10"),
                rig.trade(1, 30, "tradeID=20"),
                rig.trade(1, 30, "tradeID=30 trdSubType=LEG_TRADE"));
        rig.events();
        for (int id : new int[] {10, 30, 20, 20}) {
            rig.send(rig.of(1, 57, "mDEntryPx=300000 tradeID=" + id));
        }
        assertThat(rig.events()).containsExactly("PETR4 bust", "PETR4 bust", "PETR4 bust 30", "PETR4 bust");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.2", "2.3"})
    void aFutureGetsItsWholeYearAndItsFinalSettlement(String schema) {
        B3Rig rig = new B3Rig(schema);
        rig.define("securityID=3 symbol=WINZ24 securityType=FUT maturityMonthYear=2024");
        rig.define("securityID=4 symbol=SJCF30 securityType=FUT maturityDate="
                + LocalDate.of(2029, 12, 28).toEpochDay());
        assertThat(rig.context.names().find(4).symbol()).isEqualTo("SJCF2030");
        String day = "tradeDate=19975 openCloseSettlFlag=";
        rig.send(
                rig.of(3, 28, day + "SESSION settlPriceType=THEORETICAL mDEntryPx=10000"),
                rig.of(3, 28, day + "SESSION settlPriceType=FINAL mDEntryPx=1350005000"),
                rig.of(3, 17, day + "SESSION mDEntryPx=100000000"),
                rig.of(1, 17, day + "ENTRY_FROM_PREVIOUS_BUSINESS_DAY mDEntryPx=100000000"),
                rig.of(1, 17, day + "DAILY mDEntryPx=3712000000"));
        assertThat(rig.events()).containsExactly("WINZ2024 close 2024-09-09 135000.5", "PETR4 close 2024-09-09 37.12");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.2", "2.3"})
    void anInstrumentFollowsItsGroupUnlessItHasLeftIt(String schema) {
        B3Rig rig = new B3Rig(schema);
        rig.send(rig.of(1, 3, "securityTradingStatus=PAUSE securityTradingEvent=SECURITY_STATUS_CHANGE"));
        for (String phase : List.of("PAUSE", "RESERVED", "OPEN")) {
            rig.send(rig.schema.message(10, "securityGroup=G1 tradingSessionSubID=" + phase));
        }
        rig.send(
                rig.of(1, 3, "securityTradingStatus=OPEN securityTradingEvent=SECURITY_REJOINS_SECURITY_GROUP_STATUS"));
        rig.send(rig.schema.message(10, "securityGroup=G1 tradingSessionSubID=FORBIDDEN"));
        assertThat(rig.events())
                .containsExactly(
                        "PETR4 halted",
                        "VALE3 halted",
                        "VALE3 resumed",
                        "PETR4 resumed",
                        "PETR4 halted",
                        "VALE3 halted");
    }

    @Test
    void definitionsFromAnotherFileGiveTheGroup() {
        B3Rig rig = new B3Rig("2.2");
        byte[] bytes = rig.next(
                rig.schema.message(10, "securityGroup=G1 tradingSessionSubID=PAUSE"),
                rig.of(1, 22, ""),
                rig.schema.message(10, "securityGroup=G1 tradingSessionSubID=OPEN"));
        new B3Venue()
                .newHandler(rig.context)
                .onPacket(new VenuePacket().wrap(new UnsafeBuffer(bytes), 0, bytes.length));
        assertThat(rig.events()).containsExactly("PETR4 halted", "PETR4 resumed");
    }

    @Test
    void anAdministrativeHaltLiesOverThePhase() {
        B3Rig rig = new B3Rig("2.3");
        rig.send(rig.of(1, 58, "securityTradingStatus=OPEN administrativeHaltState=HALTED"));
        rig.send(rig.of(1, 3, "securityTradingStatus=OPEN"));
        assertThat(rig.events()).containsExactly("PETR4 halted");
        rig.send(rig.of(1, 58, "securityTradingStatus=OPEN administrativeHaltState=ACTIVE"));
        assertThat(rig.events()).containsExactly("PETR4 resumed");
    }

    @Test
    void anUnknownTemplateIsSkippedAndABadPacketGivesWayToTheOtherLine() {
        B3Rig rig = new B3Rig("2.2");
        byte[] unknown = rig.trade(2, 5, "");
        unknown[6] = (byte) 200;
        byte[] packet = rig.next(unknown, rig.trade(1, 30, ""), rig.trade(1, 31, ""));
        assertThatThrownBy(() -> rig.deliver(B3Rig.LINE_A, Arrays.copyOf(packet, packet.length - 1)))
                .isInstanceOf(MalformedPacketException.class)
                .hasMessageContaining("67 bytes left");
        assertThat(rig.events()).isEmpty();
        rig.deliver(B3Rig.LINE_B, packet);
        assertThat(rig.events()).containsExactly("PETR4 trade 30 x 3", "PETR4 trade 31 x 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.3"})
    void mutatedPacketsAreReadOrRefused(String schema) {
        B3Rig rig = new B3Rig(schema, new VenueLimits(1000, 8, 4096, 20, 4));
        List<byte[]> valid = new ArrayList<>(rig.snapshot(1, B3Rig.entry("BID", 1, 1, 30)));
        valid.add(rig.next(rig.order(1, "NEW", "BID", 1, 1, 30), rig.trade(1, 30, ""), rig.delete(1, "BID", 1, 1)));
        valid.add(
                rig.next(rig.schema.message(12, "securityID=1 symbol=WINZ24 securityType=FUT maturityMonthYear=2024")));
        valid.add(rig.next(
                rig.of(2, 52, "mDUpdateAction=DELETE_FROM mDEntryType=BID mDEntryPositionNo=2"),
                rig.of(2, 28, "settlPriceType=FINAL"),
                rig.of(2, 3, "")));
        valid.add(rig.next(
                rig.emptyBook(2),
                rig.schema.message(1, ""),
                rig.schema.message(2, "nextSeqNo=5"),
                rig.schema.message(10, "securityGroup=G1")));
        Random random = new Random(18);
        int refused = 0;
        for (int i = 0; i < 30_000; i++) {
            byte[] packet = valid.get(random.nextInt(valid.size())).clone();
            ByteBuffer.wrap(packet).order(ByteOrder.LITTLE_ENDIAN).putInt(4, i);
            for (int flips = random.nextInt(4); flips > 0; flips--) {
                packet[random.nextInt(packet.length)] = (byte) random.nextInt();
            }
            rig.nowNs += 1_000_000_000;
            try {
                rig.deliver(
                        random.nextInt(4),
                        random.nextInt(10) == 0 ? Arrays.copyOf(packet, random.nextInt(packet.length)) : packet);
            } catch (MalformedPacketException e) {
                refused++;
            }
        }
        rig.handler.finish();
        assertThat(refused).isBetween(3_000, 20_000);
    }

    private static String field(String json, String name) {
        Matcher matcher = Pattern.compile("\"" + name + "\": \"?([^\",}]*)").matcher(json);
        return matcher.find() ? matcher.group(1) : "0";
    }
}
