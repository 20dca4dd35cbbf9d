package io.levelwire.gateway.runtime.standalone;

import io.aeron.Subscription;
import io.aeron.logbuffer.BlockHandler;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.protocol.DataHeaderFlyweight;
import io.levelwire.gateway.journal.EntryBatch;
import io.levelwire.gateway.sequencer.Sequencer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;

/**
 * Takes market data that has piled up, a block of Aeron's frames at a time.
 *
 * <p>A tick costs less in a larger batch. So while ticks are waiting and cause no output, each duty cycle takes twice as
 * many as the one before. Hot: nothing here allocates.
 */
final class MarketBacklog implements BlockHandler {
    private static final VarHandle INT32 = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int BLOCK_BYTES = 8 * 1024;

    /** The most that a duty cycle takes, which is about five milliseconds of work. */
    private static final int MAX_BLOCKS = 480;

    private final Subscription market;
    private final Sequencer sequencer;
    private final FeedReporter feedReporter;

    /** With room for {@link Sequencer#market(byte[], int, int, int, int)} to read past the last frame. */
    private final byte[] block = new byte[BLOCK_BYTES + EntryBatch.SHORT_BYTES];

    private int blocks;
    private int messages;
    private boolean isDrained;

    /** Keeps the JIT from leaving out reads that only fill the cache. */
    @SuppressWarnings("UnusedVariable")
    private int prefetched;

    MarketBacklog(Subscription market, Sequencer sequencer, FeedReporter feedReporter) {
        this.feedReporter = feedReporter;
        this.market = market;
        this.sequencer = sequencer;
    }

    /** Follows a poll that was full. Returns how many more messages it has given the sequencer. */
    int poll() {
        messages = 0;
        isDrained = false;
        for (long left = (long) blocks * BLOCK_BYTES; left > 0 && !isDrained; ) {
            long bytes = market.blockPoll(this, BLOCK_BYTES);
            isDrained = bytes == 0;
            left -= bytes;
        }
        return messages;
    }

    /** Ends a duty cycle, which was quiet if its first poll was full and it had no output. */
    void endCycle(boolean wasQuiet) {
        blocks = wasQuiet && !isDrained ? Math.min(MAX_BLOCKS, 2 * blocks + 1) : 0;
    }

    @Override
    public void onBlock(DirectBuffer term, int offset, int length, int sessionId, int termId) {
        // The padding at a term's end is a block of its own, of any length.
        if (term.getShort(offset + DataHeaderFlyweight.TYPE_FIELD_OFFSET, ByteOrder.LITTLE_ENDIAN)
                == FrameDescriptor.PADDING_FRAME_TYPE) {
            return;
        }
        byte[] frames = block;
        term.getBytes(offset, frames, 0, length);
        for (int at = supersededBytes(term, offset, length); at < length; ) {
            int frameLength = (int) INT32.get(frames, at);
            int stride = BitUtil.align(frameLength, FrameDescriptor.FRAME_ALIGNMENT);
            int count = countAlike(at, stride, length);
            if ((frames[at + DataHeaderFlyweight.FLAGS_FIELD_OFFSET] & FrameDescriptor.BEGIN_FRAG_FLAG) != 0) {
                sequencer.market(
                        frames,
                        at + DataHeaderFlyweight.HEADER_LENGTH,
                        frameLength - DataHeaderFlyweight.HEADER_LENGTH,
                        stride,
                        count);
            }
            at += count * stride;
            messages += count;
        }
        touch(term, offset + length);
    }

    /** Counts the frames in a row that have the first one's length, flags and type, which are a header's first word. */
    private int countAlike(int first, int stride, int end) {
        byte[] frames = block;
        long head = (long) INT64.get(frames, first);
        int count = 1;
        for (int at = first + stride; at < end && (long) INT64.get(frames, at) == head; at += stride) {
            count++;
        }
        return count;
    }

    /** A feed's frames for an earlier start of the appliance come before all its others. */
    private int supersededBytes(DirectBuffer term, int offset, int length) {
        int at = offset;
        while (at < offset + length
                && feedReporter.isSuperseded(
                        term.getLong(at + DataHeaderFlyweight.RESERVED_VALUE_OFFSET, ByteOrder.LITTLE_ENDIAN))) {
            at += BitUtil.align(term.getInt(at, ByteOrder.LITTLE_ENDIAN), FrameDescriptor.FRAME_ALIGNMENT);
        }
        return at - offset;
    }

    /** A backlog has left the cache, and Aeron's search for the end of the next block would meet its misses one at a time. */
    private void touch(DirectBuffer term, int from) {
        int sum = 0;
        for (int at = from, end = Math.min(term.capacity(), from + BLOCK_BYTES);
                at < end;
                at += BitUtil.CACHE_LINE_LENGTH) {
            sum += term.getByte(at);
        }
        prefetched += sum;
    }
}
