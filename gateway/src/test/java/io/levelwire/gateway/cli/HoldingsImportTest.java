package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.file.csv.Workbooks;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The funds here are simulated, in the issuers' layouts. */
class HoldingsImportTest {
    private static final String TITLE = "As of 2025-06-02~";

    @TempDir
    Path scratch;

    @ParameterizedTest
    @ValueSource(strings = {"""
                Alder Fund
                Inception Date,"May 15, 2000"
                Fund Holdings as of,"Jun 02, 2025"
                Shares Outstanding,"1,000.00"

                Ticker,Name,Asset Class,Weight (%),Quantity,Accrual Date
                "AAA","ALDER","Equity","59.94","6,000.00","-"
                "CASH","CASHEW BANK","Equity","39.96","4,000.00","-"
                "XMM","LIQUID","Money Market","0.10","100.00","-"
                "ESM5","S&P","Futures","0.00","2.00","-"

                "A notice, which runs
                over two lines."\s""", """
                Ticker Symbol:,FUND
                Holdings:,As of 02-Jun-2025
                Name,Ticker,Weight,Shares Held
                ALDER,AAA,59.9,6000
                CASHEW BANK,CASH,#DIV/0!,4000
                US DOLLAR,-,0.1,512.5
                SOME GOV MONEY MARKET,GOV,0.1,77
                TECHNOLOGY SEP25,IXU5,0,3
                Past results do not tell, alas, what will come, or when, or why.""", """
                Equity,as of 06/02/2025
                ,HOLDINGS,TICKER,% OF FUNDS*,SHARES
                ,Alder,AAA,99.99%,"6,000"
                ,Cashew Bank,CASH,<0.01%,"4,000"

                Short-term reserves
                ,HOLDINGS,FACE AMOUNT,% OF FUNDS*
                ,Paper,12,0.01%
                """, """
                Fund Ticker,Holding Ticker,Shares/Par Value,Weight,Name,Date
                FUND,AAA ,"5,000",50.25,Alder,06/02/2025
                FUND,AAA ,"1,000",10.25,Alder,06/02/2025
                FUND,CASH ,"4,000",39.4,Cashew Bank,06/02/2025
                FUND,AGOXX,10,0.1,Premier Portfolio,06/02/2025
                """, """
                date,fund,company,ticker,cusip,shares,weight (%)
                06/02/2025,FUND,ALDER,AAA,1,"6,000",60.00%
                06/02/2025,FUND,CASHEW BANK,CASH,2,"4,000",39.90%
                06/02/2025,FUND,TREASURY TRUST,,3,10,0.10%
                "Holdings are subject to change."
                """, """
                Ticker;Company;Share/ Par
                AAA;Alder;6000
                CASH;Cashew Bank;4000
                # as of 2025-06-02
                """})
    void readsEachLayout(String text) {
        add(text).lines();
        assertThat(composition())
                .containsExactly("2025-06-02,X,AAA,2025-06-02,6000,1,1", "2025-06-02,X,CASH,2025-06-02,4000,1,1");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            USD,  United States Dollar,       false
            KRW,  KOREAN WON,                 false
            CHF,  Swiss Francs,               false
            EUR,  EURO CURRENCY,              false
            PDV,  USD Pending Dividends,      false
            MGN,  FUTURES USD MARGIN BALANCE, false
            GCM,  Birch Govt Cash Man,        false
            CASH, Cash USD Balance,           false
            ALL,  Allwood,                    true
            TOT,  Total,                      true
            BCC,  Birch Cash & Carry,         true
            """)
    void tellsCashFromCompaniesWithoutAnAssetClass(String ticker, String name, boolean isKept) {
        add(TITLE + "Ticker,Name,Shares~AAA,Alder,1~" + ticker + "," + name + ",2~")
                .lines();
        assertThat(composition()).hasSize(isKept ? 2 : 1);
    }

    @Test
    void takesTheDateOfTheHoldingsBeforeThatOfThePrices() {
        add("Prices as of 2025-06-03~Holdings as of 2025-06-02~Ticker,Shares~AAA,1~")
                .lines();
        assertThat(composition()).containsExactly("2025-06-02,X,AAA,2025-06-02,1,1,1");
    }

    @Test
    void takesACountOfSharesBeforeAPercentageOfThem() {
        add(TITLE + "Ticker,Shares (%),Shares~AAA,60,7~").lines();
        assertThat(composition()).containsExactly("2025-06-02,X,AAA,2025-06-02,7,1,1");
    }

    @Test
    void scalesWeightsToTheWholeBasket() {
        assertThat(add(TITLE + "Symbol,% of Net Assets~AAA,30~BBB,20~CCC,0~USD,1~")
                        .err())
                .contains("by weight", "50.0% of the fund", "CCC is left out", "totals: USD");
        assertThat(composition()).containsExactly("2025-06-02,X,AAA,2025-06-02,0.6", "2025-06-02,X,BBB,2025-06-02,0.4");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Ticker,Shares~AAA,1~                                     | give --date
            As of 06/02/2025~Ticker,Shares~AAA,1~                    | can mean 2025-02-06 or 2025-06-02
            As of 2025-06-02~Ticker,Name~AAA,Alder~                  | no header with a ticker
            As of 2025-06-02~Ticker,Shares~AAA,many~                 | fund.csv:3: Shares "many" is not a number
            As of 2025-06-02~Ticker,Shares~AAA,1~BBB,~               | fund.csv:4: BBB has no shares
            As of 2025-06-02~Ticker,Shares~AAA,1~BBB A LN,n/a~       | BBB A LN has no shares
            As of 2025-06-02~Ticker,Weight (Index),Weight (Fund)~AAA,1,2~ | two columns could be the weight
            As of 2025-06-02~Ticker,Weight~AAA,99.5%~BBB,0.5~        | fund.csv:4: some weights have a percent sign
            As of 2025-06-02~Ticker,Name,Shares~AAA,A,1~BBB,B        | stops in the middle of a row
            As of 2025-06-02~Ticker,Name,Shares~AAA,A,1~AAA,Other,2~ | also the ticker of line 3
            Fund,Date,Ticker,Name,Shares~F,2025-06-02,AAA,A,1~G,2025-06-02,AAA,A,1~ | another fund
            """)
    void refusesWhatItCannotSettle(String text, String cause) {
        assertThat(add(text).refusal()).contains(cause);
        assertThat(scratch.resolve("x")).doesNotExist();
    }

