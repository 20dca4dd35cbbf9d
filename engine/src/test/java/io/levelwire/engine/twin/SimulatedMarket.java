package io.levelwire.engine.twin;

import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.rig.TermsBuilder;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** Generates calendars, hours and irregular market data. */
final class SimulatedMarket {
    private static final List<String> ZONES = List.of(
            "UTC", "America/New_York", "America/Sao_Paulo", "Europe/London", "Asia/Kolkata", "Australia/Lord_Howe");

    /** Shortly before clock changes: Brazil's were at midnight, and Lord Howe's are of half an hour. */
    private static final List<String> STARTS =
            List.of("2018-02-12", "2018-10-29", "2024-03-04", "2024-03-25", "2024-04-01", "2024-10-21", "2024-12-23");

    private static final List<List<String>> HOURS = List.of(
            List.of("09:30", "16:00"),
            List.of("18:00", "17:00"),
            List.of("17:00", "17:00"),
            List.of("00:00", "24:00"),
            List.of("01:30", "15:00"));

    private static final long QUARTER_HOUR_NS = Duration.ofMinutes(15).toNanos();

    final LocalDate baseDate;
    final LocalDate lastDay;
    final TermsBuilder terms;

    private final RandomChoices dice;
    private final TradingCalendar calendar;

    SimulatedMarket(RandomChoices dice, int lengthDays) {
        this.dice = dice;
        baseDate = LocalDate.parse(dice.pick(STARTS)).plusDays(dice.random().nextInt(5));
        lastDay = baseDate.plusDays(lengthDays);
        NavigableSet<LocalDate> closed = new TreeSet<>();
        NavigableMap<LocalDate, LocalTime> halfDays = new TreeMap<>();
        for (LocalDate day :
                baseDate.plusDays(1).datesUntil(lastDay.plusMonths(1)).toList()) {
            if (dice.oneIn(10)) {
                closed.add(day);
            } else if (dice.oneIn(10)) {
                halfDays.put(day, LocalTime.of(13, 0));
            }
        }
        calendar = new TradingCalendar(
                "SIMULATED", baseDate.minusYears(1), baseDate.plusYears(2), closed, halfDays, new TreeSet<>());
        List<String> hours = dice.pick(HOURS);
        terms = TermsBuilder.terms("X")
                .calendar(calendar.name())
                .timeZone(dice.pick(ZONES))
                .hours(hours.get(0), hours.get(1))
                .interval(Duration.ofMinutes(dice.pick(List.of(90, 120, 195))))
                .baseDate(baseDate)
                .baseLevel(dice.pick(List.of(BigDecimal.valueOf(1000), dice.between(10, 5000, 6))))
                .precision(dice.random().nextInt(6), dice.pick(List.of(Rounding.HALF_UP, Rounding.DOWN)));
        if (dice.oneIn(2)) {
            terms.publishChanges();
        }
    }

    Days days() {
        return new Days(terms.build(), calendar);
    }

    /** Returns ticks at all hours, and closes of which some are missing and some are dated on holidays. */
    List<Event> events(
            List<String> symbols, Function<String, BigDecimal> tickPrice, Function<String, BigDecimal> closePrice) {
        Days days = days();
        List<String> ticking =
                symbols.stream().filter(symbol -> !symbol.contains("@")).toList();
        List<Event> events = new ArrayList<>();
        for (LocalDate day : baseDate.datesUntil(lastDay.plusDays(1)).toList()) {
            List<ClosingPrices.Entry> entries = new ArrayList<>();
            for (String symbol : symbols) {
                if (day.equals(baseDate) || (days.isOpen(day) ? !dice.oneIn(6) : dice.oneIn(4))) {
                    entries.add(new ClosingPrices.Entry(symbol, closePrice.apply(symbol)));
                }
            }
            long deliveryNs = dice.oneIn(2) ? days.endNs(day) - 1 : days.localNs(day, 12 * 3600);
            events.add(new Event.Delivery(deliveryNs, new ClosingPrices(day, entries)));
            for (int left = dice.oneIn(8) ? 0 : dice.random().nextInt(8 * ticking.size()); left > 0; left--) {
                long sinceStartNs = dice.random().nextLong(days.endNs(day) - days.startNs(day));
                // Round times fall on opens, cycles and closes.
                sinceStartNs -= dice.oneIn(2) ? sinceStartNs % QUARTER_HOUR_NS : 0;
                events.add(tick(days.startNs(day) + sinceStartNs, dice.pick(ticking), tickPrice));
            }
        }
        events.sort(Comparator.comparingLong(Event::timeNs));
        events.replaceAll(event -> event instanceof Event.Tick tick && dice.oneIn(10) ? late(tick) : event);
        return events;
    }

    private Event.Tick tick(long timeNs, String symbol, Function<String, BigDecimal> price) {
        String last = dice.oneIn(3) ? price.apply(symbol).toPlainString() : "";
        if (!last.isEmpty() && !dice.oneIn(4)) {
            return new Event.Tick(timeNs, symbol, last, "", "");
        }
        // Sides drawn apart are crossed half of the time.
        String bid = side(price.apply(symbol));
        return new Event.Tick(timeNs, symbol, last, bid, dice.oneIn(8) ? bid : side(price.apply(symbol)));
    }

    private String side(BigDecimal price) {
        return dice.oneIn(4) ? dice.pick(List.of("", "-")) : price.toPlainString();
    }

    private Event.Tick late(Event.Tick tick) {
        long timeNs =
                tick.timeNs() - dice.random().nextLong(Duration.ofHours(30).toNanos());
        return new Event.Tick(timeNs, tick.symbol(), tick.last(), tick.bid(), tick.ask());
    }
}
