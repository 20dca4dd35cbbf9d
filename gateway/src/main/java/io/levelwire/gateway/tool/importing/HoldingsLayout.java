package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Where a fund's holdings file has each fact. A column that it lacks reads as empty. */
record HoldingsLayout(
        Column symbol,
        Column shares,
        Column weight,
        Column name,
        Column assetClass,
        Column sector,
        Column currency,
        Column date,
        Column fund,
        boolean isAmerican) {
    private static final List<String> SYMBOLS = ProviderColumns.keys("""
            holdingticker issuerticker stockticker securityticker ticker symbol tickersymbol stocksymbol emittententicker
            bloombergticker code""");
    private static final List<String> SHARES = ProviderColumns.keys("""
            shares sharesheld quantity sharesparvalue sharespar sharepar numberofshares noofshares sharesquantity
            quantityheld sharescontracts sharesorprincipalamount sharequantity qty units nominal nominale""");
    private static final List<String> WEIGHTS = ProviderColumns.keys("""
            weight weighting weightings weights offunds offund ofnetassets netassets ofmarketvalue ofassets ofportfolio tna
            ofnav percentofassets percentofnetassets percentoffund portfolioweight indexweight marketvalueweight
            weightpercent holdingpercent allocation gewichtung""");
    private static final List<String> NAMES = ProviderColumns.keys(
            "name holdingname securityname company companyname holdings holding description securitydescription security issuername");
    private static final List<String> CLASSES = ProviderColumns.keys(
            "assetclass securitytype assettype classofshares holdingtype instrumenttype anlageklasse type");
    private static final List<String> DATES =
            ProviderColumns.keys("date asofdate asof holdingsdate positiondate effectivedate");
    /** Columns that only the files of issuers in the United States have. */
    private static final List<String> AMERICAN = ProviderColumns.keys("cusip holdingticker offunds offund");

    private static final Pattern NUMBER = Pattern.compile("[^\\p{L}]*\\d[^\\p{L}]*([eE][-+]?\\d+)?");
    private static final Pattern TICKER = Pattern.compile("\\S+( [A-Z]{1,3}){0,2}( Equity)?");
    private static final int SENTENCE_WORDS = 5;

    static boolean isHeader(List<String> cells) {
        return new ProviderColumns(cells).find(SYMBOLS).isPresent() && namesAnAmount(cells);
    }

    static boolean namesAnAmount(List<String> cells) {
        ProviderColumns columns = new ProviderColumns(cells);
        return columns.find(SHARES).or(() -> columns.find(WEIGHTS)).isPresent();
    }

    static HoldingsLayout of(CsvTable table) {
        ProviderColumns columns = new ProviderColumns(table.headerCells());
        Function<List<String>, Column> find =
                spellings -> columns.find(spellings).orElse(new Column(spellings.get(0), -1));
        for (Column column : List.of(find.apply(SYMBOLS), find.apply(SHARES), find.apply(WEIGHTS))) {
            if (columns.isRepeated(column)) {
                throw table.problem(
                        "two columns are named " + SafeText.quoted(column.name()), "remove or rename one of them");
            }
        }
        Column shares = find.apply(SHARES);
        Column weight = find.apply(WEIGHTS);
        if (shares.isPresent()) {
            List<Column> counts = columns.like(shares).stream()
                    .filter(column -> !column.name().contains("%"))
                    .toList();
            shares = counts.isEmpty() ? shares : ProviderColumns.only(counts, "shares", table);
        } else {
            weight = ProviderColumns.only(columns.like(weight), "weight", table);
        }
        return new HoldingsLayout(
                find.apply(SYMBOLS),
                shares,
                weight,
                find.apply(NAMES),
                find.apply(CLASSES),
                find.apply(List.of("sector")),
                find.apply(List.of("marketcurrency", "localcurrency", "tradingcurrency", "currency")),
                find.apply(DATES),
                find.apply(List.of("fundticker", "fund")),
                columns.find(AMERICAN).isPresent());
    }

    /** Tells whether a row has a number of shares or a weight. */
    boolean hasAmount(List<String> cells) {
        return NUMBER.matcher(cell(cells, shares)).matches()
                || NUMBER.matcher(cell(cells, weight)).matches();
    }

    /** Tells whether a row without an amount is a heading or a disclaimer, and not a holding whose amount is wrong. */
    boolean isNote(List<String> cells) {
        List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
        String ticker = cell(cells, symbol);
        boolean isWord = !ticker.equals(ticker.toUpperCase(Locale.ROOT));
        return !TICKER.matcher(ticker).matches()
                || (isWord && (filled.size() == 1 || filled.get(0).split(" ", -1).length >= SENTENCE_WORDS))
                || ticker.startsWith("#")
                || ticker.endsWith(":");
    }

    private static String cell(List<String> cells, Column column) {
        return column.isPresent() && column.index() < cells.size() ? cells.get(column.index()) : "";
    }
}
