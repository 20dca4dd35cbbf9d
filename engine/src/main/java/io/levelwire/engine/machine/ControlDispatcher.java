package io.levelwire.engine.machine;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.CalendarDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.CompositionDecoder;
import io.levelwire.codecs.sbe.DisruptionDecoder;
import io.levelwire.codecs.sbe.EndOfDayDecoder;
import io.levelwire.codecs.sbe.ListingDecoder;
import io.levelwire.codecs.sbe.LoadedDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.OutageDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.StartDecoder;
import io.levelwire.codecs.sbe.TimeZoneDecoder;
import io.levelwire.codecs.sbe.UpgradeDecoder;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.control.CommandPlan;
import io.levelwire.engine.control.CommandPlanner;
import io.levelwire.engine.control.CorrectionPlanner;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.equity.BasketSchedule;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.feed.GapDetector;
import io.levelwire.engine.feed.TimestampGuard;
import io.levelwire.engine.futures.MarketDisruption;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Outage;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.launch.LaunchQuery;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Decodes and applies the inputs that are not ticks. These may allocate. */
final class ControlDispatcher {
    /** The size of a slice in a journal that had none before its upgrade. Journals depend on it. */
    private static final int UPGRADED_SLICE_LEVELS = 220;

    private final EngineContext context;
    private final IndexRegistry indices;
    private final TimestampGuard guard;
    private final GapDetector sources;
    private final BasketSchedule baskets;
    private final IndexTypes types;
    private final CommandPlanner commands;
    private final CorrectionPlanner corrections;
    final LargeLoads largeLoads;
    private @Nullable Loaded loaded;

    ControlDispatcher(
            EngineContext context,
            IndexRegistry indices,
            BasketSchedule baskets,
            CorrectionPlanner corrections,
            TimestampGuard guard,
            GapDetector sources) {
        this.context = context;
        this.indices = indices;
        this.guard = guard;
        this.sources = sources;
        this.baskets = baskets;
        this.corrections = corrections;
        types = new IndexTypes(context, indices, baskets);
        commands = new CommandPlanner(context, indices, baskets, sources);
        largeLoads = new LargeLoads(context, indices, baskets, corrections, this::newLoad);
    }

    boolean isLoaded() {
        return loaded != null;
    }

    /** Applies a message, or publishes its refusal. */
    void onInput(DirectBuffer buffer, int offset, int length, boolean fromFeed) {
        indices.pendingLevels().publishAll();
        try {
            InputMessage message = new InputMessage(buffer, offset, length);
            if (message.templateId() != OutageDecoder.TEMPLATE_ID
                    && message.templateId() != OperatorCommandDecoder.TEMPLATE_ID) {
                largeLoads.finish();
            }
            // Closing prices queue behind a close or a day's start that is under way, and a command may not need to
            // wait.
            if (message.templateId() != ClosesDecoder.TEMPLATE_ID
                    && message.templateId() != OutageDecoder.TEMPLATE_ID
                    && message.templateId() != OperatorCommandDecoder.TEMPLATE_ID) {
                indices.sessionWork().finish();
            }
            switch (message.templateId()) {
                // These two name the version in which the others are read.
                case StartDecoder.TEMPLATE_ID -> start(Start.decode(message));
                case UpgradeDecoder.TEMPLATE_ID ->
                    upgrade(Upgrade.decode(message).version());
                case OperatorCommandDecoder.TEMPLATE_ID -> {
                    OperatorCommand command = largeLoads.admit(
                            OperatorCommand.decode(new InputMessage(
                                    buffer, offset, length, context.outputs().layout())),
                            guard.isFeedTime());
                    if (command == null) {
                        return;
                    }
                    obey(command);
                }
                default ->
                    apply(
                            new InputMessage(
                                    buffer, offset, length, context.outputs().layout()),
                            fromFeed);
            }
        } catch (RefusalException refused) {
            context.outputs().refuse(refused, null);
            return;
        }
        if (!largeLoads.hasPending()) {
            indices.publishReadyCloses();
        }
    }

    private void apply(InputMessage message, boolean fromFeed) {
        switch (message.templateId()) {
            case LoadedDecoder.TEMPLATE_ID -> endLoad(Loaded.decode(message));
            case OutageDecoder.TEMPLATE_ID -> flagOutage(message);
            case CalendarDecoder.TEMPLATE_ID -> context.calendars().add(TradingCalendar.decode(message));
            case TimeZoneDecoder.TEMPLATE_ID -> context.calendars().add(ZoneOffsets.decode(message));
            case ListingDecoder.TEMPLATE_ID -> list(baskets.completed(Listing.decode(message)));
            case ClosesDecoder.TEMPLATE_ID -> add(ClosingPrices.decode(message), fromFeed);
            case EndOfDayDecoder.TEMPLATE_ID -> endDay(EndOfDay.decode(message));
            case CompositionDecoder.TEMPLATE_ID ->
                baskets.add(Composition.decode(message), context.outputs().input());
            case ActionDecoder.TEMPLATE_ID ->
                add(CorporateAction.decode(message, context.outputs().version()));
            case DisruptionDecoder.TEMPLATE_ID ->
                MarketDisruption.decode(message).applyTo(context.instruments());

            default -> define(IndexTypes.decode(message, context.outputs().version()));
        }
    }

    private void start(Start start) {
        if (context.outputs().input() != 1) {
            throw new RefusalException(RefusalReason.INCONSISTENT, "Start must be the first input");
        }
        context.outputs().start(start);
        guard.start(start);
        sizeSlices();
    }

