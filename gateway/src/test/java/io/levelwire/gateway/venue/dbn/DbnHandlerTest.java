package io.levelwire.gateway.venue.dbn;

import static io.levelwire.gateway.venue.dbn.DbnLayout.LAST;
import static io.levelwire.gateway.venue.dbn.DbnLayout.MAYBE_BAD_BOOK;
import static io.levelwire.gateway.venue.dbn.DbnLayout.SNAPSHOT;
import static io.levelwire.gateway.venue.dbn.DbnLayout.TOP_OF_BOOK;
import static io.levelwire.gateway.venue.dbn.DbnRecords.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.PacketSource;
import io.levelwire.gateway.venue.RecordingListener;
import io.levelwire.gateway.venue.SilentListener;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.capture.CaptureFile;
import io.levelwire.gateway.venue.dbn.DbnRecords.Interval;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DbnHandlerTest {
    private static final Interval ABC = new Interval("ABC", 19700101, 19800101, 1);

    private final RecordingListener listener = new RecordingListener();
    private final DbnRecords file = new DbnRecords().metadata(0, ABC);

    @Test
    void aBookByOrderIsQuotedAtTheEndOfAnEvent() throws IOException {
        file.order('A', 'B', 1, 10, 5, LAST).order('R', 'N', 0, NONE, 0, 0).order('A', 'B', 2, 9, 5, LAST);
        file.order('T', 'A', 0, 9, 2, 0).order('F', 'B', 2, 9, 2, 0).order('C', 'B', 2, 9, 2, LAST);
        file.order('M', 'B', 2, 8, 3, 0).order('M', 'A', 3, 11, 1, 0).order('N', 'N', 0, NONE, 0, LAST);
        assertThat(read(file)).containsExactly("ABC quote 10 ?", "ABC quote 9 -", "ABC trade 9 x 2", "ABC quote 8 11");
    }

    @Test
    void aBadBookIsUnknownUntilASnapshotReplacesIt() throws IOException {
        file.order('A', 'B', 1, 10, 5, LAST | MAYBE_BAD_BOOK).order('T', 'A', 0, 9, 2, LAST);
        file.order('A', 'B', 2, 8, 1, SNAPSHOT).order('A', 'A', 3, 9, 1, SNAPSHOT | LAST);
        assertThat(read(file))
                .containsExactly("ABC book UNKNOWN", "ABC trade 9 x 2", "ABC book REBUILT", "ABC quote 8 9");
        assertThat(listener.timesNs()).containsExactly(10L, 10L, 20L, 20L);
    }

    @Test
    void theQuoteIsTheBestOfThePublishers() throws IOException {
        file.order('A', 'B', 1, 10, 5, 0).order('A', 'A', 2, 14, 5, LAST).publisher = 2;
        file.order('A', 'A', 1, 12, 5, TOP_OF_BOOK | LAST).order('A', 'A', 2, 13, 5, TOP_OF_BOOK | LAST);
        file.order('A', 'A', 0, NONE, 0, TOP_OF_BOOK | LAST);
        assertThat(read(file))
                .containsExactly("ABC quote 10 14", "ABC quote 10 12", "ABC quote 10 13", "ABC quote 10 14");
    }

    @ParameterizedTest
    @ValueSource(ints = {0x01, 0x0a, 0xb1})
    void levelsAreQuotedWhenTheirEventIsOver(int type) throws IOException {
        file.levels(type, 'T', 9, 9, 11, 0).levels(type, 'C', 9, 8, 11, 0).levels(type, 'C', 8, 7, 11, 0).eventNs++;
        file.levels(type, 'C', 11, 7, NONE, LAST);
        assertThat(read(file)).containsExactly("ABC trade 9 x 1", "ABC quote 7 11", "ABC quote 7 -");
    }

    @Test
    void aTradesQuoteComesBeforeItAndASampleHasItsOwnTime() throws IOException {
        file.levels(0xc2, 'T', 9, 9, 11, 0).publisher = 2;
        file.levels(0xc0, '\0', 9, 8, 12, 0);
        assertThat(read(file)).containsExactly("ABC quote 9 11", "ABC trade 9 x 1", "ABC quote 8 12");
        assertThat(listener.timesNs()).containsExactly(10L, 10L, 20L);
    }

    @Test
    void aTradeInSeveralSchemasGoesOutOnce() throws IOException {
        file.trade(9).order('T', 'A', 0, 9, 1, 0).trade(8).levels(1, 'T', 9, 9, 11, 0);
        assertThat(read(file)).containsExactly("ABC trade 9 x 1", "ABC trade 8 x 1");
    }

    @Test
    void onlyAFinalSettlementIsAClose() throws IOException {
        file.settlement(1, 5, 1, 2)
                .settlement(1, 6, 2, 3)
                .settlement(1, NONE, 1, 3)
                .settlement(1, 7, 1, 3);
        assertThat(read(file)).containsExactly("ABC close 1970-01-02 7");
    }

    @Test
    void symbolsAndTheirHaltsFollowTheDate() throws IOException {
        DbnRecords days = new DbnRecords()
                .metadata(
                        0xffff,
                        new Interval("ABC", 19700101, 19700102, 1),
                        new Interval("ABC", 19700102, 19700103, 2),
                        new Interval("XYZ", 19700102, 19700103, 1));
        days.status(1).status(8).order('A', 'B', 1, 10, 5, LAST).receiveNs = TimeUnit.DAYS.toNanos(1);
        days.order('A', 'B', 2, 3, 5, LAST).id = 2;
        assertThat(read(days.status(3).status(7)))
                .containsExactly("ABC halted", "ABC quote 10 ?", "XYZ quote 3 ?", "ABC resumed");
    }

    @Test
    void aDefinitionsLongSymbolOutlastsLaterMappings() throws IOException {
        file.mapping("ES.c.0", "ESZ5").order('A', 'B', 1, 10, 5, 0).future("ESZ5", 2025, 12);
        file.metadata(0, new Interval("ESZ5", 19700101, 19700102, 1)).order('A', 'A', 2, 11, 5, LAST);
        assertThat(read(file)).containsExactly("ESZ2025 quote 10 11");
    }

    @Test
    void aListSelects() throws IOException {
        file.trade(1).id = 2;
        file.mapping("ESZ5", "ESZ5").future("ESZ5", 2025, 12).trade(2);
        read(file.toBytes(), new InstrumentNames.Selection(null, "ESZ2025", null));
        assertThat(listener.events()).containsExactly("ESZ2025 trade 2 x 1");
    }

    @Test
    void barsAndLaterVersionsAreRefused() {
        assertThatThrownBy(() -> read(new DbnRecords().metadata(8, ABC))).hasMessageContaining("ohlcv-1d");
        byte[] later = file.toBytes();
        later[3] = 4;
        assertThatThrownBy(() -> read(later)).hasMessageContaining("version 4");
    }

    @ParameterizedTest
    @CsvSource({
        "esu4-2024-07-01.definition esu4-2024-07-01.trades, ESU2024 trade, 120",
        "esu4-2024-07-01.mbp-1, ESU4 trade, 120",
        "esz5-expiry-2025-12-19.definition esz5-expiry-2025-12-19.bbo-1m, ESZ2025 quote 6791.75 6792.25, 1",
        "small/live, ESZ2024 close 2023-11-20 4753.75, 1",
        "small/trades.v1, ESH1 trade, 2",
        "small/trades.v2, ESH1 trade, 2",
        "small/tbbo.v3, ESH1 trade, 2",
        "small/mbp-1.v2, ESH1 quote, 1",
        "small/xnas.trades, NVDA trade, 4"
    })
    void realFilesAreRead(String names, String event, int count) throws IOException {
        VenueHandler handler = new DbnVenue().newHandler(VenueContext.of(new InstrumentNames(List.of()), listener));
        for (String name : names.split(" ", -1)) {
            try (CaptureFile real =
                    CaptureFile.open(Places.shared("data/feeds/databento/" + name + ".dbn.zst"), new DbnVenue())) {
                drive(real, handler);
            }
        }
        assertThat(listener.events()).filteredOn(line -> line.startsWith(event)).hasSize(count);
    }

    @Test
    void mutatedFilesAreDecodedOrRefused() throws IOException {
        byte[] valid =
                marketData(file.mapping("A", "ESZ5").future("ESZ5", 2025, 12)).toBytes();
        SplittableRandom random = new SplittableRandom(18);
        int refused = 0;
        for (int i = 0; i < 2000; i++) {
            byte[] bytes = valid.clone();
            for (int change = random.nextInt(20); change >= 0; change--) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            try {
                read(i % 8 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
            } catch (MalformedPacketException | EOFException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(200, 1800);
    }

    @Test
    void warmBooksAllocateNothing() throws IOException {
        file.order('R', 'N', 0, NONE, 0, 0);
        for (int i = 0; i < 3000; i++) {
            marketData(file).eventNs++;
        }
        VenueContext context = VenueContext.of(new InstrumentNames(List.of()), new SilentListener());
        VenueHandler handler = new DbnVenue().newHandler(context);
        PacketSource source = new DbnFileReader(new ByteArrayInputStream(file.toBytes()));
        VenuePacket packet = new VenuePacket();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocated = 1;
        for (int round = 0; round < 5 && allocated > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 4000 && source.next(packet); i++) {
                handler.onPacket(packet);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).isZero();
        assertThat(context.counters().get(VenueCounter.QUOTES)).isGreaterThan(1000);
    }

    private static DbnRecords marketData(DbnRecords records) {
        records.order('A', 'B', 1, 10, 5, LAST)
                .order('C', 'B', 1, 10, 5, LAST)
                .trade(9)
                .status(8)
                .settlement(1, 7, 1, 3);
        return records.levels(1, 'A', 9, 9, 11, 0).levels(0xc4, '\0', 9, 8, 12, 0);
    }

    private List<String> read(DbnRecords records) throws IOException {
        return read(records.toBytes());
    }

    private List<String> read(byte[] bytes, InstrumentNames.Selection... selections) throws IOException {
        VenueContext context = VenueContext.of(new InstrumentNames(List.of(selections)), listener);
        drive(new DbnFileReader(new ByteArrayInputStream(bytes)), new DbnVenue().newHandler(context));
        return listener.events();
    }

    private static void drive(PacketSource source, VenueHandler handler) throws IOException {
        VenuePacket packet = new VenuePacket();
        while (source.next(packet)) {
            handler.onPacket(packet);
        }
        handler.finish();
    }
}
