package io.levelwire.gateway.runtime.cluster;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.sequencer.MessageCopy;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;

/** Indices on one basket of 200, in feed time, whose close takes many slices. */
final class LargeFamily {
    static final LocalDate DAY = LocalDate.parse("2025-06-03");
    static final long CLOSE_NS = TimeUnit.DAYS.toNanos(DAY.toEpochDay()) + TimeUnit.HOURS.toNanos(13);
    private static final int CONSTITUENTS = 200;

    private LargeFamily() {}

    static void write(Path folder, int indices) throws IOException {
        Places.write(
                folder.resolve("indices.toml"),
                IntStream.range(0, indices)
                        .mapToObj(
                                i -> "[[index]]\nid = 'I" + i
                                        + "'\ntype = 'equity'\nbasket = 'ALL'\ninterval = '1h'\nclose = '13:00'\nbase_date = 2025-06-02\nbase_level = 100\n")
                        .collect(Collectors.joining()));
        Places.write(
                folder.resolve("compositions.csv"),
                rows("date,basket,symbol,shares", i -> "2025-06-02,ALL,S" + i + ",1"));
        Places.write(folder.resolve("closes.csv"), rows("date,symbol,price", i -> "2025-06-02,S" + i + ",100"));
    }

    /** Sends the time up to the cycle an hour before the close. */
    static void open(ObjIntConsumer<DirectBuffer> feed) {
        TickWriter writer = new TickWriter();
        feed.accept(writer.buffer(), writer.clock(CLOSE_NS - TimeUnit.HOURS.toNanos(1) - 1, true));
        feed.accept(writer.buffer(), writer.clock(CLOSE_NS - TimeUnit.HOURS.toNanos(1), false));
    }

    /** Sends closing prices that give a level of 101, and the time of the close. */
    static void close(ObjIntConsumer<DirectBuffer> feed) {
        for (int i = 0; i < CONSTITUENTS; i++) {
            MessageCopy price = MessageCopy.of(
                    new ClosingPrices(DAY, List.of(new ClosingPrices.Entry("S" + i, BigDecimal.valueOf(101)))));
            feed.accept(price.buffer(), price.length());
        }
        TickWriter writer = new TickWriter();
        feed.accept(writer.buffer(), writer.clock(CLOSE_NS, false));
    }

    private static String rows(String header, IntFunction<String> row) {
        return IntStream.range(0, CONSTITUENTS).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }
}
