package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.load.LoadRequest;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Input that is valid but probably not what was meant is calculated as written, with a warning. */
class WarningsTest {
    private static final String DIVIDENDS = "date,symbol,type,amount,id,tax";
    private static final String DIVIDEND = "2025-06-03,AAA,dividend,10";
    private static final String NET = "return = 'net'\nwithholding = { US = 0.30 }";

    private static final String IN_EUROS =
            "[[index]]\nid = 'E'\ntype = 'equity'\nbasket = 'X'\ncurrency = 'EUR'\nbase_date = 2025-06-02\nbase_level = 1000";

    private TwoShareFolder folder;

    @BeforeEach
    void writeFolder(@TempDir Path scratch) {
        folder = TwoShareFolder.in(scratch).keys("return = 'gross'");
    }

    @Test
    void identicalActionsAreBothAppliedAndBothNamed() {
        folder.closeOfAaa("80")
                .file("actions.csv", DIVIDENDS, DIVIDEND)
                .file("actions-more.csv", DIVIDENDS, DIVIDEND + ".00");

        assertThat(folder.warning()).contains("actions.csv:2", "actions-more.csv:2", "an id");
        assertThat(folder.level()).isEqualTo("1000.00");
    }

    @ParameterizedTest
    @CsvSource({"a, a", "a, b"})
    void idsSettleThem(String first, String second) {
        folder.file("actions.csv", DIVIDENDS, DIVIDEND + "," + first, DIVIDEND + "," + second);

        assertThat(folder.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            split,1,5,  | dividend,,,5 | sequence | 15 | actions.csv:3: this dividend of AAA comes after the split at actions.csv:2 | new
            dividend,,,5 | split,1,5,  | sequence | 19 | actions.csv:2: this dividend of AAA comes before the split at actions.csv:3 | old
            split,1,5,  | dividend,,,5 | combined | 19 | actions.csv:3: this dividend of AAA is combined with the split at actions.csv:2 | old
            """)
    void aDividendBesideASplitIsPerTheShareThatTheWarningNames(
            String first, String second, String sameDay, String exPrice, String order, String share) {
        folder.keys("return = 'gross'", sameDay.equals("combined") ? "same_day = 'combined'" : "")
                .closeOfAaa(exPrice)
                .file(
                        "actions.csv",
                        "date,symbol,type,held,new,amount",
                        "2025-06-03,AAA," + first,
                        "2025-06-03,AAA," + second);

        assertThat(folder.warning()).contains(order, "per " + share + " share;");
        assertThat(folder.level()).isEqualTo("1000.00");
    }

    @Test
    void aDividendWithoutACountryIsNotTaxed() {
        folder.keys(NET).closeOfAaa("90").file("actions.csv", DIVIDENDS, DIVIDEND);

        assertThat(folder.warning()).contains("actions.csv:2", "no withholding tax", "AAA", "instruments.csv");
        assertThat(folder.level()).isEqualTo("1000.00");
    }

    @Test
    void aCountryATaxOrADefaultRateSettlesThat() {
        folder.keys(NET).file("actions.csv", DIVIDENDS, DIVIDEND + ",,0");
        assertThat(folder.warnings()).isEmpty();

        folder.keys("return = 'net'\nwithholding = { default = 0.30 }").file("actions.csv", DIVIDENDS, DIVIDEND);
        assertThat(folder.warnings()).isEmpty();

        folder.keys(NET).file("instruments.csv", "symbol,country", "AAA,GB");
        assertThat(folder.warnings()).isEmpty();
    }

    @Test
    void aNewSymbolHasTheCountryAndCurrencyOfTheOld() {
        folder.keys(NET, IN_EUROS)
                .file("instruments.csv", "symbol,currency,country", "AAA,USD,US", "BBB,USD,US")
                .file("closes-fx.csv", "date,symbol,price", "2025-06-02,EUR/USD,1")
                .file("compositions-later.csv", "date,basket,symbol,shares", "2025-06-10,X,NEW,1000")
                .file(
                        "actions.csv",
                        "date,symbol,type,other,amount",
                        "2025-06-04,AAA,rename,NEW,",
                        "2025-06-05,NEW,dividend,,1");

        assertThat(folder.warnings()).isEmpty();
    }

    @Test
    void aSpunOffCompanyNeedsItsCurrencyToo() {
        folder.keys(IN_EUROS)
                .file("instruments.csv", "symbol,currency", "AAA,USD", "BBB,USD")
                .file("closes-fx.csv", "date,symbol,price", "2025-06-02,EUR/USD,1")
                .file("actions.csv", "date,symbol,type,other,held,new", "2025-06-05,AAA,spin_off,KID,1,1");

        assertThat(folder.warning()).contains("actions.csv:2", "KID has no currency");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        dividend,,1,, | repeats the one at actions.csv:3
        split,,,1,2   | comes before the split at actions.csv:4
        """)
    void theRowsOfADayOfRenamingAreOneCompanysUnderEitherSymbol(String second, String warning) {
        folder.file(
                "actions.csv",
                "date,symbol,type,other,amount,held,new",
                "2025-06-04,AAA,rename,NEW,,,",
                "2025-06-04,AAA,dividend,,1,,",
                "2025-06-04,NEW," + second);

        assertThat(folder.warning()).contains(warning);
    }

    @Test
    void aSplitThatIsDeliveredTwiceExplainsItsJump() {
        String split = "2025-06-03,AAA,split,1,2,a";
        folder.closeOfAaa("50").file("actions.csv", "date,symbol,type,held,new,id", split, split);

        assertThat(folder.warnings()).isEmpty();
    }

    @Test
    void aDatedRateForNoCountry() {
        assertThat(folder.keys("return = 'net'\nwithholding = { USS = { 2025-01-01 = 0.30 } }")
                        .warning())
                .contains("indices.toml", "\"USS\", which is no country");
    }

    @Test
    void aRateForNoCountry() {
        assertThat(folder.keys("return = 'net'\nwithholding = { USS = 0.30 }").warning())
                .contains("indices.toml", "\"USS\", which is no country");
    }

    @ParameterizedTest
    @ValueSource(strings = {"AAA.", "AA", "AAAA", "AQA", "AAA.N", "AAA US Equity", "NYSE:AAA"})
    void anActionForASymbolNearAHeldOne(String symbol) {
        folder.file("actions.csv", DIVIDENDS, "2025-06-03," + symbol + ",dividend,1");

        assertThat(folder.warning()).contains("actions.csv:2", "did you mean AAA?");
    }

    @Test
    void notForOneThatIsFarListedOrPriced() {
        folder.file(
                        "actions.csv",
                        DIVIDENDS,
                        "2025-06-03,XYZ,dividend,1",
                        "2025-06-03,AAC,dividend,1",
                        "2025-06-03,AAD,dividend,1")
                .file("instruments.csv", "symbol", "AAC")
                .file("closes-more.csv", "date,symbol,price", "2025-06-02,AAD,5");

        assertThat(folder.warnings()).isEmpty();
    }

    @Test
    void anAmountWithAPercentSignButNotARate() {
        folder.file("actions.csv", DIVIDENDS, "2025-06-03,AAA,dividend,2.5%,,15%", "2025-06-03,BBB,free_float,50%");

        assertThat(folder.warning()).contains("actions.csv:2", "amount \"2.5%\"", "read as 0.025");
    }

    @Test
    void aSharesCloseOfZeroButNotARates() {
        folder.closeOfAaa("0").file("closes-rates.csv", "date,symbol,price", "2025-06-02,SOFR,0");

        assertThat(folder.warning()).contains("closes.csv:4", "AAA", "a price of zero");
        assertThat(folder.level()).isEqualTo("500.00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "null", "NULL", "#N/A", "#N/A N/A"})
    void aMissingCloseIsCarried(String cell) {
        folder.file("closes.csv", TwoShareFolder.BASE_CLOSES + "2025-06-03,AAA," + cell, "2025-06-03,BBB,110.5");

        assertThat(folder.warning()).contains("closes.csv:4", "AAA", cell, "missing close");
        assertThat(folder.level()).isEqualTo("1052.50");
    }

    @Test
    void aMissingCloseDoesNotDecideTheDecimalMark() {
        folder.file(
                "closes.csv",
                "date;symbol;price",
                "2025-06-02;AAA;100,000",
                "2025-06-02;BBB;100",
                "2025-06-03;AAA;.",
                "2025-06-03;BBB;110,5");

        assertThat(folder.level()).isEqualTo("1052.50");
    }

    @Test
    void oneBasketInTwoCurrenciesNeedsListings() {
        folder.keys(
                        "[[index]]",
                        "id = 'Y'",
                        "type = 'equity'",
                        "basket = 'X'",
                        "currency = 'EUR'",
                        "base_date = 2025-06-02",
                        "base_level = 1")
                .file("closes-fx.csv", "date,symbol,price", "2025-06-02,EUR/USD,1.1", "2025-06-03,EUR/USD,1.1")
                .file("instruments.csv", "symbol,currency", "AAA,USD");

        assertThat(folder.warning()).contains("compositions.csv:3", "BBB", "as EUR and as USD", "instruments.csv");
    }

    @ParameterizedTest
    @CsvSource({"Free Float %, free_float", "Capping Fctr, cap_factor", "fre_float, free_float"})
    void aColumnThatLooksMeant(String name, String meant) {
        folder.file("compositions.csv", "date,basket,symbol,shares,Name," + name, "2025-06-02,X,AAA,1000,Alder,1");

        assertThat(folder.warning()).contains("compositions.csv:1", "is ignored; did you mean " + meant + "?");
    }

    @Test
    void anExDateBesideADate() {
        folder.file("actions.csv", "Date,Symbol,Type,Amount,Ex-Date", DIVIDEND + ",2025-06-04");

        assertThat(folder.warning()).contains("\"ex_date\" is ignored", "\"date\" is read as date");
    }

    @ParameterizedTest
    @CsvSource({
        "dividends.csv, actions",
        "2025_splits.csv, actions",
        "corporate_actions.csv, actions",
        "prices.csv.gz, closes",
        "Holdings.csv, compositions",
        "trades.csv, ticks"
    })
    void aFileThatLooksMeant(String name, String kind) {
        folder.file(name, "").file("expected.csv", "").file("universe.csv", "");

        assertThat(folder.warning()).contains(name + ": this file is not read", "save it as " + kind + ".csv");
    }

    @Test
    void manyOfOneKindAreOneMessage() {
        folder.file(
                "closes-more.csv",
                "date,symbol,price",
                IntStream.range(0, 1500)
                        .mapToObj(i -> "2025-06-02,S" + i + ",null")
                        .collect(Collectors.joining("\n")));

        assertThat(folder.warning())
                .contains("closes-more.csv:2", "1,500 of this kind", "closes-more.csv:3 S1", "1,494 more");
    }

    @Test
    void aLoadWithoutDefinitionsWarnsOfWhatItShows(@TempDir Path part) {
        new TwoShareFolder(part).file("actions.csv", DIVIDENDS, DIVIDEND, DIVIDEND);
        List<String> warnings = new ArrayList<>();

        LoadRequest.read(part, new ProblemReport(warnings::add));

        assertThat(warnings).singleElement().asString().contains("actions.csv:3", "repeats the one at actions.csv:2");
    }

    @Test
    void aStrictCheckFailsOnAWarning() {
        assertThat(Outcome.of("check", folder.closeOfAaa("0").directory(), "--strict")
                        .refusal())
                .contains("closes.csv:4", "1 warning");
    }

    @ParameterizedTest
    @ValueSource(strings = {"first", "incidents", "reviews", "rulebooks"})
    void theShippedExamplesGiveNone(String name) {
        assertThat(Outcome.of("check", Places.example(name), "--strict").lines())
                .singleElement()
                .asString()
                .endsWith(" 0 warnings");
    }

    /** The incidents are left out: the first of them is a close on a last trade. */
    @ParameterizedTest
    @ValueSource(strings = {"first", "reviews", "rulebooks"})
    void theShippedExamplesCloseOnTheirOwnDaysPrices(String name) {
        Outcome calc = Outcome.of("calc", Places.example(name));

        assertThat(calc.lines()).hasSizeGreaterThan(2);
        assertThat(calc.err()).isEmpty();
    }
}
