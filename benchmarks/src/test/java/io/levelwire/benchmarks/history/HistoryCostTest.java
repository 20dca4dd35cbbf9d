package io.levelwire.benchmarks.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.cli.Levelwire;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryCostTest {
    @Test
    void theSimulatedHistoryPassesCheckWithoutAWarning(@TempDir Path folder) throws IOException {
        HistoryFolder.write(folder, 2, false);
        StringWriter output = new StringWriter();

        int code = Levelwire.run(new PrintWriter(output), new PrintWriter(output), "check", folder.toString());

        assertThat(code).isZero();
        assertThat(output.toString()).doesNotContain("warning:");
        assertThat(folder.resolve("actions.csv")).content().contains(",dividend,", ",split,");
    }

    @Test
    @Tag("slow")
    void bothCommandsRunToTheirEnd() throws IOException {
        try (HistoryCost cost = new HistoryCost(1)) {
            assertThat(cost.calcSeconds(1, false)).isPositive();
            assertThat(cost.firstStartSeconds(10)).isPositive();
        }
    }

    @Test
    @Tag("slow")
    void closesSortedBySymbolNeedNotFitTheHeap() throws IOException {
        try (HistoryCost cost = new HistoryCost(1)) {
            assertThat(cost.orderSeconds(1_000, 2_000, 64).bySymbolSeconds()).isPositive();
        }
    }
}
