package io.levelwire.gateway.file.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.error.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTableTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "symbol,price~A,1.5~B,2",
                "symbol,price\rA,1.5\r\rB,2\r",
                "Prices, \"July~;;~ SYMBOL\u00A0; Price ~;~A;1,5;~B;2;~\u001A",
                "sep=:~symbol:price~A:1.5~B:2",
                "price\tnote\tsymbol~1.5\t5\" pipe\tA~2\t\t\"B\"",
                "symbol|price~A|1.5~\uFEFFsymbol|price~B|2",
                "symbol, price~ \"A\" , \"1,5\"~B, 2",
                "symbol,price~A,1.5,~B,2,",
                ",symbol,price,,~,A,1.5,,check this~,B,2,,",
                "\"a~note\",symbol,price,x,x~\"one, two,~three\",A,1.5,,~,B,2,,"
            })
    void readsLayouts(String file) {
        assertThat(Samples.read(file, "symbol", "price")).isEqualTo("A 1.5 B 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                   | the file is empty
            Title~symbol,prcie~A,1               | rename "prcie" to "price"
            A,1~B,2                              | has no column "symbol", "price"
            symbol,price,Price~A,1,2             | :1: columns 2 and 3
            symbol,price~A,13,65                 | :2: the row has 3 cells but the header has 2
            symbol,price,~A,13,65,               | :2: the row has 4 cells
            symbol,price,~A,13,65                | :2: the row has 3 cells
            symbol,price,tax~A,13,65,            | :2: the row has 4 cells
            symbol;price~A;1;x                   | :2: the row has 3 cells
            T~symbol,price~A,1~"B,2~C,3          | :4: a quotation mark opens
            symbol,price~A,"1                    | :2: a quotation mark opens
            symbol,price~A,"                     | :2: a quotation mark opens
            symbol,price~"A"x,1                  | :2: a quoted cell has text after
            symbol,price,note~A,1,"x~B,2,y"      | :2: a quoted cell runs on
            symbol,price,size~A,1.25,9~B,1.2     | :3: the file stops in the middle
            symbol,price~A,                      | :2: price is empty
            symbol,price~A,1\033[2J              | price "1\\u001b[2J"
            """)
    void refusesLayouts(String file, String message) {
        assertThatThrownBy(() -> Samples.read(file, "symbol", "price"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void goesOnAfterAMalformedRowAndStopsAfterAFatalOne(@TempDir Path dir) throws IOException {
        try (CsvTable table = open(dir, "symbol,price~A,1,5~B,2~\"C,3~D,4~")) {
            assertThatThrownBy(table::next).hasMessageContaining(":2:");
            assertThat(table.next()).isTrue();
            assertThat(table.problem("cause", "remedy")).hasMessageEndingWith(":3: cause; remedy");
            assertThatThrownBy(table::next).hasMessageContaining(":4:");
            assertThat(table.next()).isFalse();
        }
    }

    @Test
    void findsColumnsHoweverTheyAreSpaced(@TempDir Path dir) throws IOException {
        try (CsvTable table = open(dir, "Basket, July~Symbol;Free  Float;cap-factor;LastTrade~A;15%~")) {
            table.next();

            assertThat(table.header()).containsExactly("symbol", "free_float", "cap_factor", "lasttrade");
            assertThat(table.column("last_trade").isPresent()).isTrue();
            assertThat(table.hasPercentSign(table.column("free_float"))).isTrue();
            assertThat(table.optionalDecimal(table.column("cap_factor"))).isNull();
        }
    }

    @Test
    void anAbsentColumnIsEmpty(@TempDir Path dir) throws IOException {
        try (CsvTable table = open(dir, "symbol~A")) {
            Column absent = table.column("other");
            table.next();

            assertThat(absent.isPresent()).isFalse();
            assertThat(table.text(absent)).isEmpty();
            assertThat(table.optionalDate(absent)).isNull();
            assertThat(table.optionalFlag(absent)).isNull();
            assertThatThrownBy(() -> table.decimal(absent)).hasMessageContaining("needs a column \"other\"");
        }
    }

    @Test
    void aNameReadsTheSameHoweverItWasTyped() {
        assertThat(Samples.read("symbol~\uFF21\u00A0B~C\u0327", "symbol")).isEqualTo("A B \u00C7");
    }

    @Test
    void aNameWithAControlCharacterIsRefused(@TempDir Path dir) throws IOException {
        try (CsvTable table = open(dir, "symbol,price~\033[32mA,1")) {
            table.next();

            assertThatThrownBy(() -> table.requiredText(table.column("symbol")))
                    .hasMessageContaining("control character");
        }
    }

    @Test
    void readsFlags() {
        assertThat(Samples.read("flag~TRUE~no~1~FALSO", "flag")).isEqualTo("true false true false");
        assertThatThrownBy(() -> Samples.read("flag~maybe", "flag")).hasMessageContaining("true or false");
    }

    @Test
    void progressGrowsToOne(@TempDir Path dir) throws IOException {
        List<Double> progress = new ArrayList<>();
        try (CsvTable table = open(dir, "symbol,price~" + "ABCDEF,1.25~".repeat(20_000))) {
            while (table.next()) {
                progress.add(table.progress());
            }
        }
        assertThat(progress).isSorted().endsWith(1.0);
        assertThat(progress.get(10_000)).isBetween(0.45, 0.6);
    }

    @Property(seed = "3", tries = 1500)
    void damagedFilesGiveOnlyBadInput(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] content = Samples.bytes("Title~date;time;price;flag~03/04/2025;2025-07-02T10:00:00.5-03:00;1.234;yes~"
                + "2 Jul 25;7/14/25 1:05 PM;\"(1.234,5e3%)\";0~20250702;1751450400;2,5;n~");
        byte[] likely = Samples.bytes("\"\";,.~\r09-+eE:/ %");
        content = random.nextInt(8) == 0 ? Samples.gzip(content) : content;
        for (int edits = 1 + random.nextInt(8); edits > 0; edits--) {
            content[random.nextInt(content.length)] =
                    random.nextInt(8) == 0 ? (byte) random.nextInt() : likely[random.nextInt(likely.length)];
        }
        int length = random.nextInt(4) == 0 ? random.nextInt(content.length) : content.length;

        List<String> problems = Samples.withFile(Arrays.copyOf(content, length), CsvTableTest::problems);

        assertThat(problems)
                .allSatisfy(
                        message -> assertThat(message).contains(".csv", "; ").doesNotContainPattern("\\p{Cntrl}"));
    }

    private static List<String> problems(Path file) {
        List<String> problems = new ArrayList<>();
        try (CsvTable table = CsvTable.open(file, FileConventions.NONE)) {
            boolean[] more = {true};
            for (int rows = 0; more[0]; rows++) {
                assertThat(rows).isLessThan(100);
                attempt(() -> more[0] = table.next(), problems);
                for (String name : List.of("date", "time", "price", "flag")) {
                    attempt(() -> Samples.value(table, table.column(name)), problems);
                }
            }
        } catch (BadInputException e) {
            problems.add(e.getMessage());
        }
        return problems;
    }

    private static void attempt(Runnable step, List<String> problems) {
        try {
            step.run();
        } catch (BadInputException e) {
            problems.add(e.getMessage());
        }
    }

    private static CsvTable open(Path dir, String text) throws IOException {
        return CsvTable.open(Files.write(dir.resolve("a.csv"), Samples.bytes(text)), FileConventions.NONE);
    }
}
