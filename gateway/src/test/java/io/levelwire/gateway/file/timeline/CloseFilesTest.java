package io.levelwire.gateway.file.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.FileConventions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CloseFilesTest {
    @TempDir
    Path folder;

    private final List<String> problems = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 100})
    void rowsAreTheSameHoweverManyAreKeptInMemory(int maxKeptRows) throws IOException {
        Path ordered = Files.writeString(folder.resolve("a.csv"), """
                date,symbol,price
                2025-07-01,a,1.50

                2025-07-02,A,-0.25
                2025-07-02,B,0.1234567890123456789012
                """);
        Path unordered = Files.writeString(folder.resolve("b.csv"), """
                date,symbol,price
                2025-07-02,D,999999999999.999999
                2025-07-01,C,1.5e-30
                2025-07-02,C,5.3%
                2025-07-01,A,1.6
                """);

        assertThat(rows(maxKeptRows, ordered, unordered))
                .containsExactly(
                        "2025-07-01 A 1.50 a.csv:2",
                        "2025-07-01 C 1.5E-30 b.csv:3",
                        "2025-07-02 A -0.25 a.csv:4",
                        "2025-07-02 B 0.1234567890123456789012 a.csv:5",
                        "2025-07-02 D 999999999999.999999 b.csv:2",
                        "2025-07-02 C 5.3 b.csv:4");
        assertThat(problems).singleElement().asString().contains("b.csv:5: A has another close", "a.csv:2");
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 2_000, 10_000})
    void aLongFileInSymbolOrderComesOutInDateOrder(int maxKeptRows) throws IOException {
        StringBuilder text = new StringBuilder("date,symbol,price\n");
        String[] expected = new String[5_000];
        for (int row = 0; row < expected.length; row++) {
            LocalDate date = LocalDate.of(2025, 1, 1).plusDays(row % 100);
            text.append(date + ",S" + row / 100 + "," + row + "\n");
            expected[row % 100 * 50 + row / 100] = date + " S" + row / 100 + " " + row + " a.csv:" + (row + 2);
        }

        assertThat(rows(maxKeptRows, Files.writeString(folder.resolve("a.csv"), text)))
                .containsExactly(expected);
    }

    private List<String> rows(int maxKeptRows, Path... paths) {
        List<String> rows = new ArrayList<>();
        try (CloseFiles files =
                new CloseFiles(List.of(paths), FileConventions.NONE, maxKeptRows, new ProblemReport(problems::add))) {
            while (files.nextDate().isPresent()) {
                for (CloseFile.Row row : files.take(files.nextDate().get())) {
                    rows.add(row.date() + " " + row.entry().symbol() + " "
                            + row.entry().price() + " " + row.location().file().getFileName() + ":"
                            + row.location().line());
                }
            }
        }
        return rows;
    }
}
