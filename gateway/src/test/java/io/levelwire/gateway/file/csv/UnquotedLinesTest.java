package io.levelwire.gateway.file.csv;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.error.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnquotedLinesTest {
    /** A quotation mark in the first line leaves the whole file to FastCSV. */
    @ParameterizedTest
    @ValueSource(chars = {',', ';', '\t', '|', ' ', ':'})
    void rowsLinesAndErrorsAreThoseOfFastCsv(char separator) {
        Random random = new Random(separator);
        List<String> parts =
                List.of("a", "1.5", " ", "\t", "#", "\u00E9", "\n", "\n", "\r\n", "\r", "" + separator, "" + separator);
        List<String> rare = List.of("\"", "\"b\"", "x".repeat(9_000), "x".repeat(CheckedText.MAX_LINE_CHARS));
        for (int file = 0; file < 300; file++) {
            StringBuilder body = new StringBuilder();
            for (int left = random.nextInt(60); left > 0; left--) {
                List<String> from = random.nextInt(40) == 0 ? rare : parts;
                body.append(from.get(random.nextInt(from.size())));
            }
            assertThat(rows("h\n" + body, separator)).isEqualTo(rows("\"h\"\n" + body, separator));
        }
    }

    private static List<Object> rows(String text, char separator) {
        return Samples.withFile(Samples.bytes(text), file -> {
            List<Object> rows = new ArrayList<>();
            try (RowReader reader = new RowReader(PartChoice.first(file), null, separator, 1)) {
                for (Row row = reader.next(); row != null; row = reader.next()) {
                    rows.add(row);
                }
            } catch (BadInputException e) {
                rows.add(e.getMessage().replace(file.toString(), ""));
            }
            return rows;
        });
    }
}
