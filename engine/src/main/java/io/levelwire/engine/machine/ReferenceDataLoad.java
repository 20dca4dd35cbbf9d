package io.levelwire.engine.machine;

import static io.levelwire.engine.input.RefusalException.require;
import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.CalendarDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.CompositionDecoder;
import io.levelwire.codecs.sbe.DisruptionDecoder;
import io.levelwire.codecs.sbe.IndexLaunchDecoder;
import io.levelwire.codecs.sbe.LaunchHistoryDecoder;
import io.levelwire.codecs.sbe.ListingDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.TimeZoneDecoder;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.control.CommandPlan;
import io.levelwire.engine.control.SupersededInputs;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.derived.DerivedDefinition;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.MarketDisruption;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.launch.LaunchPlanner;
import io.levelwire.engine.output.NameList;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.version.RuleChange;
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
 * are tried on a scratch context first, together with the calendars and underlyings that they need.
 */
final class ReferenceDataLoad {
    /** A calendar or a time zone can be amended from this far ahead. A nearer closure has a command of its own. */
    private static final int NOTICE_DAYS = 7;

    private static final int SYMBOLS_NAMED = 15;

    private final EngineContext context;
    private final IndexRegistry indices;
    private final BasketSchedule baskets;
    private final IndexTypes types;
    private final LocalDate horizon;

    private final EngineContext scratch = EngineContext.create((buffer, offset, length) -> {});
    private final IndexRegistry scratchIndices = new IndexRegistry(scratch);
    private final IndexTypes scratchTypes =
            new IndexTypes(scratch, scratchIndices, new BasketSchedule(scratch.instruments()));

    private final LoadEffects effects = new LoadEffects();
    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private final List<CorporateAction> actions = new ArrayList<>();
    private final Map<String, CorporateAction> actionsById = new HashMap<>();
    private final Map<CorporateAction, Integer> timesSeen = new HashMap<>();
    private final Map<CorporateAction, Integer> newActions = new LinkedHashMap<>();
    private final Set<String> symbols = new LinkedHashSet<>();
    private final Set<String> shares = new LinkedHashSet<>();
    private final Set<String> priced = new HashSet<>();
    private final List<String> warnings = new ArrayList<>();
    private final DefinitionAmendments amendments;
    private final NameList appliedBare = new NameList(SYMBOLS_NAMED);
    private final LostWithholding lostRates;
    private final LaunchPlanner launches;
    private final SupersededInputs superseded;
    private final NameList passedOver = new NameList(SYMBOLS_NAMED);
    private boolean changesIntradayState;
    private int item = -1;

    ReferenceDataLoad(
            EngineContext context,
            IndexRegistry indices,
            BasketSchedule baskets,
            IndexTypes types,
            SupersededInputs superseded) {
        this.superseded = superseded;
        this.context = context;
        this.indices = indices;
        this.baskets = baskets;
        this.types = types;
        horizon =
                LocalDate.ofEpochDay(TimeUnit.NANOSECONDS.toDays(context.clock().nowNs()) + NOTICE_DAYS);
        scratch.calendars().copy(context.calendars());
        amendments = new DefinitionAmendments(indices, context.outputs().version(), context.clock(), effects);
        lostRates = new LostWithholding(indices);
        launches = new LaunchPlanner(context, indices, baskets);
    }

    /** Returns which input was being checked when {@link #plan} was refused, from 0; or -1. */
    int item() {
        return item;
    }

    CommandPlan plan(List<byte[]> inputs) {
        for (int i = 0; i < inputs.size(); i++) {
            check(i, inputs.get(i));
        }
        return conclude();
    }

    /** Checks the next input, for a caller that goes in slices. */
    void check(int number, byte[] input) {
        item = number;
        check(new InputMessage(
                new UnsafeBuffer(input), 0, input.length, context.outputs().layout()));
    }

