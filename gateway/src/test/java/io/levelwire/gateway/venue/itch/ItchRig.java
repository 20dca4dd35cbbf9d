package io.levelwire.gateway.venue.itch;

import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.RecordingListener;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.agrona.concurrent.UnsafeBuffer;

/** An ITCH handler with what it has put out. */
final class ItchRig {
    static final LocalDate DAY = LocalDate.of(2024, 1, 16);

    final RecordingListener listener = new RecordingListener();
    final VenueContext context;
    final VenueHandler handler;
    VenuePacket.Kind kind = VenuePacket.Kind.CAPTURED;
    long nowNs = TimeUnit.SECONDS.toNanos(Instant.parse("2024-01-16T14:30:00Z").getEpochSecond());

    ItchRig(UnaryOperator<VenueContext> options, InstrumentNames.Selection... selections) {
        context = options.apply(VenueContext.of(new InstrumentNames(List.of(selections)), listener));
        handler = new ItchVenue().newHandler(context);
    }

    ItchRig() {
        this(context -> context.withDate(DAY));
    }

    ItchRig read(byte[]... messages) {
        for (byte[] message : messages) {
            handler.onPacket(wrap(message).received(VenuePacket.Kind.FILE_RECORD, -1, 0, 0, 0));
        }
        return this;
    }

    void receive(byte[]... packets) {
        for (byte[] packet : packets) {
            handler.onPacket(wrap(packet).received(kind, 0, 0, 0, nowNs));
        }
    }

    void pass(long millis) {
        nowNs += TimeUnit.MILLISECONDS.toNanos(millis);
        handler.onTime(nowNs);
    }

    /** Returns the events since the last call. */
    List<String> news() {
        List<String> news = List.copyOf(listener.events());
        listener.events().clear();
        return news;
    }

    long count(VenueCounter counter) {
        return context.counters().get(counter);
    }

    static VenuePacket wrap(byte[] bytes) {
        return new VenuePacket().wrap(new UnsafeBuffer(bytes), 0, bytes.length);
    }
}
