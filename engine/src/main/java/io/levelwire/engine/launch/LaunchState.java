package io.levelwire.engine.launch;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.EquityIndex;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.TimeWeightedAverage;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The content of an {@link IndexLaunch}: an index's state, and what its past rested on, which the appliance must agree with.
 *
 * @param rules those under which it was calculated, on which the layout of {@code index} may depend
 * @param index its {@link IndexStates#launchState}
 * @param closedDays the days from its base date to its due day on which its calendar is closed, Sundays and Saturdays aside
 * @param events a name for each composition and action that it has taken
 * @param prices the symbols that it has used, each with the closes that it may still need
 * @param underlyingCloses the latest closes of the index that it is derived from
 * @param averages the {@link TimeWeightedAverage#progress} of each contract in the day that has begun
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record LaunchState(
        int rules,
        IndexDefinition definition,
        byte[] index,
        List<LocalDate> closedDays,
        SortedSet<String> events,
        SortedMap<String, List<ClosingPrice>> prices,
        List<ClosingPrice> underlyingCloses,
        SortedMap<String, byte[]> averages) {
    /** The layout. Journals hold it, so every later release must read it. */
    private static final int FORMAT = 1;

    byte[] toBytes() {
        StateWriter out = new StateWriter()
                .integer(FORMAT)
                .integer(rules)
                .input(definition)
                .bytes(index);
        out.each(closedDays, out::date).each(events, out::text);
        out.each(prices.entrySet(), entry -> write(out.text(entry.getKey()), entry.getValue()));
        write(out, underlyingCloses);
        out.each(averages.entrySet(), entry -> out.text(entry.getKey()).bytes(entry.getValue()));
        return out.toBytes();
    }

    /** Reads bytes that are not trusted, or throws {@link RefusalException}. */
    static LaunchState of(byte[] bytes, Function<InputMessage, IndexDefinition> definitions) {
        try {
            StateReader in = new StateReader(bytes);
            require(
                    in.integer() == FORMAT,
                    "the state of a new index was made by another version of Levelwire: use the appliance's own ctl");
            LaunchState state = new LaunchState(
                    in.small(),
                    definitions.apply(in.message()),
                    in.bytes(),
                    in.list(in::date),
                    new TreeSet<>(in.list(in::text)),
                    readPrices(in),
                    read(in),
                    readAverages(in));
            if (!in.isAtEnd()) {
                throw IndexLaunch.damaged();
            }
            return state;
        } catch (RefusalException refused) {
            throw refused;
        } catch (RuntimeException unreadable) {
            throw IndexLaunch.damaged();
        }
    }

    /** Reads no more than the due day, with which the index's own state begins. */
    static LocalDate dueDayOf(byte[] bytes) {
        StateReader in = new StateReader(bytes);
        in.integer();
        in.integer();
        in.message();
        return new StateReader(in.bytes()).date();
    }

    /** Returns the weekdays of a span, ends included, on which a calendar is closed. */
    static List<LocalDate> closedDays(TradingCalendar calendar, LocalDate from, LocalDate through) {
        return from.datesUntil(through.plusDays(1))
                .filter(day -> day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0 && !calendar.isBusinessDay(day))
                .toList();
    }

    /** Names the compositions and actions on file that an equity index on some symbols must have taken by now. */
    static SortedSet<String> events(
            Index index, Set<String> symbols, BasketSchedule baskets, Map<String, List<CorporateAction>> actions) {
        SortedSet<String> events = new TreeSet<>();
        OfficialClose close = index.lastClose();
        if (close != null && index instanceof EquityIndex equity) {
            LocalDate base = index.terms().baseDate();
            baskets.compositionsInForce(equity.basket(), base, close.date())
                    .forEach(composition ->
                            events.add("the composition of " + equity.basket() + " of " + composition.date()));
            symbols.stream()
                    .flatMap(symbol -> actions.getOrDefault(symbol, List.of()).stream())
                    .filter(action -> action.appliesTo(equity.basket())
                            && action.exDate().isAfter(base)
                            && equity.hasApplied(action.exDate()))
                    .forEach(action -> events.add("the " + action.type().name().toLowerCase(Locale.ROOT) + " of "
                            + action.symbol() + " on " + action.exDate()));
        }
        return events;
    }

    /** Returns every action on file by its symbol. */
    static Map<String, List<CorporateAction>> actionsBySymbol(BasketSchedule baskets) {
        return baskets.actions().values().stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(CorporateAction::symbol));
    }

    private static void write(StateWriter out, List<ClosingPrice> closes) {
        out.each(closes, close -> out.date(close.date()).decimal(close.price()));
    }

    private static List<ClosingPrice> read(StateReader in) {
        return in.list(() -> new ClosingPrice(InputFields.date(in.date()), in.decimal()));
    }

    private static SortedMap<String, List<ClosingPrice>> readPrices(StateReader in) {
        SortedMap<String, List<ClosingPrice>> prices = new TreeMap<>();
        in.each(() -> prices.put(InputFields.symbol(in.text()), read(in)));
        return prices;
    }

    private static SortedMap<String, byte[]> readAverages(StateReader in) {
        SortedMap<String, byte[]> averages = new TreeMap<>();
        in.each(() -> averages.put(in.text(), TimeWeightedAverage.checked(in.bytes())));
        return averages;
    }
}
