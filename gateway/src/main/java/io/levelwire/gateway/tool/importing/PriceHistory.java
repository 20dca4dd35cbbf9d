package io.levelwire.gateway.tool.importing;

import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.MissingMarkers;
import io.levelwire.gateway.file.csv.RowIterator;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The closes in a price download, by symbol and date. */
final class PriceHistory {
    /** A time of day other than midnight. */
    private static final Pattern TIME = Pattern.compile("(?i)[ T](?!0?0:00|12:00(:00)? ?AM)\\d{1,2}:\\d\\d");

    private final Path file;
    private final CsvTable table;
    private final PriceLayout layout;
    private final Map<String, NavigableMap<LocalDate, BigDecimal>> closes = new LinkedHashMap<>();
    private final WarningSummary gaps = new WarningSummary();
    private final Set<String> rowSymbols = new TreeSet<>();
    private int tooEarly;
    private boolean hasTimes;

    private PriceHistory(Path file, CsvTable table, PriceLayout layout) {
        this.file = file;
        this.table = table;
        this.layout = layout;
    }

    /**
     * Reads a file, or returns nothing if it is no table of prices.
     *
     * @param symbol names the file's only series, or picks one of several
     */
    static Optional<PriceHistory> read(
            Path file, @Nullable String symbol, FileConventions conventions, ProblemReport problems) {
        try (CsvTable table = CsvTable.openAt(file, conventions, PriceLayout::isHeader)
                .or(() -> CsvTable.openAt(file, conventions, PriceLayout::hasUnnamedDates))
                .orElse(null)) {
            PriceLayout layout =
                    table == null ? null : PriceLayout.of(table, symbol).orElse(null);
            if (table == null || layout == null) {
                return Optional.empty();
            }
            PriceHistory history = new PriceHistory(file, table, layout);
            history.readRows(symbol == null ? null : history.canonical(symbol), problems);
            return Optional.of(history);
        }
    }

    Map<String, NavigableMap<LocalDate, BigDecimal>> closes() {
        return closes;
    }

    /** Says which column a symbol's closes are from. */
    String source(String symbol) {
        PriceLayout.Series first = layout.series().get(0);
        if (first.column().name().equals(first.symbol())) {
            return layout.series().size() > 1 || first.symbol().equalsIgnoreCase(symbol)
                    ? "from its column"
                    : "from the column " + SafeText.quoted(first.symbol());
        }
        return "from the column " + SafeText.quoted(first.column().name())
                + (first.adjustment() == PriceLayout.Adjustment.UNADJUSTED ? " (the unadjusted close)" : "");
    }

    private void readRows(@Nullable String wanted, ProblemReport problems) {
        Map<String, PriceLayout.Series> series = named(wanted);
        warnOfAdjustment(series.values(), problems);
        while (RowIterator.next(table, problems)) {
            problems.attempt(() -> series.forEach(this::readCell));
        }
        problems.stopOnErrors();
        if (wanted != null && layout.symbol() != null && !closes.isEmpty()) {
            NavigableMap<LocalDate, BigDecimal> own =
                    closes.get(rowSymbols.size() == 1 ? rowSymbols.iterator().next() : wanted);
            if (own == null) {
                throw absent(wanted, rowSymbols);
            }
            closes.clear();
            closes.put(wanted, own);
        }
        if (closes.isEmpty()) {
            throw new BadInputException(
                    file, "it has no close", "download it again, for dates on which the symbol traded");
        }
        gaps.reportTo(problems);
        if (hasTimes) {
            problems.warning(
                    file
                            + ": its dates have a time of day, which is dropped; check that they are the exchange's own dates, and not those of another zone");
        }
        if (tooEarly > 0) {
            problems.warning(String.format(
                    Locale.ROOT,
                    "%s: the %,d closes before %s are left out; no index can start earlier",
                    file,
                    tooEarly,
                    InputFields.FIRST_DATE));
        }
    }

