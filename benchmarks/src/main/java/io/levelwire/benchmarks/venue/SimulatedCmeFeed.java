package io.levelwire.benchmarks.venue;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.benchmarks.venue.mdp.MdpBookEncoder;
import io.levelwire.benchmarks.venue.mdp.MdpHeaderEncoder;
import io.levelwire.benchmarks.venue.mdp.MdpTradeEncoder;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Simulated MDP 3.0 packets of one channel, with one event in each. The books are ten deep. One event in twenty is a trade, and one
 * in ten moves the best price of a side; the others change sizes, or a deeper level's price.
 */
final class SimulatedCmeFeed {
    static final int INSTRUMENTS = 64;
    static final int PACKETS = 4096;
    static final int PACKET_HEADER = 12;

    private static final int DEPTH = 10;
    private static final long TICK = 25_000_000_000L;
    private static final short NEW = 0;
    private static final short CHANGE = 1;
    private static final short DELETE = 2;
    private static final short END_OF_EVENT = 0x80;

    final UnsafeBuffer buffer = new UnsafeBuffer(ByteBuffer.allocateDirect(PACKETS * 512));

    /** Where each packet starts, and where the last ends. */
    final int[] offsets = new int[PACKETS + 1];

    private final SplittableRandom random = new SplittableRandom(18);
    private final MdpHeaderEncoder header = new MdpHeaderEncoder();
    private final MdpBookEncoder book = new MdpBookEncoder();
    private final MdpTradeEncoder trade = new MdpTradeEncoder();
    private final long[] rptSeqs = new long[INSTRUMENTS];
    private long sequence;
    private long timeNs = 1_700_000_000_000_000_000L;
    private int end;
    private int messages;

    /** Overwrites the packets with the ones that follow them, and returns how many messages those have. */
    int refill() {
        end = 0;
        messages = 0;
        for (int packet = 0; packet < PACKETS; packet++) {
            timeNs += 10_000;
            buffer.putInt(end, (int) ++sequence, LITTLE_ENDIAN);
            buffer.putLong(end + 4, timeNs, LITTLE_ENDIAN);
            end += PACKET_HEADER;
            event(random.nextInt(INSTRUMENTS), random.nextBoolean(), random.nextInt(20));
            offsets[packet + 1] = end;
        }
        return messages;
    }

    private void event(int id, boolean isBid, int kind) {
        if (kind == 0) {
            trade.wrapAndApplyHeader(buffer, end + 2, header).time(timeNs).eventFlags((short) 0);
            trade.entriesCount(1)
                    .next()
                    .price(price(isBid, 1))
                    .size(1 + random.nextInt(9))
                    .securityId(id)
                    .rptSeq(++rptSeqs[id])
                    .action(NEW);
            trade.ordersCount(1).next().orderId(sequence);
            endMessage(trade.limit());
        }
        book.wrapAndApplyHeader(buffer, end + 2, header).time(timeNs).eventFlags(END_OF_EVENT);
        int level = kind <= 2 ? 1 : 2 + random.nextInt(DEPTH - 1);
        if (kind >= 1 && kind <= 5) {
            MdpBookEncoder.EntriesEncoder entries = book.entriesCount(2);
            entry(entries, id, isBid, DELETE, level);
            entry(entries, id, isBid, NEW, level);
        } else {
            int count = 1 + random.nextInt(2);
            MdpBookEncoder.EntriesEncoder entries = book.entriesCount(count);
            for (int i = 0; i < count; i++) {
                entry(entries, id, isBid, CHANGE, i == 0 ? level : DEPTH);
            }
        }
        book.ordersCount(1).next().orderId(sequence);
        endMessage(book.limit());
    }

    private void entry(MdpBookEncoder.EntriesEncoder entries, int id, boolean isBid, short action, int level) {
        entries.next()
                .price(price(isBid, level))
                .securityId(id)
                .rptSeq(++rptSeqs[id])
                .level((short) level)
                .action(action)
                .side((byte) (isBid ? '0' : '1'));
    }

    /** Each level has a range of prices of its own, so the book stays in order. */
    private long price(boolean isBid, int level) {
        return (20_000 + (isBid ? -1 : 1) * (16L * level + random.nextInt(16))) * TICK;
    }

    private void endMessage(int limit) {
        buffer.putShort(end, (short) (limit - end), LITTLE_ENDIAN);
        end = limit;
        messages++;
    }
}
