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
 *
 * <p>One wrong number must not make all later packets look like duplicates. So a packet that is over {@value #MAX_STEP} ahead
 * waits for a second one, and is dropped if the old numbers go on instead. And if nothing follows the first packet, or such a
 * jump, while packets go on from far behind it, the sequence returns to those after a gap.
 */
public final class LineArbiter {
    /** Receives the merged stream. It must not offer packets from within a call. */
    public interface Receiver {
        /** Receives the next packet. Its first {@code repeated} numbers were in earlier ones. */
        void onPacket(long sequence, int repeated, DirectBuffer buffer, int offset, int length);

        /** Called when the numbers from {@code from} up to, but not including, {@code to} are given up. */
        void onGap(long from, long to);
    }

    private static final int MAX_STEP = 1024;
    private static final int PACKETS_TO_RETURN = 3;
    private static final long NOT_STARTED = -1;
    private static final int ETHERNET_MTU = 1500;

    private static final class WaitingPacket {
        final UnsafeBuffer bytes = new UnsafeBuffer(new byte[0]);
        long sequence;
        int count;
        int length;
        long arrivalNs;
        long arrival;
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

    // Packets are counted as they arrive, because their times may be equal.
    private long arrivals;
    private long latestPassedArrival;

    // The packets passed on since the start or a jump, and the run of rising numbers that has come from far behind it.
    private long passedSinceJump;
    private long jumpNs;
    private int behindCount;
    private long behindFrom;
    private long behindLatest;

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
        if (sequence < 0 || sequence + count < 0) {
            counters.increment(VenueCounter.BAD_PACKETS);
            return;
        }
        arrivals++;
        if (next == NOT_STARTED) {
            next = sequence;
            jumpNs = packet.arrivalNs();
        } else if (passedSinceJump <= 1 && next - sequence > MAX_STEP) {
            noteBehind(sequence, packet.arrivalNs());
        }
        if (sequence <= next) {
            pass(sequence, count, arrivals, packet.buffer(), packet.offset(), packet.length());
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
            if (!dropIfStray(first)) {
                if (waiting.size() == 1 && isLoneJump(first)) {
                    return;
                }
                giveUpBefore(first);
            }
        }
    }

    /** Gives up every gap, and passes on all that waits. */
    public void flush() {
        for (WaitingPacket first = waiting.peek(); first != null; first = waiting.peek()) {
            if (!dropIfStray(first)) {
                giveUpBefore(first);
            }
        }
    }

    /** Passes on all that waits, and then expects this number, as after a reset. */
    public void restartAt(long sequence) {
        flush();
        next = sequence;
        passedSinceJump = Integer.MAX_VALUE;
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

    private void noteBehind(long sequence, long nowNs) {
        if (behindCount == 0 || Math.abs(sequence - behindLatest) > MAX_STEP) {
            behindCount = 1;
            behindFrom = sequence;
            behindLatest = sequence;
        } else if (sequence > behindLatest) {
            behindLatest = sequence;
            if (++behindCount >= PACKETS_TO_RETURN && nowNs - jumpNs > waitNs) {
                behindCount = 0;
                counters.increment(VenueCounter.BAD_PACKETS);
                skip(behindFrom, sequence);
            }
        }
    }

    /** Drops a lone packet far ahead, if one that came after it has gone on from the old number. */
    private boolean dropIfStray(WaitingPacket first) {
        if (!isLoneJump(first) || latestPassedArrival < first.arrival) {
            return false;
        }
        release(waiting.remove());
        counters.increment(VenueCounter.BAD_PACKETS);
        return true;
    }

    /** Tells whether the first waiting packet is far ahead, and no other is near it. It drops the other line's copy. */
    private boolean isLoneJump(WaitingPacket first) {
        if (first.sequence - next <= MAX_STEP) {
            return false;
        }
        waiting.remove();
        WaitingPacket second = waiting.peek();
        for (; second != null && isCopy(first, second); second = waiting.peek()) {
            release(waiting.remove());
            counters.add(VenueCounter.DUPLICATES, Math.min(1, first.count));
        }
        waiting.add(first);
        return second == null || second.sequence - first.sequence - first.count > MAX_STEP;
    }

    /** A heartbeat that is repeated later is a packet of its own. */
    private boolean isCopy(WaitingPacket first, WaitingPacket second) {
        return second.sequence == first.sequence
                && second.count == first.count
                && (first.count > 0 || Math.abs(second.arrivalNs - first.arrivalNs) <= waitNs);
    }

    private void release(WaitingPacket packet) {
        waitingBytes -= packet.bytes.capacity();
        spare.push(packet);
    }

    private void skip(long from, long to) {
        next = to;
        counters.increment(VenueCounter.GAPS);
        counters.add(VenueCounter.LOST, to - from);
        receiver.onGap(from, to);
    }

    private void pass(long sequence, int count, long arrival, DirectBuffer buffer, int offset, int length) {
        if (sequence + count > next) {
            int repeated = (int) (next - sequence);
            next = sequence + count;
            passedSinceJump++;
            latestPassedArrival = Math.max(latestPassedArrival, arrival);
            receiver.onPacket(sequence, repeated, buffer, offset, length);
        } else if (count > 0) {
            counters.increment(VenueCounter.DUPLICATES);
        }
    }

    private void passWaiting() {
        for (WaitingPacket first = waiting.peek(); first != null && first.sequence <= next; first = waiting.peek()) {
            release(waiting.remove());
            pass(first.sequence, first.count, first.arrival, first.bytes, 0, first.length);
        }
    }

    private void giveUpBefore(WaitingPacket first) {
        if (first.sequence - next > MAX_STEP) {
            passedSinceJump = 0;
            behindCount = 0;
            jumpNs = first.arrivalNs;
        }
        if (first.sequence > next) {
            skip(next, first.sequence);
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
        copy.arrival = arrivals;
        waitingBytes += copy.bytes.capacity();
        waiting.add(copy);
    }
}
