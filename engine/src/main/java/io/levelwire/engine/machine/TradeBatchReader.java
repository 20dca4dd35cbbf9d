package io.levelwire.engine.machine;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.TradeDecoder;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.feed.GapDetector;
import io.levelwire.engine.feed.TimestampGuard;
import io.levelwire.engine.index.EngineContext;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.pricing.QuietTrades;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.version.SchemaLayout;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Reads a batch's ordinary trades into {@link QuietTrades}, and leaves every other message to {@link TickDispatcher}. Hot. */
final class TradeBatchReader {
    private static final int HEADER = MessageHeaderDecoder.ENCODED_LENGTH;
    private static final int INSTRUMENT = HEADER + TradeDecoder.instrumentEncodingOffset();

    private final EngineClock clock;
    private final OutputWriter outputs;
    private final TimestampGuard guard;
    private final GapDetector sources;
    private final QuietTrades batch;

    // The latest trade that was whole.
    private long tradeHeader;
    private int tradeLength = HEADER;
    private @Nullable SchemaLayout tradeLayout;

    TradeBatchReader(EngineContext context, TimestampGuard guard, GapDetector sources) {
        clock = context.clock();
        outputs = context.outputs();
        this.guard = guard;
        this.sources = sources;
        batch = new QuietTrades(context.tickRouter());
    }

    void noteWholeTrade(DirectBuffer buffer, int offset, int length) {
        tradeHeader = buffer.getLong(offset);
        tradeLength = length;
        tradeLayout = outputs.layout();
    }

    /** Tells whether a message has the header and length of the latest whole trade, so that neither needs a further look. */
    boolean isLikeLastTrade(DirectBuffer buffer, int offset, int length) {
        return length == tradeLength && buffer.getLong(offset) == tradeHeader && outputs.layout() == tradeLayout;
    }

    /**
     * Applies messages for as long as they are trades of one source, in sequence, that fire no timer and only move sums.
     * Each of those would pass every check, and have no output.
     *
     * @return the first that it has left
     */
    int onQuietTrades(DirectBuffer buffer, int[] offsets, int[] lengths, int from, int to) {
        if (sources.needsEveryTick()) {
            return from;
        }
        int next = from;
        for (int end = from; next == end && next != to; ) {
            end = Math.min(to, next + QuietTrades.CAPACITY);
            next = takeQuietTrades(buffer, offsets, lengths, next, end);
        }
        batch.spread();
        return next;
    }

    private int takeQuietTrades(DirectBuffer buffer, int[] offsets, int[] lengths, int from, int to) {
        if (outputs.layout() != tradeLayout || lengths[from] != tradeLength) {
            return from;
        }
        int source = Byte.toUnsignedInt(buffer.getByte(offsets[from] + HEADER + TradeDecoder.sourceEncodingOffset()));
        long firstSequence = sources.nextInOrder(source);
        long nowNs = clock.nowNs();
        boolean feedTime = guard.isFeedTime();
        long untilNs = guard.latestOrdinaryNs();
        int count = 0;
        for (; from + count != to && lengths[from + count] == tradeLength; count++) {
            int offset = offsets[from + count];
            long price = buffer.getLong(offset + HEADER + TradeDecoder.priceEncodingOffset(), TradeDecoder.BYTE_ORDER);
            long timeNs = buffer.getLong(offset + HEADER + TradeDecoder.timeEncodingOffset(), TradeDecoder.BYTE_ORDER);
            if (buffer.getLong(offset) != tradeHeader
                    || buffer.getByte(offset + HEADER + TradeDecoder.sourceEncodingOffset()) != (byte) source
                    || price <= 0
                    || price > Prices.MAX
                    || timeNs < 0
                    || timeNs > untilNs
                    || guard.isBehind(timeNs, nowNs)
                    || (source != 0
                            && (firstSequence <= 0
                                    || buffer.getLong(
                                                            offset + HEADER + TradeDecoder.sequenceEncodingOffset(),
                                                            TradeDecoder.BYTE_ORDER)
                                                    - count
                                            != firstSequence))) {
                break;
            }
            nowNs = feedTime ? Math.max(nowNs, timeNs) : nowNs;
            batch.keys[count] = buffer.getLong(offset + INSTRUMENT, TradeDecoder.BYTE_ORDER);
            batch.prices[count] = price;
            batch.timesNs[count] = nowNs;
        }
        int taken = batch.take(count, outputs.input() + 1);
        if (taken > 0) {
            outputs.countInputs(taken);
            if (feedTime) {
                clock.advanceTo(batch.timesNs[taken - 1], true);
            }
            sources.admitInOrder(source, taken);
        }
        return from + taken;
    }

    /** Draws into the cache what some messages will touch. A quote has its instrument where a trade does. */
    void prefetch(DirectBuffer buffer, int[] offsets, int[] lengths, int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) {
            if (lengths[i] >= INSTRUMENT + Long.BYTES) {
                batch.keys[count++] = buffer.getLong(offsets[i] + INSTRUMENT, TradeDecoder.BYTE_ORDER);
            }
        }
        batch.prefetch(count);
    }
}
