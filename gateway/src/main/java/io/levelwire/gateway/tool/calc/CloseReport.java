package io.levelwire.gateway.tool.calc;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.load.HistoryCalculation;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes official closes as CSV {@code date,index,level,divisor}, by date and then in the order of definition. */
public final class CloseReport implements LevelListener {
    /** Indices in different time zones close a date at different times, but never this many days apart. */
    private static final int DAYS_HELD = 7;

    private record Row(
            String id, BigDecimal level, @Nullable BigDecimal divisor) {}

    private final CsvOutput csv;
    private final Map<String, Integer> order = new HashMap<>();
    private final NavigableMap<LocalDate, List<Row>> held = new TreeMap<>();

    /** How many of an index's closes have flags, and the first one's date and causes. */
    private record Flagged(long count, String first, int flags) {}

    private final Map<String, Flagged> flagged = new LinkedHashMap<>();
    private @Nullable HistoryCalculation calculation;

    public CloseReport(Writer out, IndicesFile definitions) {
        csv = new CsvOutput(out, "date", "index", "level", "divisor");
        definitions.ids().forEach(id -> order.put(id, order.size()));
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onClose(IndexLevel index, IndexCloseDecoder close) {
        if (close.status() == Status.CLOSE) {
            LocalDate date = LocalDate.ofEpochDay(close.date());
            held.computeIfAbsent(date, key -> new ArrayList<>())
                    .add(new Row(index.id(), index.level(), Decimals.get(close.divisor())));
            if (index.flags() != 0) {
                flagged.compute(
                        index.id(),
                        (id, before) -> before == null
                                ? new Flagged(1, requireNonNull(calculation).describeFlagged(close), index.flags())
                                : new Flagged(before.count() + 1, before.first(), before.flags() | index.flags()));
            }
            write(held.headMap(date.minusDays(DAYS_HELD), false));
        }
    }

    /** Names the calculation that it listens to, whose engine knows which prices were carried. */
    public void follow(HistoryCalculation followed) {
        calculation = followed;
    }

    /** Writes the rows that are still held. The CSV has no status, so closes on old inputs get a warning. */
    public void finish(ProblemReport problems) {
        write(held);
        flagged.forEach((id, closes) -> problems.warning(SafeText.of(id) + ": " + closes.count()
                + (closes.count() == 1 ? " close rests" : " closes rest") + " on a "
                + Flags.describe(closes.flags()).replace(" ", " or ") + " price or rate, first on "
                + SafeText.of(closes.first())));
    }

    private void write(NavigableMap<LocalDate, List<Row>> days) {
        days.forEach((date, rows) -> {
            rows.sort(Comparator.comparing(row -> order.getOrDefault(row.id(), 0)));
            for (Row row : rows) {
                csv.plain(date.toString()).text(row.id()).number(row.level());
                csv.number(row.divisor() == null ? null : row.divisor().stripTrailingZeros())
                        .endRow();
            }
        });
        days.clear();
    }
}
