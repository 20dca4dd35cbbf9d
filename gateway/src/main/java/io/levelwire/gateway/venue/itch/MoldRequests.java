package io.levelwire.gateway.venue.itch;

import static java.nio.ByteOrder.BIG_ENDIAN;

import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenuePacket;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.UnsafeBuffer;

/** Asks a session's re-request server for missing messages, one request at a time. Not thread-safe. */
final class MoldRequests {
    /** A server answers with as many of them as fit in one packet. */
    static final int MAX_MESSAGES = 1000;

    static final long MIN_INTERVAL_NS = TimeUnit.MICROSECONDS.toNanos(100);
    static final long TIMEOUT_NS = TimeUnit.MILLISECONDS.toNanos(250);
    static final int MAX_ATTEMPTS = 8;

    private final UnsafeBuffer request = new UnsafeBuffer(new byte[MoldLayout.HEADER_LENGTH]);
    private final VenueContext.GapRequester requester;
    private final VenueCounters counters;
    private final int channel;
    private long requestedFrom;
    private long sentNs;
    private int attempts;

    MoldRequests(VenueContext.GapRequester requester, VenueCounters counters, VenuePacket first) {
        this.requester = requester;
        this.counters = counters;
        channel = first.channel();
        request.putBytes(0, first.buffer(), first.offset(), MoldLayout.SEQUENCE);
    }

    /** Sends a request if one is due. Returns false once the last attempt for the first missing message has timed out. */
    boolean pursue(long from, long count, long nowNs) {
        if (from != requestedFrom) {
            requestedFrom = from;
            attempts = 0;
        }
        // A clock that was set back must not stall the recovery.
        if (nowNs < sentNs) {
            sentNs = nowNs;
        }
        if (nowNs - sentNs < (attempts == 0 ? MIN_INTERVAL_NS : TIMEOUT_NS)) {
            return true;
        }
        if (attempts == MAX_ATTEMPTS) {
            return false;
        }
        attempts++;
        sentNs = nowNs;
        request.putLong(MoldLayout.SEQUENCE, from, BIG_ENDIAN);
        request.putShort(MoldLayout.COUNT, (short) Math.min(count, MAX_MESSAGES), BIG_ENDIAN);
        counters.increment(VenueCounter.REQUESTS);
        requester.send(channel, request, 0, MoldLayout.HEADER_LENGTH);
        return true;
    }
}
