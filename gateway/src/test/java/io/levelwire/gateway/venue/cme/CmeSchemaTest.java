package io.levelwire.gateway.venue.cme;

import static io.levelwire.gateway.venue.cme.CmePackets.BID;
import static io.levelwire.gateway.venue.cme.CmePackets.CHANGE;
import static io.levelwire.gateway.venue.cme.CmePackets.DELETE;
import static io.levelwire.gateway.venue.cme.CmePackets.HALTED;
import static io.levelwire.gateway.venue.cme.CmePackets.NEW;
import static io.levelwire.gateway.venue.cme.CmePackets.OFFER;
import static io.levelwire.gateway.venue.cme.CmePackets.OPEN;
import static io.levelwire.gateway.venue.cme.CmePackets.packet;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.InstrumentTerms;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.capture.CaptureFile;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import uk.co.real_logic.sbe.ir.Token;

/** Holds the handler against the SBE tool's reading of CME's full schemas. */
class CmeSchemaTest {
    @ParameterizedTest
    @CsvSource({"5,0", "6,0", "8,0", "9,0", "13,0", "13,5"})
    void everyTemplateIsReadWhereTheSchemaPutsItsFields(int version, int padding) throws Exception {
        FullSchema schema = FullSchema.of(version);
        for (List<Token> tokens : schema.ir().messages()) {
            String name = tokens.get(0).name().replaceAll("(LongQty)?[0-9]+$", "");
            Map<String, Object> values = new HashMap<>(Map.of(
                    "SecurityID",
                    1,
                    "RptSeq",
                    2,
                    "MDEntryPx",
                    new BigDecimal("12.5"),
                    "MDEntrySize",
                    3,
                    "MDPriceLevel",
                    1,
                    "MDUpdateAction",
                    NEW,
                    "MDEntryType",
                    name.endsWith("DailyStatistics") ? "6" : "1",
                    "MatchEventIndicator",
                    0x80,
                    "SettlPriceType",
                    1,
                    "TradingReferenceDate",
                    1));
            values.putAll(Map.of(
                    "SecurityTradingStatus",
                    HALTED,
                    "LastMsgSeqNumProcessed",
                    7,
                    "TotNumReports",
                    -1,
                    "Symbol",
                    "ESZ5",
                    "MaturityMonthYear",
                    2015,
                    "DisplayFactor",
                    new BigDecimal("0.5"),
                    "MDFeedType",
                    "GBX",
                    "MarketDepth",
                    2,
                    "SecurityGroup",
                    "G",
                    "Asset",
                    "H"));
            boolean isDefinition = name.startsWith("MDInstrumentDefinition");
            CmeRig rig = isDefinition ? new CmeRig(new InstrumentNames(List.of())) : new CmeRig();
            rig.send(packet(7, 1).book(1, 1, BID, NEW, 1, "10"));
            rig.send(1, 14310, schema.encode(8, tokens, values, padding));
            if (isDefinition) {
                rig.send(packet(9, 1).trade(1, 2, "10", 1));
                List<InstrumentTerms> terms = new ArrayList<>();
                rig.context.names().forEachTerms((instrument, known) -> terms.add(known));
                assertThat(terms).as(name).containsExactly(new InstrumentTerms('G', 'H', 2));
                assertThat(rig.take())
                        .as(name)
                        .containsExactly((name.endsWith("Future") ? "ESZ2015" : "ESZ5") + " trade 5 x 1");
                continue;
            }
            if (name.equals("SnapshotFullRefresh")) {
                rig.send(packet(8, 1).status(2, OPEN, 0).endOfEvent());
            }
            assertThat(rig.take()).as(name).isEqualTo(expected(name));
            if (name.startsWith("MDIncrementalRefresh") && !name.endsWith("OrderBook")) {
                rig.send(packet(10, 1).book(1, 3, BID, CHANGE, 2, "9"));
                rig.giveUpGaps();
                assertThat(rig.take()).as("RptSeq of " + name).containsExactly("A book UNKNOWN", "A book INTACT");
            }
        }
    }

    private static List<String> expected(String name) {
        return switch (name) {
            case "MDIncrementalRefreshBook" -> List.of("A quote 10 12.5");
            case "MDIncrementalRefreshTradeSummary" -> List.of("A trade 12.5 x 3", "A quote 10 ?");
            case "MDIncrementalRefreshDailyStatistics" -> List.of("A close 1970-01-02 12.5", "A quote 10 ?");
            case "SecurityStatus" -> List.of("A halted", "A quote 10 ?");
            case "SnapshotFullRefresh" -> List.of("A quote - 12.5");
            case "ChannelReset" -> List.of("A quote - -");
            default -> name.matches("Admin.*|SnapshotFullRefresh(OrderBook|TCP)") ? List.of() : List.of("A quote 10 ?");
        };
    }

