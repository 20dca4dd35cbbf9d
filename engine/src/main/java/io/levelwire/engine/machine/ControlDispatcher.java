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
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.StartDecoder;
import io.levelwire.codecs.sbe.TimeZoneDecoder;
import io.levelwire.codecs.sbe.UpgradeDecoder;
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
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.version.EngineVersion;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Decodes and applies the inputs that are not ticks. These may allocate. */
final class ControlDispatcher {
    private final EngineContext context;
    private final IndexRegistry indices;
    private final TimestampGuard guard;
    private final BasketSchedule baskets;
    private final IndexTypes types;
    private final CommandPlanner commands;
    private final CorrectionPlanner corrections;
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
        this.baskets = baskets;
        this.corrections = corrections;
        types = new IndexTypes(context, indices, baskets);
        commands = new CommandPlanner(context, indices, baskets, sources);
    }

    boolean isLoaded() {
        return loaded != null;
    }

    /** Applies a message, or publishes its refusal. */
    void onInput(DirectBuffer buffer, int offset, int length, boolean fromFeed) {
        indices.pendingLevels().publishAll();
        try {
            InputMessage message = new InputMessage(buffer, offset, length);
            switch (message.templateId()) {
                // These two name the version in which the others are read.
                case StartDecoder.TEMPLATE_ID -> start(Start.decode(message));
                case UpgradeDecoder.TEMPLATE_ID ->
                    upgrade(Upgrade.decode(message).version());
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
        indices.publishReadyCloses();
    }

    private void apply(InputMessage message, boolean fromFeed) {
        switch (message.templateId()) {
            case LoadedDecoder.TEMPLATE_ID -> loaded = Loaded.decode(message);
            case CalendarDecoder.TEMPLATE_ID -> context.calendars().add(TradingCalendar.decode(message));
            case TimeZoneDecoder.TEMPLATE_ID -> context.calendars().add(ZoneOffsets.decode(message));
            case ListingDecoder.TEMPLATE_ID -> list(Listing.decode(message));
            case ClosesDecoder.TEMPLATE_ID -> add(ClosingPrices.decode(message), fromFeed);
            case EndOfDayDecoder.TEMPLATE_ID -> endDay(EndOfDay.decode(message));
            case CompositionDecoder.TEMPLATE_ID ->
                baskets.add(Composition.decode(message), context.outputs().input());
            case ActionDecoder.TEMPLATE_ID -> add(CorporateAction.decode(message));
            case DisruptionDecoder.TEMPLATE_ID ->
                MarketDisruption.decode(message).applyTo(context.instruments());
            case OperatorCommandDecoder.TEMPLATE_ID -> obey(OperatorCommand.decode(message));
            default -> define(IndexTypes.decode(message));
        }
    }

    private void start(Start start) {
        if (context.outputs().input() != 1) {
            throw new RefusalException(RefusalReason.INCONSISTENT, "Start must be the first input");
        }
        context.outputs().start(start);
        guard.start(start);
        indices.pendingLevels().setSliceSize(start.sliceLevels());
    }

    private void upgrade(EngineVersion version) {
        if (!version.includes(context.outputs().version())) {
            throw new RefusalException(RefusalReason.INCONSISTENT, "the engine cannot go back to " + version);
        }
        context.outputs().follow(version);
    }

    private void list(Listing listing) {
        baskets.check(listing);
        context.instruments().list(listing);
    }

    private void add(ClosingPrices closes, boolean fromFeed) {
        if (fromFeed) {
            guard.check(closes.date());
            context.instruments().checkRoomForFeedCloses(closes);
        }
        context.instruments()
                .add(closes, context.outputs().input(), context.clock().nowNs());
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
        if (indices.isTrading()) {
            indices.rebuild();
        }
    }

    private void endDay(EndOfDay end) {
        if (end.date() != null) {
            guard.check(end.date());
        }
        if (guard.isFeedTime()) {
            context.clock().advanceTo(indices.endNs(end.date()), false);
        }
    }

    private void obey(OperatorCommand command) {
        ReferenceDataLoad load =
                command.kind() == CommandKind.LOAD ? new ReferenceDataLoad(context, indices, baskets, types) : null;
        CommandPlan plan;
        try {
            plan = load != null
                    ? load.plan(command.inputs())
                    : command.kind() == CommandKind.CORRECT
                            ? corrections.plan(command.inputs())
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
        context.outputs().acknowledge(command.request(), true, -1, plan.summary());
    }

    void save(StateWriter out) {
        baskets.save(out.flag(isLoaded()));
        indices.save(out);
        corrections.save(out);
    }

    void restore(StateReader in) {
        loaded = in.flag() ? new Loaded() : null;
        baskets.restore(in);
        indices.restore(in, message -> types.create(IndexTypes.decode(message)));
        corrections.restore(in);
    }
}