    void detach(long maxLagNs) {
        largeLoads.finish();
        indices.pendingLevels().publishAll();
        indices.sessionWork().finish();
        boolean hadSlices = guard.sliceLevels() != 0;
        guard.trustFeed(maxLagNs);
        sizeSlices();
        if (hadSlices) {
            indices.sessions().regroupCycles();
        }
    }

    private void endLoad(Loaded end) {
        loaded = end;
        sizeSlices();
    }

    /** A folder's history is loaded without the clock inputs that would take a close further. */
    private void sizeSlices() {
        boolean slicesCloses = isLoaded() && context.outputs().version().has(RuleChange.CLOSES_IN_SLICES);
        indices.pendingLevels().setSliceSize(guard.sliceLevels());
        indices.sessionWork().setSliceSize(slicesCloses ? guard.sliceLevels() : 0);
    }

    private void upgrade(EngineVersion version) {
        if (!version.includes(context.outputs().version())) {
            throw new RefusalException(RefusalReason.INCONSISTENT, "the engine cannot go back to " + version);
        }
        boolean beginsSlices = guard.sliceLevels() == 0
                && version.has(RuleChange.CLOSES_IN_SLICES)
                && !context.outputs().version().has(RuleChange.CLOSES_IN_SLICES);
        EngineVersion earlier = context.outputs().version();
        context.outputs().follow(version);
        guard.followVersion();
        sources.onUpgradeFrom(earlier);
        if (beginsSlices) {
            guard.setSliceLevels(UPGRADED_SLICE_LEVELS);
        }
        sizeSlices();
        if (beginsSlices) {
            indices.sessions().regroupCycles();
        }
    }

    private void flagOutage(InputMessage message) {
        if (!context.outputs().version().has(RuleChange.OUTAGES_ARE_FLAGGED)) {
            throw message.unknownTemplate();
        }
        Outage.decode(message);
        sources.onOutage();
    }

    private void list(Listing listing) {
        baskets.check(listing);
        baskets.list(listing);
    }

    private void add(ClosingPrices closes, boolean fromFeed) {
        if (fromFeed) {
            guard.check(closes.date());
            context.instruments().checkRoomForFeedCloses(closes);
        }
        indices.add(closes);
        if (!fromFeed) {
            guard.trust(closes.date());
        }
    }

    private void add(CorporateAction action) {
        baskets.add(action, context.outputs().input());
        if (baskets.isApplied(action.exDate())) {
            indices.rebuild();
        }
    }

    private void define(IndexDefinition definition) {
        types.define(definition);
        guard.trust(definition.terms().baseDate());
        if (indices.sessions().isTrading()) {
            indices.rebuild();
        }
    }

    private void endDay(EndOfDay end) {
        if (end.date() != null) {
            guard.check(end.date());
        }
        if (guard.isFeedTime() && !guard.isRepeated(end)) {
            context.clock().advanceTo(indices.sessions().endNs(end.date()), false);
            if (context.outputs().version().has(RuleChange.END_OF_DAY_ONCE)) {
                guard.onEnded(end);
            }
        }
    }

    /** Tells whether a command could have another effect before a close or a day's start is complete than after. */
    private boolean dependsOnSessionWork(OperatorCommand command) {
        return switch (command.kind()) {
            case STATUS, SNAPSHOT, RESET_SOURCE -> false;
            case OVERRIDE, CLEAR, BUST, HALT, RESUME -> indices.sessionWork().hasDayStart();
            case HOLD, RELEASE -> indices.hasPendingWork(Symbols.key(command.subject()));
            default -> true;
        };
    }

    private ReferenceDataLoad newLoad() {
        return new ReferenceDataLoad(context, indices, baskets, types, corrections.superseded());
    }

    private void obey(OperatorCommand command) {
        if (dependsOnSessionWork(command)) {
            indices.sessionWork().finish();
        }
        ReferenceDataLoad load = command.kind() == CommandKind.LOAD ? newLoad() : null;
        CommandPlan plan;
        try {
            plan = load != null
                    ? load.plan(command.inputs(), largeLoads.rebuildsInSlices())
                    : command.kind() == CommandKind.CORRECT
                            ? corrections.plan(command.inputs(), largeLoads.rebuildsInSlices())
                            : LaunchQuery.isIn(command, context.outputs().version())
                                    ? LaunchQuery.answer(command, context, indices)
                                    : commands.plan(command);
        } catch (RefusalException refused) {
            context.outputs().acknowledge(command.request(), false, load != null ? load.item() : -1, refused.text());
            throw refused;
        }
        if (!command.dryRun()) {
            try {
                plan.effect().run();
            } catch (RefusalException halfDone) {
                throw new IllegalStateException("a checked command was refused: " + halfDone.text(), halfDone);
            }
        }
        largeLoads.acknowledge(command, plan.summary());
    }

    void save(StateWriter out) {
        baskets.save(out.flag(isLoaded()));
        indices.save(out);
        corrections.save(out);
        largeLoads.save(out);
    }

    void restore(StateReader in) {
        loaded = in.flag() ? new Loaded() : null;
        sizeSlices();
        baskets.restore(in);
        indices.restore(in, message -> types.recreate(IndexTypes.decode(message, EngineVersion.LATEST)));
        corrections.restore(in);
        largeLoads.restore(in);
    }
}
