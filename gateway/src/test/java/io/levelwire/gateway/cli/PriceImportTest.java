package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.file.csv.Workbooks;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The prices here are simulated, in the providers' layouts. */
class PriceImportTest {
    private static final String TWO_DAYS = "date,symbol,price\n2025-06-02,AAA,100.5\n2025-06-04,AAA,1102.25\n";

    @TempDir
    Path scratch;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '\'', textBlock = """
            AAA.csv               | Date,Open,Close,Adj Close~2025-06-02,9,100.5,91~2025-06-03,null,null,null~2025-06-05,N/A,N/A,N/A~2025-06-04,9,1102.25,97 | unadjusted
            aaa_us_d (1).csv      | Date,Open,Close,Volume~2025-06-02,9,100.5,7~2025-06-04,9,1102.25,7                   | unadjusted
            aaa_us_d.csv          | Data,Otwarcie,Zamkniecie~1962-01-02,1,1~2025-06-02,9,100.5~2025-06-04,9,1102.25       | before 1970
            bulk.txt              | <TICKER>,<DATE>,<TIME>,<CLOSE>~AAA.US,20250602,000000,100.5~AAA.US,20250604,000000,1102.25 | 2 closes
            AAA history.csv       | Date,Close/Last,Volume~06/04/2025,"$1,102.25",7~06/02/2025,$100.5,7                   | unadjusted
            fredgraph.csv         | observation_date,AAA~2025-06-02,100.5~2025-06-03,.~2025-06-04,1102.25~2025-06-05,     | is empty
            AAA.csv               | Prices of AAA~~Date;Adj Close~2025-06-02;100,5~2025-06-04;1.102,25                    | only an adjusted
            x.csv                 | Price,Adj Close,Close~Ticker,AAA,AAA~Date,,~2025-06-02,9,100.5~2025-06-04,9,1102.25   | unadjusted
            x.csv                 | Ticker,AAA,AAA~Price,Open,Close~Date,,~2025-06-02,9,100.5~2025-06-04,9,1102.25        | auto_adjust
            AAA.csv               | Date,Close,Stock Splits~2025-06-02 00:00:00-04:00,100.5,0~2025-06-04 00:00:00-04:00,1102.25,0 | auto_adjust
            AAA.csv               | Date,Close (adjusted),Close~2025-06-02,9,100.5~2025-06-04,9,1102.25                   | unadjusted
            AAA.csv               | Date,Close~2025-06-02 16:00:00,100.5~2025-06-04 13:15:00,1102.25                      | which is dropped
            AAA.csv               | ,Open,Close~2025-06-02,9,100.5~2025-06-04,9,1102.25                                   | unadjusted
            x.csv                 | ,AAA,Notes~2025-06-02,100.5,a~2025-06-04,1102.25,b                                    | 2 closes
            AAA.csv               | Datum;Hoch;Schluss~2025-06-02;9;100,5~2025-06-04;9;1.102,25                           | Schluss
            AAA.csv               | Data,\u00DAltimo,Abertura~2025-06-02,100.5,9~2025-06-04,1102.25,9                     | 2 closes
            """)
    void readsEachLayout(String name, String text, String remark) {
        Outcome outcome = add(file(name, text));
        assertThat(outcome.lines()).hasSize(1);
        assertThat(outcome.err()).contains(remark);
        assertThat(closes("AAA")).isEqualTo(TWO_DAYS);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            download.csv | Date,Close~2025-06-02,1              | import it alone with --symbol
            AAA.csv      | Date,Dividends~2025-06-02,1          | neither a price history
            AAA.csv      | Date,Close~06/02/2025,1              | date_order
            AAA.csv      | Date,Close~2025-06-02,1~2025-06-02,2 | AAA.csv:3: AAA has another close
            AAA.csv      | Date,Close~2025-06-02,abc            | AAA.csv:2: Close "abc" is not a number
            AAA.csv      | Date,Close~2025-06-02,null           | it has no close
            wide.csv     | Date,AAA,aaa~2025-06-02,1,2          | two columns
            AAA.csv      | Date,Close (BBB),Close (AAA)~2025-06-02,1,2 | two columns could be the close
            AAA.csv      | Date,Close~2025-06-01T22:00:00Z,1    | has a time of day
            AAA.csv      | Date,Close~2025-06-02 10:00,1~2025-06-02 10:01,2 | AAA has another close
            """)
    void oneBadFileStopsThemAll(String name, String text, String cause) {
        assertThat(add(file("BBB.csv", "Date,Close~2025-06-02,1"), file(name, text))
                        .refusal())
                .contains(cause);
        assertThat(folder()).doesNotExist();
    }

    @Test
    void takesAWideTableWholeOrOneColumnOfIt() {
        Path wide = file(
                "wide.csv",
                "Date,7203.T,AAA,NAV,SPX Index,Remarks~2025-06-02,null,100.5,1,2,checked~2025-06-04,5,1102.25,1,2,~Source: simulated");
        assertThat(add(wide, "--symbol", "AAB").refusal()).contains("did you mean AAA");
        assertThat(add(wide, "--symbol", "aaa").lines()).hasSize(1);
        assertThat(closes("AAA")).isEqualTo(TWO_DAYS);
        assertThat(add(wide).lines()).hasSize(3);
        assertThat(closes("7203.T")).isEqualTo("date,symbol,price\n2025-06-04,7203.T,5\n");
    }

    @Test
    void aLaterDownloadExtendsAndCorrectsTheEarlier() {
        Path first = file("a.csv", "Date,Close~2025-06-02,100.5~2025-06-03,101");
        add(first, "--symbol", "AAA").lines();
        assertThat(add(first, "--symbol", "AAA").lines())
                .containsExactly("The folder has this already; nothing changed.");
        assertThat(add(file("AAA.csv", "Date,Close~2025-06-03,102~2025-06-04,103"))
                        .err())
                .contains("that of 2025-06-03, from 101 to 102");
        assertThat(closes("AAA")).endsWith("2025-06-02,AAA,100.5\n2025-06-03,AAA,102\n2025-06-04,AAA,103\n");
    }

    @Test
    void leavesAUsersFileOfTheSameNameAlone() throws IOException {
        Places.write(
                Files.createDirectories(folder()).resolve("closes-AAA.csv"), "date,symbol,price\n2025-06-02,BBB,1\n");
        assertThat(add(file("AAA.csv", "Date,Close~2025-06-02,1")).refusal()).contains("rename it");
        assertThat(closes("AAA")).contains("BBB");
    }

    @Test
    void leadsFromTheStarterToItsLevels() {
        assertThat(Outcome.of("init", folder()).err()).contains("Next:", "levelwire import");
        assertThat(Outcome.of("check", folder()).refusal())
                .contains("basket MINE has no composition", "there are no closes");
        assertThat(add(
                                file("AAA.csv", "Date,Close~2025-05-30,9~2025-06-02,10~2025-06-03,11"),
                                file("BBB.csv", "Date,Close~2025-06-02,20~2025-06-03,19"))
                        .err())
                .contains("such as 2025-06-02,MINE,AAA,0.5");
        Places.write(
                folder().resolve("compositions.csv"),
                "date,basket,symbol,weight\n2025-06-02,MINE,AAA,0.5\n2025-06-02,MINE,BBB,0.5\n");
        assertThat(Outcome.of("calc", folder()).refusal()).contains("set base_date to 2025-06-02");
        Path toml = folder().resolve("indices.toml");
        Places.write(toml, Places.read(toml).replace("2000-01-03", "2025-06-02"));
        Places.write(folder().resolve("actions.csv"), "date,symbol,type,amount\n2025-06-03,BBB,dividend,1\n");
        Outcome calc = Outcome.of("calc", folder());
        assertThat(calc.err()).isEmpty();
        // 500 × 11 / 10 + 500 × 19 / 20, and that over 1 − 0.5 × 0.7 / 20.
        assertThat(calc.out()).contains("2025-06-03,MINE,1025.00,", "2025-06-03,MINE-NET,1043.26,");

        String definitions = Places.read(toml);
        Places.write(toml, definitions.replace("return = \"net\"", "return = \"total\""));
        assertThat(Outcome.of("check", folder()).refusal()).contains("\"gross\" to reinvest dividends in full");
        Places.write(toml, definitions + "[[index]]\nid = \"TR\"\ntype = \"total-return\"\nunderlying = \"mine\"\n");
        assertThat(Outcome.of("check", folder()).refusal()).contains("adds interest to MINE, not dividends");
    }

    @Test
    void readsTheClosesOnlyWhenItAddsSome() {
        assertThat(add(file("mine.csv", "date,symbol,price~2025-06-02,AAA,null~2025-06-03,AAA,1"))
                        .err())
                .containsOnlyOnce("mine.csv:2: the price of AAA");
        assertThat(add(file("BBB.csv", "Date,Close~2025-06-02,1")).err()).doesNotContain("warning");
        Places.write(folder().resolve("closes.csv"), "date,symbol,price\n2025-06-02,AAA,abc\n");
        assertThat(add(file("events.csv", "date,symbol,type,amount~2025-06-03,AAA,dividend,1"))
                        .lines())
                .hasSize(1);
        assertThat(add(file("CCC.csv", "Date,Close~2025-06-02,1")).refusal()).contains("closes.csv:2");
    }

    @Test
    void readsAWorkbookAndAnArchive() throws IOException {
        add(
                        Files.write(
                                scratch.resolve("AAA.xlsx"),
                                new Workbooks()
                                        .sheet("one", "Date|Close~45810@14|100.5@General~45811@14|#N/A")
                                        .bytes()),
                        Files.write(
                                scratch.resolve("AAA.zip"), Workbooks.zip("a.csv", "Date,Close\n2025-06-04,1102.25\n")))
                .lines();
        assertThat(closes("AAA")).isEqualTo(TWO_DAYS);
    }

    @Test
    void aSymbolsOwnColumnComesBeforeATotalButNotBeforeAClose() {
        add(file("x.csv", "Date,AAA,BBB,Value~2025-06-02,100.5,1,7~2025-06-04,1102.25,1,7"), "--symbol", "AAA")
                .lines();
        assertThat(closes("AAA")).isEqualTo(TWO_DAYS);
        add(file("x.csv", "Date,High,Low,Value~2025-06-02,3,1,2"), "--symbol", "LOW")
                .lines();
        assertThat(closes("LOW")).endsWith("LOW,2\n");
    }

    @Test
    void namesAnOnlyColumnThatIsNotTheSymbols() {
        assertThat(add(file("x.csv", "Date,Open~2025-06-02,1"), "--symbol", "AAA")
                        .err())
                .contains("from the column \"Open\"");
    }

    @Test
    void aDividendAmongTheDaysIsNoMissingClose() {
        String text = "Date,Open,Close~2025-06-04,9,1102.25~2025-06-02,0.26 Dividend,~2025-06-02,9,100.5";
        assertThat(add(file("AAA.csv", text)).err()).doesNotContain("warning");
        assertThat(closes("AAA")).isEqualTo(TWO_DAYS);
    }

    @Test
    void takesTheSymbolFromTheFileInAnArchive() throws IOException {
        byte[] zip = Workbooks.zip("daily/AAA.csv", "Date,Close\n2025-06-02,100.5\n2025-06-04,1102.25\n");
        add(Files.write(scratch.resolve("saved.zip"), zip)).lines();
        assertThat(closes("AAA")).isEqualTo(TWO_DAYS);
    }

    private Outcome add(Object... arguments) {
        return Outcome.of(Stream.concat(Stream.of("import", "--into", folder()), Stream.of(arguments))
                .toArray());
    }

    private Path folder() {
        return scratch.resolve("mine");
    }

    private String closes(String symbol) {
        return Places.read(folder().resolve("closes-" + symbol + ".csv"));
    }

    private Path file(String name, String lines) {
        Path file = scratch.resolve(name);
        Places.write(file, lines.replace('~', '\n') + "\n");
        return file;
    }
}
