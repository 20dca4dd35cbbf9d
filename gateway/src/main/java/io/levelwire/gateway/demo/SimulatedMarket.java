package io.levelwire.gateway.demo;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.client.MarketDataIngress;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.definition.IndicesFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/**
 * The market of the demo: simulated shares and futures on a random walk from their closes.
 *
 * <p>It has its own time, which starts at an open in the middle of a roll and runs as fast as the wall's. So the demo
 * looks the same at any hour of any day.
 */
public final class SimulatedMarket {
    private static final List<String> FILES =
            List.of(IndicesFile.FILE, "compositions.csv", "closes.csv", "instruments.csv");
    private static final long OPENING_NS = TimeUnit.SECONDS.toNanos(
            OffsetDateTime.parse("2025-12-10T18:00:00-05:00").toEpochSecond());
    private static final long STEP_NS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final double VOLATILITY_PER_TICK = 0.00005;
    private static final long CENT = 1_000_000;

    private static final class Walk {
        final long key;
        final boolean fx;
        final double close;
        double price;

        Walk(String symbol, double close) {
            key = Symbols.key(symbol);
            fx = Symbols.isCurrencyPair(symbol);
            this.close = close;
            price = close;
        }
    }

    private final Random random = new Random(1);
    private final TickWriter writer = new TickWriter();
    private final List<Walk> walks;
    private final long startNs;
    private long steps;

    /** Starts from the last closes of a folder that {@link #writeFolder} wrote, no earlier than an engine time. */
    public SimulatedMarket(Path folder, long notBeforeNs) {
        Map<String, Walk> latest = new LinkedHashMap<>();
        try (CsvTable table = CsvTable.open(folder.resolve("closes.csv"), FileConventions.NONE, "symbol", "price")) {
            while (table.next()) {
                String symbol = table.text(table.column("symbol"));
                latest.put(
                        symbol,
                        new Walk(symbol, table.decimal(table.column("price")).doubleValue()));
            }
        }
        walks = List.copyOf(latest.values());
        startNs = Math.max(OPENING_NS, notBeforeNs);
    }

    public static void writeFolder(Path folder) throws IOException {
        Files.createDirectories(folder);
        for (String name : FILES) {
            try (InputStream in = requireNonNull(SimulatedMarket.class.getResourceAsStream("demo/" + name), name)) {
                Files.copy(in, folder.resolve(name));
            }
        }
    }

    /** Sends the ticks that are due once this much time has passed, and returns how many instruments moved. */
    public int sendDue(long elapsedNs, MarketDataIngress publisher) {
        int moved = 0;
        if (steps == 0) {
            publisher.send(writer.buffer(), writer.clock(startNs, false));
        }
        for (; steps * STEP_NS <= elapsedNs; steps++, moved++) {
            long timeNs = startNs + steps * STEP_NS;
            Walk walk = walks.get(steps < walks.size() ? (int) steps : random.nextInt(walks.size()));
            // The pull towards the close keeps a demo that runs for days within reason.
            walk.price += walk.close * VOLATILITY_PER_TICK * random.nextGaussian() + (walk.close - walk.price) * 1e-5;
            if (walk.fx) {
                long rate = Math.round(walk.price * 1e4) * 100_000_000L;
                publisher.send(writer.buffer(), writer.fxRate(timeNs, walk.key, rate, Prices.NO_NEWS, Prices.NO_NEWS));
            } else {
                long price = Math.round(walk.price * 100) * CENT;
                publisher.send(writer.buffer(), writer.quote(timeNs, walk.key, price - CENT, price + CENT));
                publisher.send(writer.buffer(), writer.trade(timeNs, walk.key, price));
            }
        }
        return moved;
    }
}
