package io.levelwire.gateway.venue.itch;

import io.levelwire.gateway.venue.LineArbiter;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenuePacket;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Puts the packets of one MoldUDP64 session in sequence, from both lines and the re-request server. Not thread-safe. */
final class MoldSession implements LineArbiter.Receiver {
    /** The least that the arbiter allots to a waiting packet. */
    private static final int ETHERNET_MTU = 1500;

    private static final long NONE = -1;

    /** A longer step ahead is believed only once a second packet confirms it. */
    private static final long MAX_UNCONFIRMED_STEP = 1 << 16;

    private final long nameHead;
    private final short nameTail;
    private final VenueContext context;
    private final StockDirectory directory;
    private final ItchDecoder decoder;
    private final LineArbiter arbiter;
    private final @Nullable MoldRequests requests;

    /** The number after the highest that any packet has shown. */
    private long announced;

    /** What {@link #announced} was when the wait for the other line began. */
    private long awaited;

    private long awaitedSinceNs;
    private long unconfirmed = NONE;
    private long heldBytes;
    private long endSequence = NONE;
    private boolean isRecovering;
    private boolean isEnded;

    MoldSession(VenueContext context, StockDirectory directory, NewYorkClock clock, VenuePacket first) {
        this.context = context;
        this.directory = directory;
        nameHead = first.buffer().getLong(first.offset());
        nameTail = first.buffer().getShort(first.offset() + Long.BYTES);
        decoder = new ItchDecoder(context, directory, clock);
        VenueContext.GapRequester requester = context.requester();
        requests = requester == null ? null : new MoldRequests(requester, context.counters(), first);
        arbiter = requester == null
                ? new LineArbiter(this, context)
                : new LineArbiter(this, context, Long.MAX_VALUE, Integer.MAX_VALUE);
        if (requester != null || first.kind() != VenuePacket.Kind.CAPTURED) {
            arbiter.restartAt(1);
        }
    }

    boolean isOf(VenuePacket packet) {
        return packet.buffer().getLong(packet.offset()) == nameHead
                && packet.buffer().getShort(packet.offset() + Long.BYTES) == nameTail;
    }

    long heardNs() {
        return directory.heardNs();
    }

    /** Takes a checked packet with so many messages. */
    void offer(VenuePacket packet, int count) {
        long sequence = MoldLayout.sequence(packet);
        if (sequence == 0 && count > 0 && packet.kind() != VenuePacket.Kind.CAPTURED) {
            throw new MalformedPacketException("MoldUDP64 numbers its messages from 1, but this packet starts at 0");
        }
        directory.heardAt(packet.arrivalNs());
        if (sequence == 0) {
            // Published samples have their headers blanked, so nothing but their order is known.
            onPacket(0, 0, packet.buffer(), packet.offset(), packet.length());
            return;
        }
        if (packet.kind() != VenuePacket.Kind.CAPTURED && isUnconfirmedStep(sequence)) {
            return;
        }
        if (MoldLayout.endsSession(packet)) {
            endSequence = sequence;
        }
        announced = Math.max(announced, sequence + count);
        if (requests == null || sequence <= arbiter.next() || (count > 0 && hasRoomFor(packet))) {
            arbiter.offer(sequence, count, packet);
        }
        onTime(packet.arrivalNs());
    }

    void onTime(long nowNs) {
        if (requests == null) {
            arbiter.onTime(nowNs);
        } else {
            recover(requests, nowNs);
        }
        if (arbiter.next() == endSequence && !isEnded) {
            isEnded = true;
            directory.end();
        }
    }

    /** Gives up all that is missing, and decodes what waited for it. */
    void giveUp() {
        arbiter.flush();
        long next = arbiter.next();
        if (next < announced && announced > 0) {
            context.counters().increment(VenueCounter.GAPS);
            context.counters().add(VenueCounter.LOST, announced - next);
            arbiter.restartAt(announced);
            onGap(next, announced);
        }
        setRecovering(false);
    }

    /** Frees its books, to make room for another session. */
    void close() {
        giveUp();
        directory.end();
    }

    @Override
    public void onPacket(long sequence, int repeated, DirectBuffer buffer, int offset, int length) {
        if (sequence == 1 && repeated == 0) {
            directory.start();
        }
        int end = offset + length;
        int at = offset + MoldLayout.HEADER_LENGTH;
        for (int i = 0; at < end; i++) {
            int messageLength = ItchLayout.uint16(buffer, at);
            at += MoldLayout.PREFIX_LENGTH;
            if (i >= repeated && messageLength > 0) {
                decoder.onMessage(buffer, at);
            }
            at += messageLength;
        }
    }

    @Override
    public void onGap(long from, long to) {
        directory.loseAll();
    }

    /** One wrong number must not make the rest of the session look like duplicates. */
    private boolean isUnconfirmedStep(long sequence) {
        if (announced == 0 || sequence - announced <= MAX_UNCONFIRMED_STEP) {
            return false;
        }
        boolean confirms = unconfirmed != NONE && Math.abs(sequence - unconfirmed) <= MAX_UNCONFIRMED_STEP;
        unconfirmed = sequence;
        return !confirms;
    }

    /** A packet that finds no room is dropped, and requested in its turn, so a gap of any length can be recovered. */
    private boolean hasRoomFor(VenuePacket packet) {
        heldBytes += Math.max(packet.length(), ETHERNET_MTU);
        return heldBytes <= context.limits().recoveryBytes();
    }

    private void recover(MoldRequests server, long nowNs) {
        long next = arbiter.next();
        long beforeWaiting = arbiter.missing();
        if (beforeWaiting == 0) {
            heldBytes = 0;
        }
        if (next >= announced) {
            setRecovering(false);
            return;
        }
        if (next >= awaited) {
            awaited = announced;
            awaitedSinceNs = nowNs;
        }
        if (nowNs - awaitedSinceNs > context.limits().lineWaitNs()) {
            setRecovering(true);
        }
        if (isRecovering && !server.pursue(next, beforeWaiting > 0 ? beforeWaiting : announced - next, nowNs)) {
            giveUp();
        }
    }

    private void setRecovering(boolean recovering) {
        if (isRecovering != recovering) {
            isRecovering = recovering;
            directory.setRecovering(recovering);
        }
    }
}
