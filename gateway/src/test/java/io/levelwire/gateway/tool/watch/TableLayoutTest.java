package io.levelwire.gateway.tool.watch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableLayoutTest {
    private static final String LONG_ID = "A-FAMILY-WITH-LONG-NAMES-DOMESTIC-EXPOSURE-NET-RETURN-BRL";
    private static final String FLAGS = "carried stale gap suspect halted overridden outage";
    private static final TableRow PLAIN = new TableRow("ONE", "101.00", "+1.00%", "USD", "12:00:00", "live", "", "");
    private static final TableRow CROWDED = new TableRow(
            LONG_ID,
            "123456789012.345678",
            "+1234.56%",
            "BRL",
            "12:00:00",
            "indicative",
            FLAGS,
            "ESH2026 67% ESM2026 33%");
    private static final TableRow JAPANESE =
            new TableRow("日経平均株価".repeat(4), "38000.00", "-0.10%", "JPY", "15:00:00", "preliminary-close", "stale", "");

    @Test
    void columnsAreAsWideAsTheirCells() {
        assertThat(screen(List.of(PLAIN), "", 79, 23))
                .containsExactly(
                        "INDEX   LEVEL  CHANGE  CCY  TIME      STATUS",
                        "ONE    101.00  +1.00%  USD  12:00:00  live",
                        "");
    }

    @Test
    void nothingIsCutWhileThereAreRowsToSpare() {
        assertThat(String.join(" ", screen(List.of(PLAIN, CROWDED), "", 79, 23)).replaceAll(" +", " "))
                .contains(LONG_ID + " 123456789012.345678 +1234.56% 12:00:00 indicative " + FLAGS + " "
                        + CROWDED.holding());
    }

    @Test
    void everySizeHoldsItsLinesAndNeverPartOfALevel() {
        for (int width = 19; width <= 200; width += 3) {
            for (int height : new int[] {4, 7, 23}) {
                List<String> lines =
                        screen(List.of(CROWDED, PLAIN, JAPANESE), "alarm of some length ".repeat(20), width, height);
                int columns = width;
                assertThat(lines)
                        .as("%d by %d", width, height)
                        .hasSizeLessThanOrEqualTo(height)
                        .allMatch(line -> line.length()
                                        + line.chars().filter(c -> c > 0x2E80).count()
                                <= columns)
                        .allMatch(line -> !line.contains("123456") || line.contains(CROWDED.level()));
            }
        }
    }

    @Test
    void withMoreIndicesThanRowsEachHasOneLineAndTheRestAreCounted() {
        List<TableRow> rows = new ArrayList<>(Collections.nCopies(5, CROWDED));
        rows.addAll(Collections.nCopies(30, PLAIN));
        rows.add(new TableRow("LAST", "1.00", "", "USD", "12:00:00", "held", "held", ""));
        List<String> lines = screen(rows, "", 79, 7);
        assertThat(lines).hasSize(7).endsWith("and 31 more (1 held, 30 live); name the indices to see");
        assertThat(lines.get(1))
                .startsWith("A-FAMILY")
                .contains("..", "-BRL  123456789012.345678")
                .endsWith("indicative ..");
    }

    @Test
    void aNarrowTableKeepsTheIdTheLevelAndTheStatus() {
        assertThat(screen(List.of(PLAIN), "", 29, 23).get(1)).isEqualTo("ONE    101.00  live");
    }

    private static List<String> screen(List<TableRow> rows, String notice, int width, int height) {
        return new TableLayout()
                .screen(rows, rows.stream().map(TableRow::status).toList(), notice, width, height);
    }
}