    @ParameterizedTest
    @CsvSource({"6,v6-ch340-2016-11-12.pcapng", "8,v8-ch320-2016-09-27.pcapng", "9,v9-9channels-2018-09-12.pcap"})
    void realCapturesGiveWhatANaiveTwinGives(int version, String file) throws Exception {
        NaiveTwin twin = new NaiveTwin(FullSchema.of(version));
        List<Consumer<CmeRig>> packets = new ArrayList<>();
        try (CaptureFile capture = CaptureFile.open(Places.shared("data/feeds/cme/" + file))) {
            for (VenuePacket packet = new VenuePacket(); capture.next(packet); ) {
                byte[] bytes = new byte[packet.length()];
                packet.buffer().getBytes(packet.offset(), bytes);
                twin.take(packet.port() % 1000, new UnsafeBuffer(bytes));
                int address = packet.address();
                // The ports are moved off CME's rule, so that the lines must be paired by their content.
                int port = packet.port() + (version == 6 ? 0 : 20_000);
                packets.add(rig -> rig.send(address, port, bytes));
            }
        }
        CmeRig rig = new CmeRig(new InstrumentNames(twin.ids.stream()
                .map(id -> new InstrumentNames.Selection(id, "F" + id, null))
                .toList()));
        packets.forEach(packet -> packet.accept(rig));
        rig.handler.finish();
        assertThat(bySymbol(rig.take())).isNotEmpty().isEqualTo(bySymbol(twin.events));
        assertThat(rig.count(VenueCounter.GAPS)).isZero();
    }

    private static Map<String, List<String>> bySymbol(List<String> events) {
        return events.stream()
                .filter(event -> !event.matches(".* (halted|resumed)"))
                .collect(Collectors.groupingBy(event -> event.split(" ", -1)[0]));
    }

    /** Keeps each side as a list of texts, and looks at every book at the end of an event. */
    private static final class NaiveTwin {
        final Set<Long> ids = new HashSet<>();
        final List<String> events = new ArrayList<>();
        private final FullSchema schema;
        private final Set<String> seen = new HashSet<>();
        private final Map<String, List<String>> sides = new HashMap<>();
        private final Map<Long, List<String>> quoted = new HashMap<>();
        private final Map<Integer, Set<Long>> touched = new HashMap<>();

        NaiveTwin(FullSchema schema) {
            this.schema = schema;
        }

        void take(int channel, UnsafeBuffer packet) {
            Set<Long> inEvent = touched.computeIfAbsent(channel, unused -> new HashSet<>());
            boolean isFirst = seen.add(channel + " " + packet.getInt(0));
            for (int message = 12; isFirst && message < packet.capacity(); message += packet.getShort(message)) {
                List<Map<String, Long>> rows = schema.decode(packet, message);
                for (Map<String, Long> row : rows) {
                    if (row.containsKey("RptSeq")) {
                        ids.add(row.get("SecurityID"));
                        inEvent.add(row.get("SecurityID"));
                        entry(row);
                    }
                }
                if (rows.get(0).getOrDefault("MatchEventIndicator", 0L) >= 0x80) {
                    inEvent.forEach(this::quote);
                    inEvent.clear();
                }
            }
        }

        private void entry(Map<String, Long> row) {
            long action = row.getOrDefault("MDUpdateAction", -1L);
            if (row.containsKey("AggressorSide") && action == NEW) {
                events.add("F" + row.get("SecurityID") + " trade " + price(row) + " x " + row.get("MDEntrySize"));
            } else if (row.containsKey("MDPriceLevel")) {
                List<String> side = side(row.get("SecurityID"), row.get("MDEntryType"));
                int index = (int) (row.get("MDPriceLevel") - 1);
                side.remove(action == NEW ? 9 : index);
                side.add(action == DELETE ? 9 : index, action == DELETE ? "-" : price(row));
            }
        }

        private void quote(long id) {
            List<String> top = List.of(side(id, BID).get(0), side(id, OFFER).get(0));
            List<String> before = quoted.getOrDefault(id, List.of("?", "?"));
            if (IntStream.range(0, 2)
                    .anyMatch(i -> !top.get(i).equals("?") && !top.get(i).equals(before.get(i)))) {
                quoted.put(id, top);
                events.add("F" + id + " quote " + String.join(" ", top));
            }
        }

        private List<String> side(long id, long type) {
            return sides.computeIfAbsent(id + " " + type, unused -> new ArrayList<>(Collections.nCopies(10, "?")));
        }

        private static String price(Map<String, Long> row) {
            return BigDecimal.valueOf(
                            row.get("MDEntryPx.mantissa"),
                            -row.get("MDEntryPx.exponent").intValue())
                    .stripTrailingZeros()
                    .toPlainString();
        }
    }
}
