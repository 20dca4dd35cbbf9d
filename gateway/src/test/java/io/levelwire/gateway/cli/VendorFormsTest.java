package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Columns, currencies and countries as vendors name them. */
class VendorFormsTest {
    private TwoShareFolder folder;

    @BeforeEach
    void writeFolder(@TempDir Path scratch) {
        folder = TwoShareFolder.in(scratch);
    }

    @Test
    void readsTheUsualNamesOfColumns() {
        folder.keys("return = 'net'", "withholding = { GB = 0.5 }")
                .file(
                        "compositions.csv",
                        "Effective Date,Index,Ticker,Number of Shares,Free Float Factor,Capping Factor",
                        "2025-06-02,X,AAA,1000,0.5,0.25",
                        "2025-06-02,X,BBB,750,1,1")
                .file("instruments.csv", "Ticker,CCY,Country Code", "AAA,GBP,GB")
                .file("actions.csv", "Ex-Date,Ticker,Action Type,Gross Amount", "2025-06-03,AAA,dividend,20")
                .file(
                        "closes.csv",
                        "Trade Date,Ticker,Close",
                        "2025-06-02,AAA,100",
                        "2025-06-02,BBB,100",
                        "2025-06-02,GBP/USD,2",
                        "2025-06-03,AAA,99",
                        "2025-06-03,BBB,110",
                        "2025-06-03,GBP/USD,2");

        assertThat(folder.level()).isEqualTo("1100.00");
        assertThat(folder.warnings()).isEmpty();
    }

    @Test
    void aColumnsOwnNameOutranksASynonym() {
        folder.file(
                        "compositions.csv",
                        "date,basket,Ticker,symbol,Quantity,weight",
                        "2025-06-02,X,A,AAA,1,0.75",
                        "2025-06-02,X,B,BBB,1,0.25")
                .closeOfAaa("110");

        assertThat(folder.level()).isEqualTo("1075.00");
    }

    @Test
    void aTicksPriceIsItsLast() {
        folder.keys("interval = 'tick'").file("ticks.csv", "Timestamp,Ticker,Price", "2025-06-03T12:00:00Z,AAA,110");

        assertThat(Outcome.of("calc", folder.directory(), "--intraday").lines().get(1))
                .contains(",X,1050.00,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Trade Date,Ticker,Close     | 2025-06-04,AAA,1                      | closes
            date,symbol,price,timestamp | 2025-06-04,AAA,1,2025-06-04T22:00:00Z | closes
            Timestamp,Ticker,Price      | 2025-06-03T12:00:00Z,AAA,1            | ticks
            """)
    void anImportTellsAFilesKindByThem(String header, String row, String kind, @TempDir Path downloads) {
        new TwoShareFolder(downloads).file("vendor.csv", header, row);

        Outcome.of("import", downloads.resolve("vendor.csv"), "--into", folder.directory())
                .lines();

        assertThat(folder.directory().resolve(kind + "-vendor.csv")).exists();
    }

    @ParameterizedTest
    @CsvSource({
        "GBp, GBP/USD, 100, 1050.00", "GBX, GBP/USD, 100, 1050.00", "GBp, GBp/USD, 1, 1050.00",
                "GBP, GBP/USD, 100, 1099.01",
        "gbp, GBP/USD, 100, 1099.01", "ZAc, ZAR/USD, 100, 1050.00", "ZAC, USD/ZAR, 0.01, 1050.00",
                "ILA, ILS/USD, 100, 1050.00"
    })
    void aMinorCurrencyIsAHundredth(String currency, String pair, String rate, String level) {
        folder.closeOfAaa("110")
                .file("instruments.csv", "symbol,currency", "AAA," + currency)
                .file("closes-fx.csv", "date,symbol,price", "2025-06-02," + pair + "," + rate);

        assertThat(folder.level()).isEqualTo(level);
    }

    @ParameterizedTest
    @CsvSource({"USA, US", "United States, US", "us, USA", "GBR, United Kingdom"})
    void aCountryPaysItsTaxHoweverItIsWritten(String country, String key) {
        folder.keys("return = 'net'", "withholding = { '" + key + "' = 0.30 }")
                .closeOfAaa("93")
                .file("instruments.csv", "symbol,country", "AAA," + country)
                .file("actions.csv", "date,symbol,type,amount", "2025-06-03,AAA,dividend,10");

        assertThat(folder.level()).isEqualTo("1000.00");
        assertThat(folder.warnings()).isEmpty();
    }

    @Test
    void aNameThatIsNoCountryIsAnError() {
        folder.file("instruments.csv", "symbol,country", "AAA,Germani");

        assertThat(Outcome.of("check", folder.directory()).refusal())
                .contains("instruments.csv:2", "did you mean Germany?");
    }
}
