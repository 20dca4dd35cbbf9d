package io.levelwire.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.file.csv.Workbooks;
import io.levelwire.gateway.file.folder.FolderFiles;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The B3 files written here are simulated, in B3's layouts. */
class ImportTest {
    @TempDir
    Path scratch;

    private Path folder;

    @BeforeEach
    void nameFolder() {
        folder = scratch.resolve("folder");
    }

    @Test
    void reproducesThePublishedIbovespa() {
        add(Places.shared("data/b3/IBOVDia_07-07-25.csv")).lines();
        add(Places.shared("data/b3/closes-2025-07.csv")).lines();
        assertThat(Outcome.of("calc", folder).lines()).last().asString().startsWith("2025-07-07,IBOV,139489.70,");
    }

    @Test
    void readsARealCotahist() {
        assertThat(add(Places.shared("data/b3/COTAHIST_D08112024.ZIP")).err()).contains("1,341 closes");
        assertThat(Places.read(folder.resolve("closes-b3-2024-11-08.csv"))).contains("2024-11-08,CMIG4,11.29\n");
    }

    @Test
    void aLaterPortfolioPricesItsOwnDayAndIsComparedWithOurs() {
        add(portfolio("07/07/25", 1000, 2000, "50,00000000")).lines();
        add(file(
                        "prices.csv",
                        "date,symbol,price\n2025-07-07,AAAA3,10\n2025-07-07,BBBB4,20\n2025-07-08,AAAA3,11\n2025-07-08,BBBB4,20\n"))
                .lines();

        // 50 × (2,000 × 10 + 2,000 × 20) / 50,000 = 60.
        assertThat(add(portfolio("08/07/25", 2000, 2000, "60,06006006")).err())
                .contains("ours 60.00000000", "-10.0000 basis points");
        assertThat(levels()).containsExactly("1000.00", "1033.33");
    }

    @Test
    void aSplitThatAPortfolioIncludesIsNotAppliedTwice() {
        add(portfolio("07/07/25", 1000, 2000, "50,00000000")).lines();
        add(file(
                        "prices.csv",
                        "date,symbol,price\n2025-07-07,AAAA3,10\n2025-07-07,BBBB4,20\n2025-07-08,AAAA3,5.5\n2025-07-08,BBBB4,20\n"))
                .lines();
        add(file("events.csv", "date,symbol,type,held,new\n2025-07-08,AAAA3,split,1,2\n"))
                .lines();

        assertThat(add(portfolio("08/07/25", 2000, 2000, "50,00000000")).err()).contains("+0.0000 basis points");
        assertThat(levels()).containsExactly("1000.00", "1020.00");
    }

    @Test
    void aSplitForAnotherBasketLeavesAPortfolioAsItIs() {
        add(portfolio("07/07/25", 1000, 2000, "50,00000000")).lines();
        add(file(
                        "prices.csv",
                        "date,symbol,price\n2025-07-07,AAAA3,10\n2025-07-07,BBBB4,20\n2025-07-08,AAAA3,11\n2025-07-08,BBBB4,20\n"))
                .lines();
        assertThat(add(file(
                                "events.csv",
                                "date,symbol,type,held,new,basket\n2025-07-07,AAAA3,split,1,2,OTHER\n2025-07-08,AAAA3,split,1,2,OTHER\n"))
                        .err())
                .doesNotContain("import it again");

        add(portfolio("08/07/25", 1000, 2000, "50,00000000")).lines();

        assertThat(levels()).containsExactly("1000.00", "1020.00");
    }

    @Test
    void aSplitThatComesAfterItsDaysPortfolioAsksForThatAgain() {
        add(portfolio("07/07/25", 1000, 2000, "50,0")).lines();
        String header = "date,symbol,type,held,new\n";

        assertThat(add(file("a.csv", header + "2025-07-08,AAAA3,split,1,2\n2025-07-07,CCCC3,split,1,2\n"))
                        .err())
                .isEmpty();
        assertThat(add(file("b.csv", header + "2025-07-07,AAAA3,split,1,2\n")).err())
                .contains("TEST for 2025-07-07", "import it again");
    }

