package io.levelwire.gateway.venue.b3;

import io.levelwire.gateway.venue.LineArbiter;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenuePacket;
import java.util.concurrent.TimeUnit;

/** Puts one stream's packets in order, across its lines, its sequence versions and its sequence resets. */
final class SequencedStream {
    /** Receives the stream. */
    interface Reader extends LineArbiter.Receiver {
        /** Called before the first packet, and when the numbers start again. Those before {@code first} will not come. */
        void onStart(int version, long first, long sentNs);
    }

    private static final int NO_VERSION = -1;

    /** How long after a restart the slower line may still deliver packets of the old numbering. */
    private static final long OVERLAP_NS = TimeUnit.SECONDS.toNanos(5);

    private final Reader reader;
    private final LineArbiter arbiter;
    private final VenueCounters counters;
    private final boolean loops;
    private int version = NO_VERSION;
    private long newestSentNs;
    private long resetSentNs;
    private long restartArrivalNs;

    /** Whether number 1 was a bare reset. As that names 1 as the next number, another packet may have it too. */
    private boolean isFirstSpare;

    SequencedStream(Reader reader, VenueContext context, boolean loops) {
        this.reader = reader;
        this.loops = loops;
        arbiter = new LineArbiter(reader, context);
        counters = context.counters();
    }

    boolean hasVersionOf(UmdfPacket header) {
        return header.version == version;
    }

    boolean expects(UmdfPacket header) {
        return hasVersionOf(header) && header.sequence == arbiter.next();
    }

    /**
     * Takes a packet.
     *
     * @param readUpTo the number after the packets of its version that have been read from 1 on, outside this stream; or 0
     */
    void offer(UmdfPacket header, VenuePacket packet, long readUpTo) {
        if (isFromBeforeRestart(header, packet)) {
            counters.add(VenueCounter.DUPLICATES, header.sequence == 0 ? 0 : 1);
            return;
        }
        boolean isNewVersion = header.version != version;
        if (isNewVersion) {
            long number = header.sequence == 0 ? header.announced : header.sequence;
            boolean isLate = version == NO_VERSION && readUpTo == 0 && !header.hasReset;
            restart(header, packet, isLate ? Math.max(1, number) : 1);
            if (readUpTo > 1) {
                arbiter.restartAt(number == 0 ? readUpTo : Math.min(readUpTo, number));
            }
        } else if (startsAgain(header)) {
            if (header.sequence > 1) {
                arbiter.offer(header.sequence, 1, packet);
            }
            restart(header, packet, 1);
        }
        newestSentNs = Math.max(newestSentNs, header.sentNs);
        if (header.sequence == 0) {
            if (header.announced > 0) {
                arbiter.offer(header.announced, 0, packet);
            }
        } else if (header.sequence == 1 || !header.hasReset) {
            if (header.sequence == 1 && arbiter.next() <= 2) {
                if (isFirstSpare && header.hasData) {
                    arbiter.restartAt(1);
                }
                if (arbiter.next() == 1) {
                    isFirstSpare = !header.hasData;
                }
            }
            arbiter.offer(header.sequence, 1, packet);
        }
    }

    void onTime(long nowNs) {
        arbiter.onTime(nowNs);
    }

    void flush() {
        arbiter.flush();
    }

    private boolean isFromBeforeRestart(UmdfPacket header, VenuePacket packet) {
        if (version == NO_VERSION || packet.arrivalNs() - restartArrivalNs > OVERLAP_NS) {
            return false;
        }
        return header.version == version
                ? header.sentNs < resetSentNs
                : (short) (header.version - version) < 0 && header.sentNs <= newestSentNs;
    }

    /** The other line's copy of a reset is no later than what has come since. */
    private boolean startsAgain(UmdfPacket header) {
        return (header.hasReset || (loops && header.sequence == 1))
                && header.sentNs > newestSentNs
                && arbiter.next() > 1;
    }

    private void restart(UmdfPacket header, VenuePacket packet, long first) {
        if (version != NO_VERSION) {
            counters.increment(VenueCounter.RESETS);
        }
        arbiter.restartAt(first);
        resetSentNs = header.version == version ? header.sentNs : 0;
        version = header.version;
        newestSentNs = header.sentNs;
        restartArrivalNs = packet.arrivalNs();
        isFirstSpare = false;
        reader.onStart(version, first, header.sentNs);
    }
}
