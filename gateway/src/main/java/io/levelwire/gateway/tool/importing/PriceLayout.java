package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.DateOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a price download has its dates and its closes.
 *
 * @param symbol the column that names each row's symbol, if there is one
 */
record PriceLayout(Column date, @Nullable Column symbol, List<Series> series) {
    /** Whether a column of closes includes dividends. */
    enum Adjustment {
        UNADJUSTED,
        ADJUSTED,
        ADJUSTED_BY_DEFAULT
    }

    /**
     * A column of closes.
     *
     * @param symbol the symbol that the header gives it, or ""
     */
    record Series(String symbol, Column column, Adjustment adjustment) {}

    private static final List<String> DATES = ProviderColumns.keys(
            "date observationdate tradedate tradingdate pricedate dates day data datum fecha timestamp datetime time");
    private static final List<String> SYMBOLS = ProviderColumns.keys("symbol ticker tickersymbol stocksymbol");
    private static final List<String> CLOSES = ProviderColumns.keys("""
            close closelast closeprice closingprice closeclosepriceadjustedforsplits unadjustedclose 4close zamkniecie
            schluss schlusskurs zuletzt fechamento \u00FAltimo ultimo cierre cl\u00F4ture dernier
            settle settlement settlementprice pxlast last lastprice price indexvalue level nav value""");
    private static final List<String> ADJUSTED = ProviderColumns.keys(
            "adjclose adjustedclose closeadj closeadjusted adjusted adjustedprice adjprice adjustedcloseprice");
    /** The words of other tables. A column with one of these in its name is no symbol's. */
    private static final Set<String> FIELDS = Set.copyOf(ProviderColumns.keys("""
            close price high volume dividend dividends split splits amount type symbol ticker name weight shares basket
            currency country change return date time value level quantity"""));

    /** Columns that people add to a wide table, and that hold no prices. */
    private static final Pattern REMARKS =
            Pattern.compile("(?i)remarks?|notes|comments?|source|weekday|index|unnamed.*");

    /** Names of a close that may also be a portfolio's total, beside a column for each symbol. */
    private static final List<String> TOTALS = ProviderColumns.keys("indexvalue level nav value");

    /** Yahoo's page lists dividends and splits among the days, in the second column. */
    private static final Pattern ACTION = Pattern.compile("(?i)[\\d.,:/ ]+(dividend|stock splits?)");

    private static final int NOTE_WORDS = 4;

    /** Tells whether a line is a header: one with a date, or the first of the three that yfinance writes. */
    static boolean isHeader(List<String> cells) {
        return cells.size() > 1
                && (new ProviderColumns(cells).find(DATES).isPresent() || isStacked(cells))
                && cells.stream().noneMatch(PriceLayout::isDate);
    }

    /** Tells whether a line names every column but the first, as pandas and R do where that has the dates. */
    static boolean hasUnnamedDates(List<String> cells) {
        return cells.size() > 2
                && cells.get(0).isEmpty()
                && cells.stream().skip(1).allMatch(cell -> cell.chars().anyMatch(Character::isLetter) && !isDate(cell));
    }

    /** Returns the layout of a table that is open at its header, or nothing if it has no closes. */
    static Optional<PriceLayout> of(CsvTable table, @Nullable String wanted) {
        table.skipRows(PriceLayout::isNote);
        table.takeLocalTimes();
        if (isStacked(table.headerCells())) {
            return stacked(table);
        }
        ProviderColumns columns = new ProviderColumns(table.headerCells());
        Column date = columns.find(DATES).orElse(new Column("date", 0));
        if (columns.has("closelast")) {
            table.presumeDateOrder(DateOrder.MDY);
        }
        // yfinance's history() has this column, and drops Adj Close when it adjusts Close.
        boolean isSuspect = columns.has("stocksplits") && columns.find(ADJUSTED).isEmpty();
        Optional<Series> close = columns.find(CLOSES)
                .map(column -> unadjustedAmong(columns.like(column), table))
                .map(column -> new Series(
                        "",
                        column,
                        isMarkedAdjusted(column)
                                ? Adjustment.ADJUSTED
                                : isSuspect ? Adjustment.ADJUSTED_BY_DEFAULT : Adjustment.UNADJUSTED))
                .or(() -> columns.find(ADJUSTED).map(column -> new Series("", column, Adjustment.ADJUSTED)));
        List<Series> wide = wide(columns, date);
        // Among many symbols, NAV is one more.
        List<Series> series = own(columns, wanted)
                .or(() -> close.filter(
                        one -> wide.size() <= 3 || !one.column().name().equals("NAV")))
                .map(List::of)
                .orElse(wide);
        for (Series one : series) {
            if (columns.isRepeated(one.column())) {
                throw table.problem(
                        "two columns are named " + SafeText.quoted(one.column().name()),
                        "remove or rename one of them");
            }
        }
        return series.isEmpty()
                ? Optional.empty()
                : Optional.of(new PriceLayout(date, columns.find(SYMBOLS).orElse(null), series));
    }

