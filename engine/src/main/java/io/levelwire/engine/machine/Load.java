package io.levelwire.engine.machine;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.CalendarDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.CompositionDecoder;
import io.levelwire.codecs.sbe.DisruptionDecoder;
import io.levelwire.codecs.sbe.ListingDecoder;
import io.levelwire.codecs.sbe.TimeZoneDecoder;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.control.Plan;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.Action;
import io.levelwire.engine.equity.Baskets;
import io.levelwire.engine.equity.Composition;
import io.levelwire.engine.futures.Disruption;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.index.Indices;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.price.Close;
import io.levelwire.engine.price.Closes;
import io.levelwire.engine.price.Instrument;
import io.levelwire.engine.price.Instruments;
import io.levelwire.engine.price.Listing;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * An operator's load of reference data and closes, checked whole before any of it applies.
 *
 * <p>What the engine already has is passed over, so a folder can be loaded again each time it grows. New definitions
 * are tried on a scratch market first, together with the calendars and underlyings that they need.
 */
final class Load {
    /** A calendar or a time zone can be amended from this far ahead. A nearer closure has a command of its own. */
    private static final int NOTICE_DAYS = 7;

    private final Market market;
    private final Indices indices;
    private final Baskets baskets;
    private final IndexTypes types;
    private final LocalDate horizon;

    private final Market scratch = Market.create((buffer, offset, length) -> {});
    private final Indices scratchIndices = new Indices(scratch);
    private final IndexTypes scratchTypes = new IndexTypes(scratch, scratchIndices, new Baskets(scratch.instruments()));

    private final List<Runnable> effects = new ArrayList<>();
    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private final List<Action> actions = new ArrayList<>();
    private final Map<String, Action> actionsById = new HashMap<>();
    private final Map<Action, Integer> timesSeen = new HashMap<>();
    private final Map<Action, Integer> newActions = new LinkedHashMap<>();
    private final Set<String> symbols = new LinkedHashSet<>();
    private final Set<String> shares = new HashSet<>();
    private boolean changesBoards;
    private int item = -1;

    Load(Market market, Indices indices, Baskets baskets, IndexTypes types) {
        this.market = market;
        this.indices = indices;
        this.baskets = baskets;
        this.types = types;
        horizon =
                LocalDate.ofEpochDay(TimeUnit.NANOSECONDS.toDays(market.clock().nowNs()) + NOTICE_DAYS);
        scratch.calendars().copy(market.calendars());
    }

    /** Returns which input was being checked when {@link #plan} was refused, from 0; or -1. */
    int item() {
        return item;
    }

    Plan plan(List<byte[]> inputs) {
        for (item = 0; item < inputs.size(); item++) {
            check(new Message(new UnsafeBuffer(inputs.get(item)), 0, inputs.get(item).length));
        }
        newActions.forEach(this::checkIsNoEdit);
        item = -1;
        market.instruments().checkRoom(symbols);
        String summary = counts.entrySet().stream()
                .map(count -> count.getKey() + ": " + count.getValue())
                .collect(Collectors.joining(", "));
        return new Plan(summary.isEmpty() ? "nothing is new" : "new " + summary, () -> {
            effects.forEach(Runnable::run);
            if (changesBoards) {
                indices.rebuild();
            }
        });
    }

    private void check(Message message) {
        switch (message.templateId()) {
            case CalendarDecoder.TEMPLATE_ID -> check(TradingCalendar.decode(message));
            case TimeZoneDecoder.TEMPLATE_ID -> check(ZoneOffsets.decode(message));
            case ListingDecoder.TEMPLATE_ID -> check(Listing.decode(message));
            case CompositionDecoder.TEMPLATE_ID -> check(Composition.decode(message));
            case ActionDecoder.TEMPLATE_ID -> check(Action.decode(message));
            case DisruptionDecoder.TEMPLATE_ID -> check(Disruption.decode(message));
            case ClosesDecoder.TEMPLATE_ID -> check(Closes.decode(message));
            default -> check(IndexTypes.decode(message));
        }
    }

    private void check(TradingCalendar given) {
        TradingCalendar known = market.calendars().findCalendar(given.name());
        TradingCalendar merged =
                known == null ? given : known.amendedBy(given, horizon.minusDays(NOTICE_DAYS - 1L), horizon);
        if (!merged.equals(known)) {
            indices.all()
                    .filter(index -> index.terms().hours().calendar().equals(given.name()))
                    .forEach(index -> require(
                            merged.isBusinessDay(index.terms().baseDate()),
                            "the calendar would shut the base date of "
                                    + index.terms().id()));
            scratch.calendars().replace(merged);
            add("calendars", () -> market.calendars().replace(merged));
        }
    }

