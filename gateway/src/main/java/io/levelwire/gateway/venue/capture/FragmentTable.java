package io.levelwire.gateway.venue.capture;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Puts fragmented IPv4 datagrams together. One that lacks a fragment is dropped, as a host would drop it. */
final class FragmentTable {
    private static final int MAX_PENDING = 16;
    private static final int MAX_DATAGRAM_BYTES = 65_535;

    /** Short enough that the 16-bit identification of a busy sender does not come round again. */
    private static final long WAIT_NS = 100_000_000;

    /** A datagram from its UDP header on. */
    static final class PendingDatagram {
        final UnsafeBuffer bytes = new UnsafeBuffer(new byte[MAX_DATAGRAM_BYTES]);
        int length;
        private final BitSet present = new BitSet(MAX_DATAGRAM_BYTES);
        private long addresses;
        private int identification;
        private long startNs;
        private boolean isOpen;
    }

    private final List<PendingDatagram> slots = new ArrayList<>();
    private long incomplete;

    /** Returns the datagram that a fragment belongs to, starting one if need be. */
    PendingDatagram find(long addresses, int identification, long timeNs) {
        PendingDatagram spare = null;
        for (int i = 0; i < slots.size(); i++) {
            PendingDatagram slot = slots.get(i);
            slot.isOpen &= timeNs - slot.startNs <= WAIT_NS;
            if (slot.isOpen && slot.addresses == addresses && slot.identification == identification) {
                return slot;
            }
            if (spare == null || !slot.isOpen || (spare.isOpen && slot.startNs < spare.startNs)) {
                spare = slot;
            }
        }
        if (spare == null || (spare.isOpen && slots.size() < MAX_PENDING)) {
            spare = new PendingDatagram();
            slots.add(spare);
        }
        spare.addresses = addresses;
        spare.identification = identification;
        spare.startNs = timeNs;
        spare.length = -1;
        spare.present.clear();
        spare.isOpen = true;
        incomplete++;
        return spare;
    }

    /** Adds a fragment at its position in a datagram, and tells whether that is now whole. */
    boolean add(PendingDatagram datagram, int position, boolean isLast, DirectBuffer buffer, int offset, int length) {
        if (position + length > MAX_DATAGRAM_BYTES) {
            return false;
        }
        datagram.bytes.putBytes(position, buffer, offset, length);
        datagram.present.set(position, position + length);
        if (isLast) {
            datagram.length = position + length;
        }
        if (datagram.length < 0 || datagram.present.nextClearBit(0) < datagram.length) {
            return false;
        }
        datagram.isOpen = false;
        incomplete--;
        return true;
    }

    /** Returns how many datagrams have been started and not finished. */
    long incomplete() {
        return incomplete;
    }
}
