package io.levelwire.gateway.history;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.futures.Disruption;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.Roll;
import io.levelwire.engine.futures.RollSchedule;
import io.levelwire.engine.futures.Weight;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.price.Instruments;
import io.levelwire.engine.price.Listing;
import io.levelwire.gateway.folder.Folder;
import io.levelwire.gateway.table.CsvOutput;
import java.io.Writer;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Writes the weights that a futures index holds after each close, as far as dates alone decide them. */
public final class RollCalendar {
    private static final int WEIGHT_DECIMALS = 12;

    /** Disruptions just before the first date can still be holding a step back. */
    private static final int DAYS_OF_RUN_UP = 30;

    private RollCalendar() {}

    /** Writes CSV {@code date,symbol,weight,last_trade}, or throws {@link Refused} at a date outside the calendar. */
    public static void write(Writer out, Folder folder, FuturesDefinition index, LocalDate from, LocalDate to) {
        TradingCalendar calendar = folder.definitions().calendarOf(index);
        Instruments instruments = new Instruments();
        folder.all(Listing.class).forEach(listing -> instruments.list(listing.value()));
        folder.all(Disruption.class).forEach(disruption -> disruption.value().applyTo(instruments));
        List<RollSchedule> schedules = index.schedules(calendar::asScheduled, instruments);
        LocalDate first = from.minusDays(folder.all(Disruption.class).findAny().isPresent() ? DAYS_OF_RUN_UP : 0);
        List<List<Weight>> legs = new ArrayList<>(
                schedules.stream().map(schedule -> schedule.after(first)).toList());
        schedules.forEach(schedule -> schedule.after(to));
        CsvOutput csv = new CsvOutput(out, "date", "symbol", "weight", "last_trade");
        for (LocalDate day :
                first.datesUntil(to.plusDays(1)).filter(calendar::isBusinessDay).toList()) {
            for (int leg = 0; leg < legs.size(); leg++) {
                legs.set(leg, schedules.get(leg).after(day, legs.get(leg), contract -> true));
                for (Weight weight : legs.get(leg)) {
                    boolean ended = index.roll() instanceof Roll.None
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
}