    /** Returns the effects of the inputs so far, for a caller that applies them in slices. */
    LoadEffects effects() {
        return effects;
    }

    /** Tells whether the days in progress must be built anew, other than for the definition of an index. */
    boolean changesIntradayState() {
        return changesIntradayState;
    }

    /** Tells whether it brings an index with a past. */
    boolean hasLaunches() {
        return !launches.isEmpty();
    }

    /** Makes the checks that need all the inputs. */
    CommandPlan conclude() {
        newActions.forEach(this::checkIsNoEdit);
        item = -1;
        amendments.warn(warnings::add);
        launches.checkCloses();
        if (!launches.isEmpty() && passedOver.count() > 0) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    "a new index's past would rest on what a correction has replaced: " + passedOver
                            + "; mend the folder");
        }
        context.instruments().checkRoom(symbols);
        String summary = counts.entrySet().stream()
                .map(count -> count.getKey() + ": " + count.getValue())
                .collect(Collectors.joining(", "));
        if (appliedBare.count() > 0) {
            warnings.add("the actions of " + appliedBare
                    + " were applied without their currency or reason: restate any that this made wrong");
        }
        lostRates.warn(warnings::add);
        if (passedOver.count() > 0) {
            warnings.add("passed over what a correction has replaced: " + passedOver
                    + "; mend the folder, or to change it again use `restate`");
        }
        String warned =
                warnings.stream().map(text -> "\n" + CommandPlan.WARNING + text).collect(Collectors.joining());
        return new CommandPlan(
                (summary.isEmpty() ? "nothing is new" : "new " + summary + warnOfUnpriced()) + warned, () -> {
                    effects.applyAll();
                    if (!launches.isEmpty()) {
                        launches.apply();
                    } else if (changesIntradayState || counts.containsKey("indices")) {
                        indices.rebuild();
                    }
                });
    }

    /** A mistyped symbol passes every other check, and would hold up a close until its cut-off. */
    private String warnOfUnpriced() {
        NameList unpriced = new NameList(SYMBOLS_NAMED);
        for (String symbol : shares) {
            Instrument known = context.instruments().find(symbol);
            if (!priced.contains(symbol) && (known == null || known.closeOnOrBefore(LocalDate.MAX) == null)) {
                unpriced.add(symbol);
            }
        }
        return unpriced.count() == 0 || !context.outputs().version().has(RuleChange.MISSING_PRICES_ARE_NAMED)
                ? ""
                : "\n" + CommandPlan.WARNING + "there has never been a closing price of " + unpriced
                        + ": check the spelling, as the close that takes in a constituent waits for its price";
    }

    private void check(InputMessage message) {
        switch (message.templateId()) {
            case CalendarDecoder.TEMPLATE_ID -> check(TradingCalendar.decode(message));
            case TimeZoneDecoder.TEMPLATE_ID -> check(ZoneOffsets.decode(message));
            case ListingDecoder.TEMPLATE_ID -> check(baskets.completed(Listing.decode(message)));
            case CompositionDecoder.TEMPLATE_ID -> check(Composition.decode(message));
            case ActionDecoder.TEMPLATE_ID ->
                check(asApplied(
                        CorporateAction.decode(message, context.outputs().version())));
            case DisruptionDecoder.TEMPLATE_ID -> check(MarketDisruption.decode(message));
            case IndexLaunchDecoder.TEMPLATE_ID ->
                launches.offer(
                        message,
                        nested -> IndexTypes.decode(nested, context.outputs().version()));
            case LaunchHistoryDecoder.TEMPLATE_ID -> launches.checkIsKnown(message);
            case ClosesDecoder.TEMPLATE_ID -> check(ClosingPrices.decode(message));
            default -> check(IndexTypes.decode(message, context.outputs().version()));
        }
    }

    private void check(TradingCalendar given) {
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
            scratch.calendars().replace(merged);
            add("calendars", () -> {
                context.calendars().replace(merged);
                if (loadsHours()) {
                    indices.refreshHours(merged.name());
                }
            });
        }
    }

    private TradingCalendar amended(TradingCalendar known, TradingCalendar given) {
        LocalDate today = horizon.minusDays(NOTICE_DAYS);
        if (!loadsHours()) {
            return known.amendedBy(given, today.plusDays(1), horizon, horizon);
        }
        LocalDate begun = Collections.max(List.of(today.minusDays(1), indices.begunDay(given.name())));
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

    private void check(ZoneOffsets given) {
        ZoneOffsets known = context.calendars().findZone(given.name());
        ZoneOffsets merged = known == null ? given : known.amendedBy(given, horizon);
        if (!merged.equals(known)) {
            scratch.calendars().replace(merged);
            add("time zones", () -> context.calendars().replace(merged));
        }
    }

    private void check(Listing listing) {
        Instrument known = context.instruments().find(listing.symbol());
        scratch.instruments().list(listing);
        if (known == null || !known.listing().equals(listing)) {
            baskets.check(listing);
            if (known != null && known.listing().lastTrade() != null && listing.lastTrade() == null) {
                checkNeedsNoLastTrade(listing.symbol());
            }
            if (known != null && context.outputs().version().has(RuleChange.LOST_TAX_WARNS)) {
                lostRates.note(known.listing(), listing);
            }
            symbols.add(listing.symbol());
            add("listings", () -> baskets.list(baskets.completed(listing)));
        }
    }

    /** A listing replaces the one before, so a file without that column would end an index that has no expiry rule. */
    private void checkNeedsNoLastTrade(String symbol) {
        indices.all()
                .filter(index -> index.dueDay() != null)
                .forEach(index -> require(
                        !(index.definition() instanceof FuturesDefinition futures && futures.needsListingOf(symbol)),
                        symbol + " would lose its last_trade, which "
                                + index.terms().id() + " needs"));
    }

    private void check(Composition composition) {
        if (superseded.has(composition)) {
            passedOver.add("the composition of " + composition.basket() + " on " + composition.date());
        } else if (!baskets.has(composition)) {
            checkIsInTime(composition);
            composition.constituents().forEach(constituent -> shares.add(constituent.symbol()));
            composition.constituents().forEach(constituent -> symbols.add(constituent.symbol()));
            add("compositions", () -> baskets.add(composition, context.outputs().input()));
        }
    }

    private void checkIsInTime(Composition composition) {
        try {
            baskets.check(composition);
        } catch (RefusalException late) {
            throw context.outputs().version().has(RuleChange.CORRECTIONS_STAND)
                    ? new RefusalException(
                            late.reason(),
                            late.text()
                                    + ": to replace a composition that is in force, use `restate --compositions` and `ctl correct`")
                    : late;
        }
    }

    /** The first release passed over a row's currency and reason. What it applied must not stop the folder from loading. */
    private CorporateAction asApplied(CorporateAction action) {
        CorporateAction bare = action.withoutCurrencyAndReason();
        List<CorporateAction> filed = baskets.actionsOf(action.symbol(), action.exDate());
        if (filed.contains(action) || !filed.contains(bare) || !baskets.isApplied(action.exDate())) {
            return action;
        }
        appliedBare.add(action.symbol() + " on " + action.exDate());
        return bare;
    }

    /** Equal rows without an id are all applied, so the k-th of them is known only if k are on file. */
    private void check(CorporateAction action) {
        if (superseded.has(action)
                && timesSeen.getOrDefault(action, 0)
                        >= Collections.frequency(baskets.actionsOf(action.symbol(), action.exDate()), action)) {
            passedOver.add("the action of " + action.symbol() + " on " + action.exDate());
            return;
        }
        actions.add(action);
        CorporateAction first = action.id().isEmpty() ? null : actionsById.putIfAbsent(action.id(), action);
        require(first == null || first.equals(action), "event " + action.id() + " is given twice, with other terms");
        int onFile = Collections.frequency(baskets.actionsOf(action.symbol(), action.exDate()), action);
        if (first == null && timesSeen.merge(action, 1, Integer::sum) > onFile) {
            baskets.check(action);
            newActions.put(action, item);
            Stream.of(action.symbol(), action.terms().other())
                    .filter(symbol -> !symbol.isEmpty())
                    .forEach(symbols::add);
            changesIntradayState |= baskets.isApplied(action.exDate());
            add("actions", () -> baskets.add(action, context.outputs().input()));
        }
    }

    /** A row that was edited and loaded again must not be applied on top of its old self. */
    private void checkIsNoEdit(CorporateAction action, int actionItem) {
        item = actionItem;
        for (CorporateAction filed : baskets.actionsOf(action.symbol(), action.exDate())) {
            boolean alike = filed.type() == action.type()
                    && filed.basket().equals(action.basket())
                    && (filed.id().isEmpty() || action.id().isEmpty());
            require(
                    !alike || actions.contains(filed),
                    action.symbol() + " already has such an action on " + action.exDate()
                            + " with other terms: cancel that one first, or list both");
        }
    }

    private void check(MarketDisruption disruption) {
        Instrument known = context.instruments().find(disruption.symbol());
        if (known == null || !known.isDisrupted(disruption.date())) {
            symbols.add(disruption.symbol());
            add("disruptions", () -> disruption.applyTo(context.instruments()));
        }
    }

    private void check(ClosingPrices closes) {
        for (ClosingPrices.Entry entry : closes.entries()) {
            if (superseded.has(entry.symbol(), closes.date(), entry.price())) {
                passedOver.add("the close of " + entry.symbol() + " on " + closes.date());
                continue;
            }
            InstrumentRegistry.checkClose(
                    entry,
                    closes.date(),
                    shares.contains(entry.symbol()) || context.instruments().isShare(Symbols.key(entry.symbol())));
            priced.add(entry.symbol());
            Instrument known = context.instruments().find(entry.symbol());
            launches.noteClose(known, closes.date(), entry.price());
            if (known == null || known.isNewClose(new ClosingPrice(closes.date(), entry.price()))) {
                symbols.add(entry.symbol());
                add(
                        "closes",
                        () -> context.instruments()
                                .add(
                                        new ClosingPrices(closes.date(), List.of(entry)),
                                        context.outputs().input(),
                                        context.clock().nowNs()));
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
        if (known != null) {
            for (String change : amendments.offer(known, definition)) {
                add(change, amendments::apply);
                changesIntradayState |= change.equals(DefinitionAmendments.TERMS);
            }
            return;
        }
        try {
            indices.check(
                    definition.terms(),
                    launches.has(definition)
                            ? Long.MAX_VALUE
                            : scratch.calendars()
                                    .day(
                                            definition.terms().hours(),
                                            definition.terms().baseDate())
                                    .closeNs(),
                    counts.getOrDefault("indices", 0));
        } catch (RefusalException refused) {
            throw refused.in(definition.terms().id());
        }
        tryOut(definition);
        if (launches.has(definition)) {
            symbols.addAll(launches.take(
                    requireNonNull(
                            scratchIndices.get(Symbols.key(definition.terms().id()))),
                    scratch.calendars()));
            effects.applyBefore(indices.nextCutOffNs(definition.terms().hours(), scratch.calendars()));
            add("indices", () -> types.defineWithPast(definition));
        } else {
            effects.applyBefore(scratch.calendars()
                    .day(definition.terms().hours(), definition.terms().baseDate())
                    .closeNs());
            add("indices", () -> types.define(definition));
        }
    }

    /** A derived index goes where its underlying is. */
    private boolean isOfAnotherPartition(IndexDefinition definition) {
        Partition partition = context.outputs().partition();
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
        effects.add(item, what, effect);
    }
}
