package io.levelwire.benchmarks.history;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;

/** A simulated vendor's closes of a whole market, of which one index holds 50 symbols. */
final class VendorFolder {
    private static final int CONSTITUENTS = 50;
    private static final LocalDate FIRST_MONDAY = LocalDate.of(2010, 1, 4);

    private VendorFolder() {}

    /** Writes the same closes in either order: by symbol and then date, or by date and then symbol. */
    static void write(Path directory, int symbols, int days, boolean bySymbol) throws IOException {
        Files.writeString(
                directory.resolve("indices.toml"),
                "[[index]]\nid = \"FIFTY\"\ntype = \"equity\"\nbase_date = " + FIRST_MONDAY + "\nbase_level = 1000\n");
        StringBuilder basket = new StringBuilder("date,basket,symbol,shares\n");
        for (int i = 0; i < CONSTITUENTS; i++) {
            basket.append(FIRST_MONDAY + ",FIFTY,S" + i * symbols / CONSTITUENTS + ",1000\n");
        }
        Files.writeString(directory.resolve("compositions.csv"), basket);
        List<String> dates = IntStream.range(0, days)
                .mapToObj(
                        day -> FIRST_MONDAY.plusWeeks(day / 5).plusDays(day % 5).toString())
                .toList();
        try (Writer closes = Files.newBufferedWriter(directory.resolve("closes.csv"))) {
            closes.write("date,symbol,price\n");
            for (int row = 0; row < symbols * days; row++) {
                int symbol = bySymbol ? row / days : row % symbols;
                int day = bySymbol ? row % days : row / symbols;
                closes.write(dates.get(day) + ",S" + symbol + "," + (100 + symbol % 50) + "."
                        + (10 + day * (symbol + 1) % 89) + "\n");
            }
        }
    }
}