    /** Returns the columns to read, by symbol. The symbol is "" where each row has its own. */
    private Map<String, PriceLayout.Series> named(@Nullable String wanted) {
        PriceLayout.Series first = layout.series().get(0);
        if (layout.symbol() != null) {
            return Map.of("", first);
        }
        if (layout.series().size() == 1 && (wanted != null || first.symbol().isEmpty())) {
            return Map.of(
                    wanted != null
                            ? wanted
                            : canonical(
                                    DownloadName.symbolOf(file, table.fileName())
                                            .orElseThrow(
                                                    () -> new BadInputException(
                                                            file,
                                                            "neither its name nor its columns say whose prices these are",
                                                            "name the file after the symbol, as in AAA.csv, or import it alone with --symbol"))),
                    first);
        }
        Map<String, PriceLayout.Series> all = new LinkedHashMap<>();
        layout.series().forEach(series -> all.put(canonical(series.symbol()), series));
        if (wanted == null) {
            return all;
        }
        PriceLayout.Series own = all.get(wanted);
        if (own == null) {
            throw absent(wanted, all.keySet());
        }
        return Map.of(wanted, own);
    }

    private void readCell(String name, PriceLayout.Series series) {
        Column own = layout.symbol();
        String symbol = own == null ? name : canonical(table.requiredText(own).replaceFirst("(?i)\\.us$", ""));
        rowSymbols.add(symbol);
        LocalDate date = table.date(layout.date());
        hasTimes = hasTimes || TIME.matcher(table.text(layout.date())).find();
        String cell = table.text(series.column());
        if (MissingMarkers.isMissingInDownload(cell)) {
            gaps.add(() -> new Warning(
                    table.location(),
                    symbol,
                    "the close of " + symbol + " on " + date + " is "
                            + (cell.isEmpty() ? "empty" : SafeText.quoted(cell))
                            + ", so it is left out and the price before it is carried",
                    "if it traded that day, fill it in and import the file again"));
        } else if (date.isBefore(InputFields.FIRST_DATE)) {
            tooEarly++;
        } else {
            // Interest rates are in percent a year, so 5.3% and 5.3 are the same close.
            BigDecimal price =
                    table.decimal(series.column()).scaleByPowerOfTen(table.hasPercentSign(series.column()) ? 2 : 0);
            table.location().validate(() -> new ClosingPrices(date, List.of(new ClosingPrices.Entry(symbol, price))));
            BigDecimal first =
                    closes.computeIfAbsent(symbol, key -> new TreeMap<>()).putIfAbsent(date, price);
            if (first != null && first.compareTo(price) != 0) {
                throw table.problem(
                        symbol + " has another close for " + date + " above, " + first.toPlainString(),
                        "remove the wrong row");
            }
        }
    }

    private void warnOfAdjustment(Collection<PriceLayout.Series> series, ProblemReport problems) {
        String effect = "; with adjusted closes a price index includes dividends, and those in actions.csv count twice";
        if (series.stream().anyMatch(one -> one.adjustment() == PriceLayout.Adjustment.ADJUSTED)) {
            problems.warning(file + ": it has only an adjusted close, which is taken" + effect
                    + "; download the unadjusted close if you can");
        } else if (series.stream().anyMatch(one -> one.adjustment() == PriceLayout.Adjustment.ADJUSTED_BY_DEFAULT)) {
            problems.warning(file + ": it is from yfinance and has no Adj Close, so its Close is probably adjusted"
                    + effect + "; download it with auto_adjust=False");
        }
    }

    private String canonical(String symbol) {
        return table.location()
                .validate(() -> InputFields.symbol(table.vocabulary().symbol(symbol.strip())));
    }

    private BadInputException absent(String wanted, Set<String> present) {
        return new BadInputException(
                file,
                "it has several symbols, and no closes of " + SafeText.quoted(wanted),
                SpellingSuggestion.remedy(wanted, present, "leave out --symbol to import them all"));
    }
}