    @Test
    void leadsOnFromTheStarterAndReplacesItsOwnFile() {
        Outcome.of("init", scratch.resolve("x")).lines();
        String text = "Ticker,Shares,Market Currency~AAA,1,JPY~";
        assertThat(add(text, "--date", "2025-06-02").err())
                .contains("AAA trades in JPY", "set each base_date", "to 2025-06-02");
        assertThat(add(TITLE + text).out()).contains("nothing changed");
        add(TITLE + "Ticker,Shares~BBB,2~").lines();
        assertThat(composition()).containsExactly("2025-06-02,X,BBB,2025-06-02,2,1,1");
    }

    @Test
    void asksForTheBasketWhenHoldingsPassForInstruments() {
        Path file = scratch.resolve("fund.csv");
        Places.write(file, "Ticker,Shares,Currency\nAAA,1,USD\n");
        assertThat(Outcome.of("import", file, "--into", scratch.resolve("x")).err())
                .contains("import it with --basket");
    }

    @Test
    void readsAWorkbookWithADateCellInItsTitle() throws IOException {
        Path file = Files.write(
                scratch.resolve("fund.xlsx"),
                new Workbooks()
                        .sheet("notes", "About this fund")
                        .sheet(
                                "list",
                                "Holdings as of|45810@14~~Name|Ticker|Shares Held~Alder|AAA|6000@General~US DOLLAR|-|5.5@General~~A notice for all who read this.")
                        .bytes());
        Outcome.of("import", file, "--basket", "X", "--into", scratch.resolve("x"))
                .lines();
        assertThat(composition()).containsExactly("2025-06-02,X,AAA,2025-06-02,6000,1,1");
    }

    private Outcome add(String text, String... options) {
        Path file = scratch.resolve("fund.csv");
        Places.write(file, text.replace('~', '\n'));
        return Outcome.of(Stream.concat(
                        Stream.of("import", file, "--basket", "x", "--into", scratch.resolve("x")), Stream.of(options))
                .toArray());
    }

    private List<String> composition() {
        return Places.read(scratch.resolve("x/compositions-2025-06-02-X.csv"))
                .lines()
                .skip(1)
                .toList();
    }
}