    @Test
    void anArchiveIsTakenWithOneCotahistAndRefusedWithTwo() throws IOException {
        assertThat(add(zip(cotahist(), cotahist())).refusal()).contains("several COTAHIST files");
        assertThat(add(zip(cotahist(), "A note.")).err()).contains("2 closes");
    }

    @Test
    void aPortfolioIsKnownBelowASpreadsheetsFirstLines() {
        String text = Places.read(portfolio("07/07/25", 1000, 2000, "50,0"));
        assertThat(add(file("saved.csv", "sep=;\n;;;;\n" + text)).err()).contains("TEST on 2025-07-07: 2 constituents");
    }

    @Test
    void aTitleIsReadInTheFoldersEncoding() throws IOException {
        add(portfolio("07/07/25", 1000, 2000, "50,0")).lines();
        Path definitions = folder.resolve("indices.toml");
        Places.write(definitions, "encoding = \"windows-1251\"\n" + Places.read(definitions));
        byte[] bytes = "Котировки\ndate,symbol,price\n2025-07-07,AAAA3,10\n2025-07-07,BBBB4,20\n"
                .getBytes(Charset.forName("windows-1251"));

        add(Files.write(scratch.resolve("closes.csv"), bytes)).lines();

        assertThat(levels()).containsExactly("1000.00");
    }

    @Test
    void cotahistMindsTheQuotationFactorAndTheMarket() {
        add(file("quotes.txt", cotahist())).lines();
        assertThat(folder.resolve("closes-b3-2025-07-07.csv"))
                .hasContent("date,symbol,price\n2025-07-07,AAAA3,12.34\n2025-07-07,BBBB4,0.0055");
        assertThat(Places.read(folder.resolve("volumes-b3-2025-07-07.csv"))).contains("2025-07-07,AAAA3,9876.54,800\n");
    }