    /** Returns the column that is named after a symbol. LOW and OPEN are symbols too, so a table of daily bars has none. */
    private static Optional<Series> own(ProviderColumns columns, @Nullable String symbol) {
        boolean isOfBars = columns.has("high")
                || columns.has("close")
                || columns.find(SYMBOLS).isPresent();
        return columns.all().stream()
                .filter(column -> !isOfBars && column.name().equalsIgnoreCase(symbol))
                .filter(column -> columns.find(TOTALS)
                        .filter(total -> !total.equals(column))
                        .isPresent())
                .findFirst()
                .map(column -> new Series(column.name(), column, Adjustment.UNADJUSTED));
    }

    /** Chooses among such columns as {@code Close} and {@code Close (adjusted)}, but never one of equals. */
    private static Column unadjustedAmong(List<Column> closes, CsvTable table) {
        List<Column> unadjusted =
                closes.stream().filter(column -> !isMarkedAdjusted(column)).toList();
        return ProviderColumns.only(unadjusted.isEmpty() ? closes : unadjusted, "close", table);
    }

    private static boolean isMarkedAdjusted(Column column) {
        return column.name().toLowerCase(Locale.ROOT).contains("(adj");
    }

    /** Returns the columns of a table with one for each symbol, or none if it is another kind of table. */
    private static List<Series> wide(ProviderColumns columns, Column date) {
        List<Column> others = columns.all().stream()
                .filter(column -> column.index() != date.index()
                        && !REMARKS.matcher(column.name()).matches())
                .toList();
        boolean hasField = others.stream()
                .flatMap(column ->
                        Arrays.stream(column.name().toLowerCase(Locale.ROOT).split("[^a-z]+", -1)))
                .anyMatch(FIELDS::contains);
        return hasField
                ? List.of()
                : others.stream()
                        .map(column -> new Series(column.name(), column, Adjustment.UNADJUSTED))
                        .toList();
    }

    /** yfinance names its columns in a line that starts with Price and one that starts with Ticker, in either order. */
    private static boolean isStacked(List<String> cells) {
        ProviderColumns columns = new ProviderColumns(cells);
        String first = ProviderColumns.key(cells.get(0));
        return first.equals("price")
                ? columns.find(DATES).isEmpty() && (columns.has("close") || columns.has("adjclose"))
                : first.equals("ticker") && cells.size() > 2 && cells.get(1).equals(cells.get(2));
    }

    private static Optional<PriceLayout> stacked(CsvTable table) {
        List<String> upper = table.headerCells();
        boolean fieldsFirst = ProviderColumns.key(upper.get(0)).equals("price");
        Column date = new Column("date", 0);
        if (!table.next() || !ProviderColumns.key(table.text(date)).equals(fieldsFirst ? "ticker" : "price")) {
            return Optional.empty();
        }
        Map<String, Series> closes = new LinkedHashMap<>();
        Map<String, Series> adjusted = new LinkedHashMap<>();
        for (int i = 1; i < upper.size(); i++) {
            String lower = table.text(new Column("", i));
            String symbol = fieldsFirst ? lower : upper.get(i);
            Column column = new Column(SafeText.of(fieldsFirst ? upper.get(i) : lower), i);
            String field = ProviderColumns.key(column.name());
            if (field.equals("close")) {
                closes.put(symbol, new Series(symbol, column, Adjustment.ADJUSTED_BY_DEFAULT));
            } else if (ADJUSTED.contains(field)) {
                adjusted.put(symbol, new Series(symbol, column, Adjustment.ADJUSTED));
            }
        }
        adjusted.forEach((symbol, series) -> closes.merge(
                symbol, series, (close, other) -> new Series(symbol, close.column(), Adjustment.UNADJUSTED)));
        table.skipRows(cells -> isNote(cells) || DATES.contains(ProviderColumns.key(cells.get(0))));
        return closes.isEmpty()
                ? Optional.empty()
                : Optional.of(new PriceLayout(date, null, List.copyOf(closes.values())));
    }

    /** Tells whether a row is a sentence alone, such as a note of the source, or a corporate action. */
    private static boolean isNote(List<String> cells) {
        if (cells.size() > 1 && ACTION.matcher(cells.get(1)).matches()) {
            return cells.stream().skip(2).allMatch(String::isEmpty);
        }
        return cells.stream().skip(1).allMatch(String::isEmpty)
                && (cells.get(0).split(" ", -1).length > NOTE_WORDS
                        || cells.get(0).matches("[*#].*|\\p{L}+:.*"));
    }

    /** A title such as "Date,2025-06-02" is no header. */
    private static boolean isDate(String cell) {
        return cell.matches("\\d+[-/.]\\d+[-/.]\\d+.*|\\p{L}+ \\d+, \\d{4}");
    }
}
