package io.levelwire.gateway.file.warning;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.folder.IndexFolder;
import io.levelwire.gateway.file.timeline.Timeline;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;

/** Says what a folder that is still being put together lacks, more plainly than the engine's refusal at the base date. */
public final class MissingBaskets {
    private MissingBaskets() {}

    /** Reports a folder in which no index has a composition to start with. If one has, the engine runs and refuses the rest. */
    public static void check(IndexFolder folder, Timeline timeline, ProblemReport problems) {
        Map<String, LocalDate> firstDates = firstDates(folder);
        Optional<LocalDate> lastClose = timeline.lastDate();
        LocalDate end = lastClose.orElseGet(() -> LocalDate.now(ZoneOffset.UTC));
        if (problems.errors() > 0
                || !folder.values(IndexDefinition.class)
                        .allMatch(index -> index instanceof DerivedDefinition
                                || (index instanceof EquityDefinition equity
                                        && isDue(folder, equity, end)
                                        && firstDates
                                                .getOrDefault(equity.basket(), LocalDate.MAX)
                                                .isAfter(index.terms().baseDate())))) {
            return;
        }
        Set<String> reported = new HashSet<>();
        for (EquityDefinition index : folder.values(EquityDefinition.class).toList()) {
            LocalDate base = index.terms().baseDate();
            LocalDate first = firstDates.get(index.basket());
            String cause = index.terms().id() + ": basket " + index.basket() + " has no composition";
            TomlKeys keys = folder.definitions().keysOf(index);
            if (first != null) {
                problems.error(String.valueOf(keys.problem(
                                "base_date",
                                cause + " on or before " + base,
                                "set base_date to " + first
                                        + ", the date of its first, or add an earlier one to compositions.csv")
                        .getMessage()));
            } else if (reported.add(index.basket())) {
                problems.error(String.valueOf(keys.problem(
                                "basket",
                                cause,
                                SpellingSuggestion.remedy(
                                        index.basket(),
                                        firstDates.keySet(),
                                        "write a row for each constituent in compositions.csv, and set base_date to their date"))
                        .getMessage()));
            }
        }
        if (problems.errors() > 0 && lastClose.isEmpty()) {
            problems.error(folder.directory()
                    + ": there are no closes; add price downloads with `levelwire import FILE... --into "
                    + folder.directory() + "`");
        }
    }

    /** Returns the date of each basket's first composition. */
    public static Map<String, LocalDate> firstDates(IndexFolder folder) {
        return folder.values(Composition.class)
                .collect(Collectors.toMap(
                        Composition::basket,
                        Composition::date,
                        BinaryOperator.minBy(Comparator.<LocalDate>naturalOrder())));
    }

    /** A base date that is no business day is the engine's to refuse. */
    private static boolean isDue(IndexFolder folder, EquityDefinition index, LocalDate end) {
        LocalDate base = index.terms().baseDate();
        TradingCalendar calendar = folder.definitions().calendarOf(index);
        return !base.isAfter(end) && calendar.knows(base) && calendar.isBusinessDay(base);
    }
}
