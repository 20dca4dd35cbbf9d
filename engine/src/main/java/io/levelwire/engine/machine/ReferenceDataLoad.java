package io.levelwire.engine.machine;

import static io.levelwire.engine.input.RefusalException.require;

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
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.futures.FuturesDefinition;
import io.levelwire.engine.futures.MarketDisruption;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.launch.LaunchPlanner;
import io.levelwire.engine.output.NameList;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.RuleChange;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * An operator's load of reference data and closes, checked whole before any of it applies.
 *
 * <p>What the engine already has is passed over, so a folder can be loaded again each time it grows.
 */
final class ReferenceDataLoad {
    static final int SYMBOLS_NAMED = 15;

    private final EngineContext context;
    private final IndexRegistry indices;
    private final BasketSchedule baskets;

    private final LoadEffects effects = new LoadEffects();
    private final LoadedCalendars calendars;
    private final LoadedActions actions;
    private final LoadedDefinitions definitions;
    private final Set<String> symbols = new LinkedHashSet<>();
    private final Set<String> shares = new LinkedHashSet<>();
    private final Set<String> priced = new HashSet<>();
    private final List<String> warnings = new ArrayList<>();
    private final LostWithholding lostRates;
    private final LaunchPlanner launches;
    private final SupersededInputs superseded;
    private final NameList passedOver = new NameList(SYMBOLS_NAMED);

    /** Which of the closes that have been checked were new, in their order. */
    private BitSet newCloses = new BitSet();

