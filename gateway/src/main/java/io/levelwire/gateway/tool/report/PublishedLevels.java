package io.levelwire.gateway.tool.report;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.MissingMarkers;
import io.levelwire.gateway.file.csv.RowIterator;
import io.levelwire.gateway.file.definition.IndicesFile;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the levels that somebody else has published, as {@code date,index,level} or, for one index, {@code date,level}. */
final class PublishedLevels {
    /** A spreadsheet's digits beyond these are the noise of binary arithmetic. */
    private static final MathContext SPREADSHEET_DIGITS = new MathContext(15);

    private final Map<String, String> ids = new HashMap<>();
    private final List<String> reported;
    private final Map<String, NavigableMap<LocalDate, BigDecimal>> levels = new HashMap<>();
    private final Set<String> unknown = new HashSet<>();
    private final WarningSummary unknownWarnings = new WarningSummary();

    private PublishedLevels(IndicesFile definitions, List<String> reported) {
        definitions.ids().forEach(id -> ids.put(Symbols.canonical(id), id));
        this.reported = reported;
    }

    /** Returns the levels of those of the reported indices that have any, by id. */
    static Map<String, NavigableMap<LocalDate, BigDecimal>> read(
            List<Path> files, IndicesFile definitions, List<String> reported, ProblemReport problems) {
        PublishedLevels published = new PublishedLevels(definitions, reported);
        RowIterator.forEach(
                files,
                definitions.conventions(),
                List.of("date", "level"),
                List.of("index"),
                problems,
                published::reader);
        published.unknownWarnings.reportTo(problems);
        published.levels.keySet().retainAll(new HashSet<>(reported));
        return published.levels;
    }

    private Runnable reader(CsvTable table) {
        Column date = table.column("date");
        Column index = table.column("index");
        Column level = table.column("level");
        if (!index.isPresent() && reported.size() > 1) {
            throw table.problem(
                    "there is no column \"index\", and the report has " + reported.size() + " indices",
                    "add the column, or choose one index with --report-index");
        }
        return () -> {
            String id = index.isPresent() ? idOf(table, table.requiredText(index)) : reported.get(0);
            if (id != null && !MissingMarkers.isMissing(table.text(level))) {
                add(
                        table,
                        id,
                        table.location().validate(() -> InputFields.date(table.date(date))),
                        level(table, level));
            }
        };
    }

    private @Nullable String idOf(CsvTable table, String name) {
        String id = ids.get(Symbols.canonical(name));
        if (id == null && unknown.add(name)) {
            unknownWarnings.add(() -> new WarningSummary.Warning(
                    table.location(),
                    name,
                    "there is no index " + SafeText.quoted(name) + ", so its published levels are not compared",
                    SpellingSuggestion.remedy(name, ids.values(), "use an id from " + IndicesFile.FILE)));
        }
        return id;
    }

    private static BigDecimal level(CsvTable table, Column column) {
        BigDecimal level = table.decimal(column);
        if (level.signum() < 0 || table.hasPercentSign(column)) {
            throw table.problem(
                    SafeText.quoted(table.text(column)) + " is not a level", "give the index's close, not its change");
        }
        BigDecimal checked = table.location().validate(() -> InputFields.number(level));
        return checked.precision() > SPREADSHEET_DIGITS.getPrecision()
                ? checked.round(SPREADSHEET_DIGITS).stripTrailingZeros()
                : level;
    }

    private void add(CsvTable table, String id, LocalDate date, BigDecimal level) {
        BigDecimal earlier = levels.computeIfAbsent(id, key -> new TreeMap<>()).putIfAbsent(date, level);
        if (earlier != null && earlier.compareTo(level) != 0) {
            throw table.problem(
                    SafeText.of(id) + " has two levels on " + date + ", " + earlier.toPlainString() + " and "
                            + level.toPlainString(),
                    "remove the wrong row");
        }
    }
}
