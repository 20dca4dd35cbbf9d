package io.levelwire.gateway.venue.b3;

import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.book.OrderLimit;
import org.agrona.collections.Long2ObjectHashMap;

/**
 * Sorts one channel's packets into its streams. In a capture, orders and trades show that an address carries incrementals,
 * and snapshots that it carries those. Definitions, group phases, heartbeats and resets can be on any stream, so they
 * follow their address, and are read without a sequence until that is known.
 */
final class B3Channel {
    private static final int MAX_ADDRESSES = 64;

    /** What has been sent to one address and port of a capture. */
    private static final class Destination {
        boolean hasIncrementals;
        boolean hasSnapshots;

        /** The sequence version of the packets that were read without a sequence. */
        int version = -1;

        /** The number after those, if they ran from 1 without a gap, and else 0. */
        long next;

        void note(UmdfPacket header) {
            if (header.version != version || header.hasReset) {
                version = header.version;
                next = 1;
            }
            if (header.sequence == next) {
                next++;
            }
        }
    }

    private final Long2ObjectHashMap<Destination> destinations = new Long2ObjectHashMap<>();
    private final SequencedStream incrementals;
    private final SequencedStream snapshots;
    private final ReferenceReader reference;
    private final UmdfMessage message = new UmdfMessage();

    B3Channel(VenueContext context, OrderLimit orderLimit) {
        ChannelBooks books = new ChannelBooks(context, orderLimit);
        reference = new ReferenceReader(context, books);
        incrementals = new SequencedStream(new IncrementalReader(context, books, reference), context, false);
        // What the snapshot stream loses comes round again, so it is not counted as a gap.
        VenueContext uncounted =
                new VenueContext(context.names(), context.output(), new VenueCounters(), context.limits(), null, null);
        snapshots = new SequencedStream(new SnapshotReader(context, books, reference), uncounted, true);
    }

    void onPacket(UmdfPacket header, VenuePacket packet) {
        switch (packet.kind()) {
            case INCREMENTAL, RETRANSMISSION -> incrementals.offer(header, packet, 0);
            case SNAPSHOT -> onSnapshot(header, packet);
            case DEFINITION -> readUnsequenced(header, packet);
            case CAPTURED, FILE_RECORD -> onCaptured(header, packet);
        }
    }

    void onTime(long nowNs) {
        incrementals.onTime(nowNs);
        snapshots.onTime(nowNs);
    }

    void finish() {
        incrementals.flush();
        snapshots.flush();
    }

    private void onCaptured(UmdfPacket header, VenuePacket packet) {
        Destination to = destination(packet);
        to.hasIncrementals |= header.stream == VenuePacket.Kind.INCREMENTAL;
        to.hasSnapshots |= header.stream == VenuePacket.Kind.SNAPSHOT;
        if (header.stream == VenuePacket.Kind.SNAPSHOT) {
            onSnapshot(header, packet);
        } else if (header.stream == VenuePacket.Kind.INCREMENTAL) {
            incrementals.offer(header, packet, to.version == header.version ? to.next : 0);
        } else if (to.hasSnapshots && (!to.hasIncrementals || snapshots.expects(header))) {
            onSnapshot(header, packet);
        } else if (to.hasIncrementals && incrementals.hasVersionOf(header)) {
            incrementals.offer(header, packet, 0);
        } else {
            to.note(header);
            readUnsequenced(header, packet);
        }
    }

    private void onSnapshot(UmdfPacket header, VenuePacket packet) {
        // A gap that is overdue comes first, as the snapshot may be the one that mends it.
        incrementals.onTime(packet.arrivalNs());
        snapshots.offer(header, packet, 0);
    }

    private Destination destination(VenuePacket packet) {
        long key = (long) packet.address() << Integer.SIZE | packet.port();
        Destination known = destinations.get(key);
        if (known == null) {
            if (destinations.size() == MAX_ADDRESSES) {
                destinations.clear();
            }
            known = new Destination();
            destinations.put(key, known);
        }
        return known;
    }

    private void readUnsequenced(UmdfPacket header, VenuePacket packet) {
        message.wrap(packet.buffer(), packet.offset(), packet.length());
        while (message.next()) {
            reference.readRepeated(message, header.sentNs);
        }
    }
}
