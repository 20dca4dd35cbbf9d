package io.levelwire.benchmarks.workload;

import static io.levelwire.benchmarks.workload.WorkloadMessages.dollars;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The wide workload as a folder, with everything else that ticks can do. A quarter of the shares are in euros, the indices
 * take the three price rules in turn, and 50 futures indices each carry a leveraged one that publishes every change.
 */
public final class MixedFolder {
    private static final String BASE = "2025-02-18";
    private static final Instant OPEN = Instant.parse("2025-02-19T15:00:00Z");
    private static final List<String> RULES = List.of("last", "mid", "last-or-mid");
    private static final int FUTURES_INDICES = 50;
    private static final int LAPS = 5;

    private final Workload wide = Workload.wide();

    private MixedFolder() {}

    /** Of a hundred ticks, 4 are exchange rates, 1 is a future's, and the rest are quotes and trades in turn. */
    public static void write(Path directory) throws IOException {
        MixedFolder mix = new MixedFolder();
        Files.writeString(
                directory.resolve("indices.toml"),
                definitions(mix.wide.baskets().size()));
        write(directory, "compositions", "date,basket,symbol,shares", mix.compositions());
        write(
                directory,
                "instruments",
                "symbol,currency",
                mix.instruments().filter(i -> i % 4 == 0).mapToObj(i -> "S" + i + ",EUR"));
        write(
                directory,
                "closes",
                "date,symbol,price",
                Stream.concat(
                        mix.instruments()
                                .mapToObj(i -> BASE + ",S" + i + ","
                                        + dollars(mix.wide.closesCents().get(i))),
                        Stream.of(BASE + ",EUR/USD,1.05", BASE + ",ESH2025,6000.25")));
        write(
                directory,
                "ticks",
                "time,symbol,last,bid,ask",
                IntStream.range(0, LAPS * Workload.LAP_TICKS).mapToObj(mix::tick));
    }

    private IntStream instruments() {
        return IntStream.range(0, wide.closesCents().size());
    }

    private Stream<String> compositions() {
        return IntStream.range(0, wide.baskets().size())
                .boxed()
                .flatMap(index -> wide.baskets().get(index).stream()
                        .map(constituent ->
                                BASE + ",I" + index + ",S" + constituent.instrument() + "," + constituent.shares()));
    }

    private String tick(int number) {
        Workload.Trade trade = wide.lap().get(number % Workload.LAP_TICKS);
        long cents = trade.priceCents();
        String time =
                OPEN.plusNanos(number * 10L * WorkloadMessages.TICK_INTERVAL_NS).toString();
        if (number % 25 == 0) {
            return time + ",EUR/USD," + BigDecimal.valueOf(10_500 + cents % 20, 4) + ",,";
        }
        if (number % 100 == 1) {
            return time + ",ESH2025," + dollars(600_000 + cents % 20 * 25) + ",,";
        }
        return time + ",S" + trade.instrument()
                + (number % 2 == 0
                        ? ",," + dollars(cents - 1) + "," + dollars(cents + 1)
                        : "," + dollars(cents) + ",,");
    }

    private static String definitions(int equities) {
        StringBuilder toml = new StringBuilder();
        for (int i = 0; i < equities; i++) {
            toml.append(table("I" + i, "type = 'equity'\nprice = '" + RULES.get(i % RULES.size()) + "'"));
        }
        for (int i = 0; i < FUTURES_INDICES; i++) {
            toml.append(table("F" + i, "methodology = 'sp-500-futures'"));
            toml.append(table("L" + i, "type = 'leveraged'\nfactor = 2\ninterval = 'tick'\nunderlying = 'F" + i + "'"));
        }
        return toml.toString();
    }

    private static String table(String id, String keys) {
        return "[[index]]\nid = '" + id + "'\nbase_date = " + BASE + "\nbase_level = 1000\n" + keys + "\n";
    }

    private static void write(Path directory, String kind, String header, Stream<String> rows) throws IOException {
        Files.write(
                directory.resolve(kind + ".csv"),
                Stream.concat(Stream.of(header), rows).toList());
    }
}
