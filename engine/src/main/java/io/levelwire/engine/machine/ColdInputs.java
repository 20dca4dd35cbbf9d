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
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.control.Commands;
import io.levelwire.engine.control.Corrections;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.control.Plan;
import io.levelwire.engine.equity.Action;
import io.levelwire.engine.equity.Baskets;
import io.levelwire.engine.equity.Composition;
import io.levelwire.engine.feed.Sources;
import io.levelwire.engine.feed.TimeGuard;
import io.levelwire.engine.futures.Disruption;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.index.Indices;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.price.Closes;
import io.levelwire.engine.price.Listing;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Decodes and applies the inputs that are not ticks. These may allocate. */
final class ColdInputs {
    private final Market market;
    private final Indices indices;
    private final TimeGuard guard;
    private final Baskets baskets;
    private final IndexTypes types;
    private final Commands commands;
    private final Corrections corrections;
    private @Nullable Loaded loaded;

    ColdInputs(
            Market market,
            Indices indices,
            Baskets baskets,
            Corrections corrections,
            TimeGuard guard,
            Sources sources) {
        this.market = market;
        this.indices = indices;
        this.guard = guard;
        this.baskets = baskets;
        this.corrections = corrections;
        types = new IndexTypes(market, indices, baskets);
        commands = new Commands(market, indices, baskets, sources);
    }

    boolean isLoaded() {
        return loaded != null;
    }

    /** Applies a message, or publishes its refusal. */
    void onInput(DirectBuffer buffer, int offset, int length, boolean fromMarket) {
        indices.arrears().finish();
        try {
            apply(new Message(buffer, offset, length), fromMarket);
        } catch (Refused refused) {
            market.outputs().refuse(refused, null);
            return;
        }
        indices.settle();
    }

    private void apply(Message message, boolean fromMarket) {
        switch (message.templateId()) {
            case StartDecoder.TEMPLATE_ID -> start(Start.decode(message));
            case LoadedDecoder.TEMPLATE_ID -> loaded = Loaded.decode(message);
            case CalendarDecoder.TEMPLATE_ID -> market.calendars().add(TradingCalendar.decode(message));
            case TimeZoneDecoder.TEMPLATE_ID -> market.calendars().add(ZoneOffsets.decode(message));
            case ListingDecoder.TEMPLATE_ID -> list(Listing.decode(message));
            case ClosesDecoder.TEMPLATE_ID -> add(Closes.decode(message), fromMarket);
            case EndOfDayDecoder.TEMPLATE_ID -> endDay(EndOfDay.decode(message));
            case CompositionDecoder.TEMPLATE_ID ->
                baskets.add(Composition.decode(message), market.outputs().input());
            case ActionDecoder.TEMPLATE_ID -> add(Action.decode(message));
            case DisruptionDecoder.TEMPLATE_ID -> Disruption.decode(message).applyTo(market.instruments());
            case OperatorCommandDecoder.TEMPLATE_ID -> obey(OperatorCommand.decode(message));
            default -> define(IndexTypes.decode(message));
        }
    }

    private void start(Start start) {
        if (market.outputs().input() != 1) {
            throw new Refused(RefusalReason.INCONSISTENT, "Start must be the first input");
        }
        market.outputs().start(start);
        guard.start(start);
        indices.arrears().sliceBy(start.sliceLevels());
    }

    private void list(Listing listing) {
        baskets.check(listing);
        market.instruments().list(listing);
    }

    private void add(Closes closes, boolean fromMarket) {
        if (fromMarket) {
            guard.check(closes.date());
            market.instruments().checkRoomForStrangers(closes);
        }
        market.instruments()
                .add(closes, market.outputs().input(), market.clock().nowNs());
        if (!fromMarket) {
            guard.trust(closes.date());
        }
    }

    private void add(Action action) {
        baskets.add(action, market.outputs().input());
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
            market.clock().advanceTo(indices.endNs(end.date()), false);
        }
    }

    private void obey(OperatorCommand command) {
        Load load = command.kind() == CommandKind.LOAD ? new Load(market, indices, baskets, types) : null;
        Plan plan;
        try {
            plan = load != null
                    ? load.plan(command.inputs())
                    : command.kind() == CommandKind.CORRECT
                            ? corrections.plan(command.inputs())
                            : commands.plan(command);
        } catch (Refused refused) {
            market.outputs().acknowledge(command.request(), false, load != null ? load.item() : -1, refused.text());
            throw refused;
        }
        if (!command.dryRun()) {
            try {
                plan.effect().run();
            } catch (Refused halfDone) {
                throw new IllegalStateException("a checked command was refused: " + halfDone.text(), halfDone);
            }
        }
        market.outputs().acknowledge(command.request(), true, -1, plan.summary());
    }

    void save(StateOut out) {
        baskets.save(out.flag(isLoaded()));
        indices.save(out);
        corrections.save(out);
    }

    void restore(StateIn in) {
        loaded = in.flag() ? new Loaded() : null;
        baskets.restore(in);
        indices.restore(in, message -> types.create(IndexTypes.decode(message)));
        corrections.restore(in);
    }
}
