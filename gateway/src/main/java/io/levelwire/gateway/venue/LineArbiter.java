package io.levelwire.gateway.venue;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Merges the lines of one channel into one stream in sequence. Whichever copy of a packet comes first is passed on. Later packets
 * wait for a missing one, until a time or a number of them is exceeded; then it is a gap. Not thread-safe.
 *
 * <p>A packet covers a count of sequence numbers: one where packets are numbered, its messages where those are, and none for a
 * heartbeat that only names the next number.
 */
public final class LineArbiter {
    /** Receives the merged stream. It must not offer packets from within a call. */
    public interface Receiver {
        /** Receives the next packet. Its first {@code repeated} numbers were in earlier ones. */
        void onPacket(long sequence, int repeated, DirectBuffer buffer, int offset, int length);

        /** Called when the numbers from {@code from} up to, but not including, {@code to} are given up. */
        void onGap(long from, long to);
    }

    private static final long NOT_STARTED = -1;
    private static final int ETHERNET_MTU = 1500;

    private static final class WaitingPacket {
        final UnsafeBuffer bytes = new UnsafeBuffer(new byte[0]);
        long sequence;
        int count;
        int length;
        long arrivalNs;
    }

    private final Receiver receiver;
    private final VenueCounters counters;
    private final long waitNs;
    private final int maxPackets;
    private final long maxBytes;
    /** A binary heap, which allocates only to grow. A packet that waits twice is dropped as a duplicate on its way out. */
    private final PriorityQueue<WaitingPacket> waiting =
            new PriorityQueue<>(Comparator.comparingLong(packet -> packet.sequence));

    private final ArrayDeque<WaitingPacket> spare = new ArrayDeque<>();
    private long waitingBytes;
    private long next = NOT_STARTED;

    /** Creates one that waits for the other line only. */
    public LineArbiter(Receiver receiver, VenueContext context) {
        this(receiver, context, context.limits().lineWaitNs(), context.limits().waitingPackets());
    }

    /** Creates one that waits as long as it is told, as for a retransmission. */
    public LineArbiter(Receiver receiver, VenueContext context, long waitNs, int maxPackets) {
        this.receiver = receiver;
        this.waitNs = waitNs;
        this.maxPackets = maxPackets;
        counters = context.counters();
        maxBytes = context.limits().recoveryBytes();
    }

    /** Takes a well-formed packet of either line. The first one sets where the sequence starts, unless {@link #restartAt} has. */
    public void offer(long sequence, int count, VenuePacket packet) {
        if (next == NOT_STARTED) {
            next = sequence;
        }
        if (sequence <= next) {
            pass(sequence, count, packet.buffer(), packet.offset(), packet.length());
            passWaiting();
        } else {
            hold(sequence, count, packet);
        }
        onTime(packet.arrivalNs());
    }

    /** Gives up the gaps that have been open too long, or have too much behind them. */
    public void onTime(long nowNs) {
        for (WaitingPacket first = waiting.peek();
                first != null
                        && (nowNs - first.arrivalNs > waitNs || waiting.size() > maxPackets || waitingBytes > maxBytes);
                first = waiting.peek()) {
            giveUpBefore(first);
        }
    }

    /** Gives up every gap, and passes on all that waits. */
    public void flush() {
        for (WaitingPacket first = waiting.peek(); first != null; first = waiting.peek()) {
            giveUpBefore(first);
        }
    }

    /** Passes on all that waits, and then expects this number, as after a reset. */
    public void restartAt(long sequence) {
        flush();
        next = sequence;
    }

    /** Returns the number that is expected next, or -1 before the first packet. */
    public long next() {
        return next;
    }

    /** Returns how many numbers are missing from {@link #next} on. */
    public long missing() {
        WaitingPacket first = waiting.peek();
        return first == null ? 0 : first.sequence - next;
    }

    private void pass(long sequence, int count, DirectBuffer buffer, int offset, int length) {
        if (sequence + count > next) {
            int repeated = (int) (next - sequence);
            next = sequence + count;
            receiver.onPacket(sequence, repeated, buffer, offset, length);
        } else if (count > 0) {
            counters.increment(VenueCounter.DUPLICATES);
        }
    }

    private void passWaiting() {
        for (WaitingPacket first = waiting.peek(); first != null && first.sequence <= next; first = waiting.peek()) {
            waiting.remove();
            waitingBytes -= first.bytes.capacity();
            spare.push(first);
            pass(first.sequence, first.count, first.bytes, 0, first.length);
        }
    }

    private void giveUpBefore(WaitingPacket first) {
        if (first.sequence > next) {
            long from = next;
            next = first.sequence;
            counters.increment(VenueCounter.GAPS);
            counters.add(VenueCounter.LOST, next - from);
            receiver.onGap(from, next);
        }
        passWaiting();
    }

    private void hold(long sequence, int count, VenuePacket packet) {
        WaitingPacket copy = spare.isEmpty() ? new WaitingPacket() : spare.pop();
        if (copy.bytes.capacity() < packet.length()) {
            copy.bytes.wrap(new byte[Math.max(packet.length(), ETHERNET_MTU)]);
        }
        copy.bytes.putBytes(0, packet.buffer(), packet.offset(), packet.length());
        copy.sequence = sequence;
        copy.count = count;
        copy.length = packet.length();
        copy.arrivalNs = packet.arrivalNs();
        waitingBytes += copy.bytes.capacity();
        waiting.add(copy);
    }
}
