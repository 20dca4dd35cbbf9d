package io.levelwire.gateway.tool.convert;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.capture.PcapWriter;
import io.levelwire.gateway.venue.itch.ItchMessages;
import io.levelwire.gateway.venue.protocol.VenueRequest;
import io.levelwire.gateway.venue.protocol.Venues;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureConversionTest {
    private static final long DAY_NS = TimeUnit.DAYS.toNanos(1);
    private static final long UNIT = 100_000_000;

    private final InstrumentNames names = new InstrumentNames(List.of());
    private final VenueInstrument future = names.define(1, "ESZ2025", "ESZ5", null);
    private final List<String> warnings = new ArrayList<>();
    private final ProblemReport problems = new ProblemReport(warnings::add);
    private final StringWriter out = new StringWriter();

    @Test
    void timesAndPricesAreThoseOfTheStandardLibrary() {
        TickRows rows = new TickRows(out, new SymbolCells(problems));
        DateTimeFormatter format =
                DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSSX").withZone(ZoneOffset.UTC);
        StringBuilder expected = new StringBuilder("time,symbol,last,size,bid,ask\n");
        Random random = Seeds.random();
        for (int i = 0; i < 2000; i++) {
            long timeNs = random.nextLong(InputFields.END_OF_TIME_NS);
            long price = random.nextLong(-Prices.MAX, Prices.MAX) >> random.nextInt(52);
            long size = random.nextLong(Long.MAX_VALUE) >> random.nextInt(64);
            rows.trade(timeNs, future, price, size);
            rows.quote(timeNs, future, Prices.NO_NEWS, price);
            String start = format.format(Instant.ofEpochSecond(0, timeNs)) + ",ESZ2025,";
            String text = BigDecimal.valueOf(price, Prices.DECIMALS)
                    .stripTrailingZeros()
                    .toPlainString();
            expected.append(start + text + "," + size + ",,\n" + start + ",,," + text + "\n");
        }
        rows.flush();
        assertThat(out).hasToString(expected.toString());
    }

    @Test
    void aSymbolThatAFolderWouldRefuseIsLeftOut() {
        TickRows rows = new TickRows(out, new SymbolCells(problems));
        rows.trade(1, names.define(2, "A\033[2J", "", null), UNIT, 1);
        rows.trade(1, names.define(3, "X".repeat(300), "", null), UNIT, 1);
        assertThat(rows.count()).isZero();
        assertThat(warnings).hasSize(2).noneMatch(line -> line.contains("\033"));
    }

    @Test
    void theLastSettlementOfADateIsItsClose() {
        CloseRows rows = new CloseRows(out, new SymbolCells(problems), problems);
        rows.close(101 * DAY_NS, future, 101, 7 * UNIT);
        rows.close(101 * DAY_NS, future, 100, 5 * UNIT);
        rows.close(102 * DAY_NS, future, 101, 7 * UNIT);
        rows.close(103 * DAY_NS, future, 100, 600 * UNIT);
        assertThat(out.toString()).isEmpty();
        rows.close(140 * DAY_NS, future, 100, UNIT);
        assertThat(rows.count()).isEqualTo(2);
        rows.finish();
        assertThat(out).hasToString("date,symbol,price\n1970-04-11,ESZ2025,600\n1970-04-12,ESZ2025,7\n");
        assertThat(warnings).singleElement().asString().contains("1970-04-11");
    }

    /** What is never allocated cannot be kept, so this bounds the memory of the whole path from file to rows. */
    @Test
    void aCaptureTenTimesAsLongTakesTheSameMemory(@TempDir Path scratch) throws IOException {
        Path shorter = orders(scratch.resolve("shorter"), 5_000);
        Path longer = orders(scratch.resolve("longer"), 50_000);
        allocatedBytes(shorter, 5_000);
        long ofShorter = allocatedBytes(shorter, 5_000);
        assertThat(allocatedBytes(longer, 50_000)).isLessThan(ofShorter + 45_000);
    }

    private long allocatedBytes(Path capture, int orders) {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        CaptureConversion conversion = new CaptureConversion(Writer.nullWriter(), null, problems);
        conversion.run(
                List.of(capture),
                new VenueRequest(Venues.named("itch"), null, List.of(), LocalDate.of(2025, 6, 3), false),
                replay -> () -> true);
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;
        assertThat(conversion.tickCount()).isEqualTo(3L * orders);
        return allocated;
    }

    private static Path orders(Path file, int count) throws IOException {
        ItchMessages stock = new ItchMessages(1, "ALDER");
        PcapWriter capture = new PcapWriter().udp(0, 26_400, ItchMessages.packet("SIMULATED1", 1, stock.directory()));
        for (int n = 1; n <= count; n++) {
            capture.udp(
                    n,
                    26_400,
                    ItchMessages.packet(
                            "SIMULATED1", 2L * n, stock.add(n, 'B', 100, 10_000 + n), stock.execute(n, 100)));
        }
        return capture.write(file);
    }
}
