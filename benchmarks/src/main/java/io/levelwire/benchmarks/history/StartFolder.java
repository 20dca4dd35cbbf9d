package io.levelwire.benchmarks.history;

import io.levelwire.benchmarks.workload.Workload;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;

/** Writes the index folder of many simulated indices, each on its own basket of 100 shares, with one day of closes. */
public final class StartFolder {

    private static final int INSTRUMENTS = 20_000;
    private static final int CONSTITUENTS = 100;

    private StartFolder() {}

    /** Writes a folder whose indices begin on a weekday. */
    public static void write(Path directory, int indices, LocalDate baseDate) throws IOException {
        Workload workload = Workload.generate(INSTRUMENTS, indices, CONSTITUENTS);
        String date = baseDate.toString();
        Files.createDirectories(directory);
        try (Writer toml = Files.newBufferedWriter(directory.resolve("indices.toml"));
                Writer compositions = Files.newBufferedWriter(directory.resolve("compositions.csv"));
                Writer closes = Files.newBufferedWriter(directory.resolve("closes.csv"))) {
            compositions.write("date,basket,symbol,shares\n");
            for (int index = 0; index < indices; index++) {
                toml.write(HistoryFolder.table("I" + index, "WEEKDAYS", baseDate));
                for (Workload.Constituent constituent : workload.baskets().get(index)) {
                    compositions.write(
                            date + ",I" + index + ",S" + constituent.instrument() + "," + constituent.shares() + "\n");
                }
            }
            closes.write("date,symbol,price\n");
            for (int instrument = 0; instrument < INSTRUMENTS; instrument++) {
                closes.write(date + ",S" + instrument + ","
                        + BigDecimal.valueOf(workload.closesCents().get(instrument), 2) + "\n");
            }
        }
    }
}
