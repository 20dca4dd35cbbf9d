package io.levelwire.engine.machine;

import io.levelwire.codecs.sbe.ActionDecoder;
import io.levelwire.codecs.sbe.CalendarDecoder;
import io.levelwire.codecs.sbe.ClosesDecoder;
import io.levelwire.codecs.sbe.CompositionDecoder;
import io.levelwire.codecs.sbe.DisruptionDecoder;
import io.levelwire.codecs.sbe.EndOfDayDecoder;
import io.levelwire.codecs.sbe.ListingDecoder;
import io.levelwire.codecs.sbe.LoadedDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.StartDecoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.TimeZoneDecoder;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.ZoneOffsets;
import io.levelwire.engine.equity.Action;
import io.levelwire.engine.equity.Baskets;
import io.levelwire.engine.equity.Composition;
import io.levelwire.engine.futures.Disruption;
import io.levelwire.engine.index.Indices;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.Loaded;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.price.Closes;
import io.levelwire.engine.price.Listing;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Decodes and applies the inputs that are not ticks. These may allocate. */
final class ColdInputs {
    private final Market market;
    private final Indices indices;
    private final Ticks ticks;
    private final Baskets baskets;
    private final IndexTypes types;
    private @Nullable Loaded loaded;

    ColdInputs(Market market, Indices indices, Ticks ticks) {
        this.market = market;
        this.indices = indices;
        this.ticks = ticks;
        baskets = new Baskets(market.instruments());
        types = new IndexTypes(market, indices, baskets);
    }

    boolean isLoaded() {
        return loaded != null;
    }

    void onInput(DirectBuffer buffer, int offset, int length) {
        try {
            apply(new Message(buffer, offset, length));
        } catch (Refused refused) {
            market.outputs().refuse(refused, null);
            return;
        }
        indices.settle();
    }

    private void apply(Message message) {
        long input = market.outputs().input();
        switch (message.templateId()) {
            case StartDecoder.TEMPLATE_ID -> start(Start.decode(message));
            case LoadedDecoder.TEMPLATE_ID -> loaded = Loaded.decode(message);
            case CalendarDecoder.TEMPLATE_ID -> market.calendars().add(TradingCalendar.decode(message));
            case TimeZoneDecoder.TEMPLATE_ID -> market.calendars().add(ZoneOffsets.decode(message));
            case ListingDecoder.TEMPLATE_ID -> market.instruments().list(Listing.decode(message));
            case ClosesDecoder.TEMPLATE_ID ->
                market.instruments().add(Closes.decode(message), market.clock().nowNs());
            case EndOfDayDecoder.TEMPLATE_ID -> endDay(EndOfDay.decode(message));
            case CompositionDecoder.TEMPLATE_ID -> baskets.add(Composition.decode(message), input);
            case ActionDecoder.TEMPLATE_ID -> baskets.add(Action.decode(message), input);
            case DisruptionDecoder.TEMPLATE_ID -> Disruption.decode(message).applyTo(market.instruments());
            default -> types.define(message);
        }
    }

    private void start(Start start) {
        if (market.outputs().input() != 1) {
            throw new Refused(RefusalReason.INCONSISTENT, "Start must be the first input");
        }
        market.outputs().start(start.run());
        ticks.timeSource(start.timeSource());
    }

    private void endDay(EndOfDay end) {
        if (ticks.timeSource() == TimeSource.FEED) {
            market.clock().advanceTo(indices.endNs(end.date()), false);
        }
    }
}