    private void check(ZoneOffsets given) {
        ZoneOffsets known = market.calendars().findZone(given.name());
        ZoneOffsets merged = known == null ? given : known.amendedBy(given, horizon);
        if (!merged.equals(known)) {
            scratch.calendars().replace(merged);
            add("time zones", () -> market.calendars().replace(merged));
        }
    }

    private void check(Listing listing) {
        Instrument known = market.instruments().find(listing.symbol());
        scratch.instruments().list(listing);
        if (known == null || !known.listing().equals(listing)) {
            baskets.check(listing);
            symbols.add(listing.symbol());
            add("listings", () -> market.instruments().list(listing));
        }
    }

    private void check(Composition composition) {
        if (!baskets.has(composition)) {
            baskets.check(composition);
            composition.members().forEach(member -> shares.add(member.symbol()));
            composition.members().forEach(member -> symbols.add(member.symbol()));
            add("compositions", () -> baskets.add(composition, market.outputs().input()));
        }
    }

    /** Equal rows without an id are all applied, so the k-th of them is known only if k are on file. */
    private void check(Action action) {
        actions.add(action);
        Action first = action.id().isEmpty() ? null : actionsById.putIfAbsent(action.id(), action);
        require(first == null || first.equals(action), "event " + action.id() + " is given twice, with other terms");
        int onFile = Collections.frequency(baskets.actionsOf(action.symbol(), action.exDate()), action);
        if (first == null && timesSeen.merge(action, 1, Integer::sum) > onFile) {
            baskets.check(action);
            newActions.put(action, item);
            Stream.of(action.symbol(), action.terms().other())
                    .filter(symbol -> !symbol.isEmpty())
                    .forEach(symbols::add);
            changesBoards |= baskets.isApplied(action.exDate());
            add("actions", () -> baskets.add(action, market.outputs().input()));
        }
    }

    /** A row that was edited and loaded again must not be applied on top of its old self. */
    private void checkIsNoEdit(Action action, int actionItem) {
        item = actionItem;
        for (Action filed : baskets.actionsOf(action.symbol(), action.exDate())) {
            boolean alike = filed.type() == action.type()
                    && filed.basket().equals(action.basket())
                    && (filed.id().isEmpty() || action.id().isEmpty());
            require(
                    !alike || actions.contains(filed),
                    action.symbol() + " already has such an action on " + action.exDate()
                            + " with other terms: cancel that one first, or list both");
        }
    }

    private void check(Disruption disruption) {
        Instrument known = market.instruments().find(disruption.symbol());
        if (known == null || !known.isDisrupted(disruption.date())) {
            symbols.add(disruption.symbol());
            add("disruptions", () -> disruption.applyTo(market.instruments()));
        }
    }

    private void check(Closes closes) {
        for (Closes.Entry entry : closes.entries()) {
            Instruments.checkClose(
                    entry,
                    closes.date(),
                    shares.contains(entry.symbol()) || market.instruments().isShare(Symbols.key(entry.symbol())));
            Instrument known = market.instruments().find(entry.symbol());
            if (known == null || known.wouldLearn(new Close(closes.date(), entry.price()))) {
                symbols.add(entry.symbol());
                add(
                        "closes",
                        () -> market.instruments()
                                .add(
                                        new Closes(closes.date(), List.of(entry)),
                                        market.outputs().input(),
                                        market.clock().nowNs()));
            }
        }
    }

    private void check(IndexDefinition definition) {
        Index known = indices.get(Symbols.key(definition.terms().id()));
        if (known == null
                ? isOfAnotherPartition(definition)
                : known.definition().equals(definition)) {
            return;
        }
        try {
            indices.check(
                    definition.terms(),
                    scratch.calendars()
                            .day(definition.terms().hours(), definition.terms().baseDate())
                            .closeNs(),
                    counts.getOrDefault("indices", 0));
        } catch (Refused refused) {
            throw refused.in(definition.terms().id());
        }
        tryOut(definition);
        changesBoards = true;
        add("indices", () -> types.define(definition));
    }

    /** A derived index goes where its underlying is. */
    private boolean isOfAnotherPartition(IndexDefinition definition) {
        Partition partition = market.outputs().partition();
        if (definition instanceof DerivedDefinition derived) {
            long key = Symbols.key(derived.underlying());
            return partition.count() > 1 && indices.get(key) == null && scratchIndices.get(key) == null;
        }
        return !partition.holds(definition.terms().id());
    }

    private void tryOut(IndexDefinition definition) {
        if (definition instanceof DerivedDefinition derived) {
            long key = Symbols.key(derived.underlying());
            Index underlying = indices.get(key);
            if (underlying != null && scratchIndices.get(key) == null) {
                require(underlying.dueDay() != null, derived.underlying() + " has ended");
                tryOut(underlying.definition());
            }
        }
        scratchTypes.define(definition);
    }

    private void add(String what, Runnable effect) {
        counts.merge(what, 1, Integer::sum);
        effects.add(effect);
    }
}
