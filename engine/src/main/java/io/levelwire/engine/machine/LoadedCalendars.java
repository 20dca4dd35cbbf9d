package io.levelwire.engine.machine;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.calendar.CalendarRegistry;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.version.RuleChange;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Checks a load's calendars and time zones, and adds their effects. */
final class LoadedCalendars {
    /** A calendar or a time zone can be amended from this far ahead. A nearer closure has a command of its own. */
    private static final int NOTICE_DAYS = 7;

    private final EngineContext context;
    private final IndexRegistry indices;
    private final CalendarRegistry trial;
    private final LoadEffects effects;
    private final List<String> warnings;
    private final LocalDate horizon;

    /**
     * Creates one.
     *
     * @param trial is kept as the engine's calendars will be
     */
    LoadedCalendars(
            EngineContext context,
            IndexRegistry indices,
            CalendarRegistry trial,
            LoadEffects effects,
            List<String> warnings) {
        this.context = context;
        this.indices = indices;
        this.trial = trial;
        this.effects = effects;
        this.warnings = warnings;
        horizon =
                LocalDate.ofEpochDay(TimeUnit.NANOSECONDS.toDays(context.clock().nowNs()) + NOTICE_DAYS);
        trial.copy(context.calendars());
    }

    void check(TradingCalendar given) {
        TradingCalendar known = context.calendars().findCalendar(given.name());
        TradingCalendar merged = known == null ? given : amended(known, given);
        if (!merged.equals(known)) {
            indices.all()
                    .filter(index -> index.terms().hours().calendar().equals(given.name()))
                    .forEach(index -> require(
                            merged.isBusinessDay(index.terms().baseDate()),
                            "the calendar would "
                                    + (context.outputs().version().has(RuleChange.CALENDARS_ARE_CLOSED)
                                            ? "close"
                                            : "shut")
                                    + " the base date of " + index.terms().id()));
            trial.replace(merged);
            effects.add("calendars", () -> {
                context.calendars().replace(merged);
                if (loadsHours()) {
                    indices.sessions().refreshHours(merged.name());
                }
            });
        }
    }

    private TradingCalendar amended(TradingCalendar known, TradingCalendar given) {
        LocalDate today = horizon.minusDays(NOTICE_DAYS);
        if (!loadsHours()) {
            return known.amendedBy(given, today.plusDays(1), horizon, horizon);
        }
        LocalDate begun =
                Collections.max(List.of(today.minusDays(1), indices.sessions().begunDay(given.name())));
        TradingCalendar merged = known.amendedBy(given, today.plusDays(1), horizon, begun);
        today.datesUntil(begun.plusDays(1))
                .filter(day -> known.knows(day) && known.isBusinessDay(day) && !known.hasSameHoursOn(day, given))
                .forEach(day ->
                        warnings.add("calendar " + given.name() + " keeps its hours on " + day + ", which has begun"));
        return merged;
    }

    private boolean loadsHours() {
        return context.outputs().version().has(RuleChange.HOURS_ARE_LOADED);
    }

    void check(ZoneOffsets given) {
        ZoneOffsets known = context.calendars().findZone(given.name());
        ZoneOffsets merged = known == null ? given : known.amendedBy(given, horizon);
        if (!merged.equals(known)) {
            trial.replace(merged);
            effects.add("time zones", () -> context.calendars().replace(merged));
        }
    }
}
