package io.levelwire.gateway.tool.calc;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.MarketDisruption;
import io.levelwire.engine.futures.RollRule;
import io.levelwire.engine.futures.RollSchedule;
import io.levelwire.engine.futures.RollWeight;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.file.folder.IndexFolder;
import java.io.Writer;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Writes the weights that a futures index holds after each close, as far as dates alone decide them. */
public final class RollScheduleReport {
    private static final int WEIGHT_DECIMALS = 12;

    /** Disruptions just before the first date can still be holding a step back. */
    private static final int LOOK_BACK_DAYS = 30;

    private RollScheduleReport() {}

    /** Writes CSV {@code date,symbol,weight,last_trade}, or throws {@link RefusalException} at a date outside the calendar. */
    public static void write(Writer out, IndexFolder folder, FuturesDefinition index, LocalDate from, LocalDate to) {
        TradingCalendar calendar = folder.definitions().calendarOf(index);
        InstrumentRegistry instruments = new InstrumentRegistry();
        folder.values(Listing.class).forEach(instruments::list);
        folder.values(MarketDisruption.class).forEach(disruption -> disruption.applyTo(instruments));
        TradingCalendar counting =
                folder.definitions().calendar(index.countingCalendar()).asScheduled();
        List<RollSchedule> schedules = index.schedules(() -> counting, instruments);
        LocalDate first = firstDay(folder, index, from);
        List<List<RollWeight>> legs = new ArrayList<>(
                schedules.stream().map(schedule -> schedule.after(first)).toList());
        schedules.forEach(schedule -> schedule.after(to));
        CsvOutput csv = new CsvOutput(out, "date", "symbol", "weight", "last_trade");
        for (LocalDate day :
                first.datesUntil(to.plusDays(1)).filter(calendar::isBusinessDay).toList()) {
            for (int leg = 0; leg < legs.size(); leg++) {
                legs.set(leg, schedules.get(leg).after(day, legs.get(leg), contract -> true));
                for (RollWeight weight : legs.get(leg)) {
                    boolean ended = index.roll() instanceof RollRule.None
                            && day.isAfter(weight.contract().lastTrade());
                    if (!day.isBefore(from) && !ended) {
                        csv.plain(day.toString())
                                .text(weight.contract().symbol())
                                .number(weight.weight().setScale(WEIGHT_DECIMALS, RoundingMode.HALF_UP));
                        csv.plain(weight.contract().lastTrade().toString()).endRow();
                    }
                }
            }
        }
    }

    /** Contracts from before the base date need no listing, so an index on listed ones looks back no further. */
    private static LocalDate firstDay(IndexFolder folder, FuturesDefinition index, LocalDate from) {
        LocalDate first =
                from.minusDays(folder.all(MarketDisruption.class).findAny().isPresent() ? LOOK_BACK_DAYS : 0);
        boolean isListed = index.legs().stream().anyMatch(leg -> leg.chain().isListed());
        return isListed
                ? Collections.max(List.of(
                        first, Collections.min(List.of(from, index.terms().baseDate()))))
                : first;
    }
}
