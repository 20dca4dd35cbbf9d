package io.levelwire.gateway.tool.importing;

import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.csv.MissingMarkers;
import io.levelwire.gateway.file.csv.RowIterator;
import io.levelwire.gateway.file.folder.NewFile;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Keeps each symbol's downloaded closes in a file of its own, in which a later download replaces the days that it has. */
final class PriceImport {
    private static final List<String> COLUMNS = List.of("date", "symbol", "price");

    private final StagedFolder staging;
    private final Set<String> symbols = new LinkedHashSet<>();

    private LocalDate commonStart = LocalDate.MIN;

    PriceImport(StagedFolder staging) {
        this.staging = staging;
    }

    /** Stages a file's closes, and returns remarks for the user; or nothing if it is no table of prices. */
    Optional<List<String>> stage(Path file, @Nullable String symbol) throws IOException {
        PriceHistory history = PriceHistory.read(file, symbol, staging.conventions(), staging.problems(true))
                .orElse(null);
        if (history == null) {
            return Optional.empty();
        }
        List<String> remarks = new ArrayList<>();
        for (Map.Entry<String, NavigableMap<LocalDate, BigDecimal>> series :
                history.closes().entrySet()) {
            NavigableMap<LocalDate, BigDecimal> closes = series.getValue();
            remarks.add(String.format(
                    Locale.ROOT,
                    "%s: %,d %s, %s to %s, %s.",
                    SafeText.of(series.getKey()),
                    closes.size(),
                    closes.size() == 1 ? "close" : "closes",
                    closes.firstKey(),
                    closes.lastKey(),
                    history.source(series.getKey())));
            merge(series.getKey(), closes, file).ifPresent(remarks::add);
        }
        return Optional.of(remarks);
    }

    boolean hasStaged() {
        return !symbols.isEmpty();
    }

    /** Returns a row of an equal-weight basket of the imported symbols, on the first day by which all have a close. */
    String exampleRow(String basket) {
        if (symbols.isEmpty()) {
            return "2025-06-02," + basket + ",AAA,0.2";
        }
        BigDecimal weight = BigDecimal.ONE.divide(BigDecimal.valueOf(symbols.size()), new MathContext(4));
        return commonStart + "," + basket + "," + symbols.iterator().next() + "," + weight.toPlainString();
    }

    /** Writes a symbol's file, and returns a warning if closes that it had have changed. */
    private Optional<String> merge(String symbol, NavigableMap<LocalDate, BigDecimal> closes, Path origin)
            throws IOException {
        String name = "closes-" + NewFile.nameOf(symbol) + ".csv";
        NavigableMap<LocalDate, BigDecimal> before = present(name, symbol);
        NavigableMap<LocalDate, BigDecimal> merged = new TreeMap<>(before);
        closes.forEach(
                (date, price) -> merged.merge(date, price, (old, given) -> old.compareTo(given) == 0 ? old : given));
        if (!merged.equals(before)) {
            StringWriter text = new StringWriter();
            CsvOutput csv = new CsvOutput(text, COLUMNS.toArray(String[]::new));
            merged.forEach((date, price) -> csv.plain(date.toString())
                    .text(symbol)
                    .number(unambiguous(price))
                    .endRow());
            staging.write(name, text.toString());
        }
        symbols.add(symbol);
        commonStart = Collections.max(List.of(commonStart, merged.firstKey()));
        List<LocalDate> changed = before.keySet().stream()
                .filter(date -> closes.containsKey(date) && closes.get(date).compareTo(before.get(date)) != 0)
                .toList();
        if (changed.isEmpty()) {
            return Optional.empty();
        }
        LocalDate first = changed.get(0);
        boolean mayBeRestated =
                first.equals(closes.firstKey()) && before.firstKey().isBefore(first);
        return Optional.of(SafeText.of(String.format(
                Locale.ROOT,
                "warning: %s: it replaces %,d of the closes of %s, first that of %s, from %s to %s%s",
                origin,
                changed.size(),
                symbol,
                first,
                requireNonNull(before.get(first)).toPlainString(),
                requireNonNull(merged.get(first)).toPlainString(),
                mayBeRestated
                        ? "; if the provider has adjusted them for a split, the earlier ones no longer match: download the whole history"
                        : "")));
    }

    /** With three decimals, a price would be ambiguous in a folder whose {@code decimal_mark} is a comma. */
    private BigDecimal unambiguous(BigDecimal price) {
        return price.scale() == 3 && staging.conventions().decimalMark() != null ? price.setScale(4) : price;
    }

    /** Reads the symbol's file. It refuses one that holds anything else, which writing it again would lose. */
    private NavigableMap<LocalDate, BigDecimal> present(String name, String symbol) {
        NavigableMap<LocalDate, BigDecimal> closes = new TreeMap<>();
        if (!Files.exists(staging.resolve(name))) {
            return closes;
        }
        ProblemReport problems = staging.problems(false);
        RowIterator.forEach(
                List.of(staging.resolve(name)), staging.conventions(), COLUMNS, List.of(), problems, table -> () -> {
                    if (table.header().size() > COLUMNS.size()
                            || !table.text(table.column("symbol")).equalsIgnoreCase(symbol)) {
                        throw new BadInputException(
                                staging.resolve(name),
                                "the closes of " + symbol + " go in this file, but it holds more than those",
                                "rename it, as closes-own.csv");
                    }
                    Column price = table.column("price");
                    if (!MissingMarkers.isMissingInDownload(table.text(price))) {
                        closes.put(
                                table.date(table.column("date")),
                                table.decimal(price).scaleByPowerOfTen(table.hasPercentSign(price) ? 2 : 0));
                    }
                });
        problems.stopOnErrors();
        return closes;
    }
}