    private int closesChecked;
    private boolean hasPassed;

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
        lostRates = new LostWithholding(indices);
        launches = new LaunchPlanner(context, indices, baskets);
        definitions = new LoadedDefinitions(context, indices, types, launches, effects);
        calendars = new LoadedCalendars(context, indices, definitions.scratch.calendars(), effects, warnings);
        actions = new LoadedActions(context, baskets, superseded, effects, passedOver, symbols);
    }

    /** Returns which input was being checked when {@link #plan} was refused, from 0; or -1. */
    int item() {
        return effects.item;
    }

    /**
     * Checks all at once.
     *
     * @param inSlices whether the plan may end by beginning a {@link SlicedRebuild}
     */
    CommandPlan plan(List<byte[]> inputs, boolean inSlices) {
        for (int i = 0; i < inputs.size(); i++) {
            check(i, inputs.get(i));
        }
        return new CommandPlan(conclude(), () -> {
            if (inSlices && isDivisible()) {
                prepareSlices(hasLaunches(), inputs.size());
                effects.applyAll();
                beginRebuild(hasLateActions());
            } else {
                applyAtOnce();
            }
        });
    }

    /** Checks the next input, for a caller that goes in slices. */
    void check(int number, byte[] input) {
        effects.item = number;
        check(new InputMessage(
                new UnsafeBuffer(input), 0, input.length, context.outputs().layout()));
    }

    /** Returns the effects of the inputs so far, for a caller that applies them in slices. */
    LoadEffects effects() {
        return effects;
    }

    boolean hasLateActions() {
        return actions.anyIsLate();
    }

    /** Tells whether ticks may come between its effects and the building of the days in progress. */
    boolean isDivisible() {
        return !changesTerms() && !launches.hasAverages();
    }

    /** Tells whether it amends a running index's name, hours or cadence. */
    private boolean changesTerms() {
        return effects.count(DefinitionAmendments.TERMS) > 0;
    }

    /** Tells whether it brings an index with a past. */
    boolean hasLaunches() {
        return !launches.isEmpty();
    }

    /** Saves what the checks have found and could not find again: the load itself changes which closes an instrument keeps. */
    void saveVerdicts(StateWriter out) {
        out.bytes(newCloses.toByteArray());
    }

    /** Tells the checks that they have passed before a snapshot. Those of launches would not pass on half of the load. */
    void restoreVerdicts(StateReader in) {
        newCloses = BitSet.valueOf(in.bytes());
        hasPassed = true;
        launches.trust();
    }

    void applyAtOnce() {
        effects.applyAll();
        if (!launches.isEmpty()) {
            launches.apply();
        } else if (hasLateActions() || changesTerms() || effects.count(LoadEffects.INDICES) > 0) {
            indices.rebuild();
        }
    }

    /**
     * Arranges the effects so that the load may pause between them. {@link #beginRebuild} must follow them.
     *
     * @param definitionsLast whether new indices wait for all else, as one with a past must: it takes that as it is defined
     */
    void prepareSlices(boolean definitionsLast, int inputs) {
        definitions.inSlices = true;
        if (definitionsLast) {
            effects.postponeIndices(inputs);
        }
    }

    /** Begins to build the days in progress anew, if they lack an index or an action. */
    void beginRebuild(boolean hadLateActions) {
        if (hadLateActions || indices.slicedRebuild().isAheadOfLevels()) {
            indices.slicedRebuild().begin();
        }
    }

    /** Makes the checks that need all the inputs, and returns the answer. */
    String conclude() {
        actions.conclude();
        effects.item = -1;
        definitions.warn(warnings::add);
        launches.checkCloses();
        if (!launches.isEmpty() && passedOver.count() > 0) {
            throw new RefusalException(
                    RefusalReason.INCONSISTENT,
                    "a new index's past would rest on what a correction has replaced: " + passedOver
                            + "; mend the folder");
        }
        context.instruments().checkRoom(symbols);
        String summary = effects.summary();
        actions.warn(warnings::add);
        lostRates.warn(warnings::add);
        if (passedOver.count() > 0) {
            warnings.add("passed over what a correction has replaced: " + passedOver
                    + "; mend the folder, or to change it again use `restate`");
        }
        String warned =
                warnings.stream().map(text -> "\n" + CommandPlan.WARNING + text).collect(Collectors.joining());
        return (summary.isEmpty() ? "nothing is new" : "new " + summary + warnOfUnpriced()) + warned;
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
            case CalendarDecoder.TEMPLATE_ID -> calendars.check(TradingCalendar.decode(message));
            case TimeZoneDecoder.TEMPLATE_ID -> calendars.check(ZoneOffsets.decode(message));
            case ListingDecoder.TEMPLATE_ID -> check(baskets.completed(Listing.decode(message)));
            case CompositionDecoder.TEMPLATE_ID -> check(Composition.decode(message));
            case ActionDecoder.TEMPLATE_ID ->
                actions.check(CorporateAction.decode(message, context.outputs().version()));
            case DisruptionDecoder.TEMPLATE_ID -> check(MarketDisruption.decode(message));
            case IndexLaunchDecoder.TEMPLATE_ID ->
                launches.offer(
                        message,
                        nested -> IndexTypes.decode(nested, context.outputs().version()));
            case LaunchHistoryDecoder.TEMPLATE_ID -> launches.checkIsKnown(message);
            case ClosesDecoder.TEMPLATE_ID -> check(ClosingPrices.decode(message));
            default ->
                symbols.addAll(definitions.check(
                        IndexTypes.decode(message, context.outputs().version())));
        }
    }

    private void check(Listing listing) {
        Instrument known = context.instruments().find(listing.symbol());
        definitions.scratch.instruments().list(listing);
        if (known == null || !known.listing().equals(listing)) {
            baskets.check(listing);
            if (known != null && known.listing().lastTrade() != null && listing.lastTrade() == null) {
                checkNeedsNoLastTrade(listing.symbol());
            }
            if (known != null && context.outputs().version().has(RuleChange.LOST_TAX_WARNS)) {
                lostRates.note(known.listing(), listing);
            }
            symbols.add(listing.symbol());
            effects.add("listings", () -> baskets.list(baskets.completed(listing)));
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
            effects.add(
                    "compositions",
                    () -> baskets.add(composition, context.outputs().input()));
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

    private void check(MarketDisruption disruption) {
        Instrument known = context.instruments().find(disruption.symbol());
        if (known == null || !known.isDisrupted(disruption.date())) {
            symbols.add(disruption.symbol());
            effects.add("disruptions", () -> disruption.applyTo(context.instruments()));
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
            if (!hasPassed) {
                newCloses.set(
                        closesChecked,
                        known == null || known.isNewClose(new ClosingPrice(closes.date(), entry.price())));
            }
            if (newCloses.get(closesChecked++)) {
                symbols.add(entry.symbol());
                effects.add(
                        "closes",
                        () -> context.instruments()
                                .add(
                                        new ClosingPrices(closes.date(), List.of(entry)),
                                        context.outputs().input(),
                                        context.clock().nowNs()));
            }
        }
    }
}
