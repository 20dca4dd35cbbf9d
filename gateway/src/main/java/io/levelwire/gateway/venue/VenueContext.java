package io.levelwire.gateway.venue;

import java.time.LocalDate;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What a handler works with.
 *
 * @param date the trading date, for a protocol whose times have none
 * @param requester sends requests for missing messages; null for a capture, or where no server is configured
 */
public record VenueContext(
        InstrumentNames names,
        VenueOutput output,
        VenueCounters counters,
        VenueLimits limits,
        @Nullable LocalDate date,
        @Nullable GapRequester requester) {

    /** Sends a datagram to a channel's re-request server. The answer comes back as a packet. */
    public interface GapRequester {
        void send(int channel, DirectBuffer buffer, int offset, int length);
    }

    /** Returns a context with the default limits, and no date or requester. */
    public static VenueContext of(InstrumentNames names, VenueListener listener) {
        VenueCounters counters = new VenueCounters();
        return new VenueContext(names, new VenueOutput(listener, counters), counters, VenueLimits.DEFAULT, null, null);
    }

    public VenueContext withDate(@Nullable LocalDate newDate) {
        return new VenueContext(names, output, counters, limits, newDate, requester);
    }

    public VenueContext withLimits(VenueLimits newLimits) {
        return new VenueContext(names, output, counters, newLimits, date, requester);
    }

    public VenueContext withRequester(GapRequester newRequester) {
        return new VenueContext(names, output, counters, limits, date, newRequester);
    }
}