    @Test
    void importingTwiceChangesNothing() throws IOException {
        List<Path> files =
                new ArrayList<>(List.of(portfolio("07/07/25", 1000, 2000, "50,0"), file("quotes.txt", cotahist())));
        try (Stream<Path> example = Files.list(Places.example("first"))) {
            example.sorted().forEach(files::add);
        }
        files.forEach(file -> add(file).lines());
        Map<Path, String> before = contents();

        files.forEach(file -> assertThat(add(file).out()).contains("nothing changed"));

        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void anActionIsNeverAddedTwice() {
        add(file("a.csv", "date,symbol,type,amount\n2025-07-08,AAAA3,dividend,0.5\n"))
                .lines();
        String again = "Date;Symbol;Type;Amount\n2025-07-08;aaaa3;Dividend;0,50\n";
        assertThat(add(file("b.csv", again)).out()).contains("nothing changed");
        assertThat(add(file("c.csv", again + "2025-07-09;BBBB4;dividend;1\n")).refusal())
                .contains("c.csv:2: this action is already in");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,symbol,price~2025-07-07,AAAA3,12.35 | has another close
            date,symbol,price~2025-07-08,AAAA3,much  | bad.csv:2
            date,symbol,worth~2025-07-08,AAAA3,12    | whose columns tell its kind
            time,symbol,last~noon,AAAA3,12           | bad.csv:2
            TEST - Carteira do Dia 04/07/25~Código;Qtde. Teórica~AAAA3;5~Quantidade Teórica Total;5~Redutor;1,5 | before TEST's base date
            TEST - Carteira do Dia 08/07/25~Código;Qtde. Teórica~AAAA3;5~Quantidade Teórica Total;6~Redutor;1,5 | sum to 5
            TEST - Carteira do Dia 08/07/25~Código;Qtde. Teórica~AAAA3;5 | without its total
            MORE - Carteira do Dia 12/07/25~Código;Qtde. Teórica~AAAA3;5~Quantidade Teórica Total;5~Redutor;1,5 | no business day
            TEST - Carteira do Dia 07/07/25~Código;Qtde. Teórica~AAAA3;5~Quantidade Teórica Total;5~Redutor;1,5 | starts on that day with 50
            00COTAHIST.2025BOVESPA 20250707          | without its trailer
            """)
    void aFailedImportLeavesTheFolderAsItWas(String text, String message) throws IOException {
        add(portfolio("07/07/25", 1000, 2000, "50,0")).lines();
        add(file("quotes.txt", cotahist())).lines();
        Map<Path, String> before = contents();

        assertThat(add(file("bad.csv", text.replace('~', '\n') + "\n")).refusal())
                .contains(message)
                .doesNotContain("levelwire-");

        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void damagedDownloadsAreTakenOrRefusedButNeverCrash() throws IOException {
        Random random = Seeds.random();
        List<byte[]> sound =
                List.of(cotahist().getBytes(UTF_8), Files.readAllBytes(portfolio("07/07/25", 1000, 2000, "50,0")));
        for (int trial = 0; trial < 200; trial++) {
            byte[] bytes = sound.get(trial % 2).clone();
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
            int length = trial % 5 == 0 ? random.nextInt(bytes.length) : bytes.length;
            folder = scratch.resolve("trial-" + trial);

            Outcome outcome = add(Files.write(scratch.resolve("download"), Arrays.copyOf(bytes, length)));

            assertThat(outcome.code()).as(outcome.err()).isEqualTo(Files.exists(folder) ? 0 : 2);
        }
    }

    private Outcome add(Path file) {
        return Outcome.of("import", file, "--into", folder);
    }

    @Test
    void aWorkbookOrArchiveIsAddedUnderANameThatNoCsvFileHides() throws IOException {
        add(file("closes.csv", "date,symbol,price\n2025-06-02,A,1\n")).lines();
        add(Files.write(
                        scratch.resolve("closes.xlsx"),
                        new Workbooks()
                                .sheet("S", "date|symbol|price~45811@14|A|2@General")
                                .bytes()))
                .lines();
        add(zip("date,symbol,price\n2025-06-04,A,3\n")).lines();

        assertThat(new FolderFiles(folder).of("closes"))
                .map(path -> path.getFileName().toString())
                .containsExactly("closes-2.xlsx", "closes-quotes.zip", "closes.csv");
    }

    private Stream<String> levels() {
        return Outcome.of("calc", folder).lines().stream().skip(1).map(line -> line.split(",", -1)[2]);
    }

    private Path file(String name, String text) {
        Places.write(scratch.resolve(name), text);
        return scratch.resolve(name);
    }

    private Path zip(String... texts) throws IOException {
        Path file = scratch.resolve("quotes.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (int i = 0; i < texts.length; i++) {
                zip.putNextEntry(new ZipEntry(i + ".txt"));
                zip.write(texts[i].getBytes(UTF_8));
            }
        }
        return file;
    }

    private Path portfolio(String date, int first, int second, String divisor) {
        return file("portfolio.csv", String.format(Locale.GERMANY, """
                TEST - Carteira do Dia %s
                Código;Ação;Tipo;Qtde. Teórica;Part. (%%)
                AAAA3;ALFA;ON;%,d;20,000;
                BBBB4;BETA;PN;%,d;80,000;
                Quantidade Teórica Total;;;%,d;100,000
                Redutor;;;%s
                """, date, first, second, first + second, divisor));
    }

    private static String cotahist() {
        return "00COTAHIST.2025BOVESPA 20250707\r\n" + quote("AAAA3", 10, 1234, 1) + quote("AAAA3F", 20, 1230, 1)
                + quote("BBBB4", 10, 550, 1000) + "99COTAHIST.2025BOVESPA 2025070700000000005\r\n";
    }

    private static String quote(String symbol, int market, int cents, int factor) {
        return String.format(
                Locale.ROOT,
                "012025070702%-12s%03d%25sR$  %052d%013d%031d%018d%018d%022d%07d%28s\r\n",
                symbol,
                market,
                "",
                0,
                cents,
                0,
                800,
                987_654,
                0,
                factor,
                "");
    }

    private Map<Path, String> contents() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.collect(Collectors.toMap(file -> file, Places::read));
        }
    }
}
